"""Replacing every key of a running line, on real key files, in virtual time."""

import json
import random
from unittest import mock

import pytest

from pasaj.files.errors import UserError
from pasaj.hosts.keys import accepted
from pasaj.hosts.state import State
from pasaj.wire.link import KeyRing
from pasaj.wire.node import Node
from pasaj.wire.topics import Network
from support.command import write
from support.lines import double
from support.live import until
from support.run import Run, plan_of
from wire.test_line import silences
from wire.vendor import NETWORK, counts

pytestmark = pytest.mark.clause("EN 50159")

STAGES = ("add", "switch", "retire")


class Keyed(Run):
    """Each service has a ring of its own, and takes up its file when told to."""

    def __init__(self, folder):
        self.state, self.rings = State(folder), {}
        self.state.make_keys(Network(plan_of(double())))

        def node(network, name, logic, keys, *rest):
            self.rings[name] = KeyRing(accepted(self.state.key_files.read(name)))
            return Node(network, name, logic, self.rings[name], *rest)

        with mock.patch("pasaj.hosts.virtual.Node", node):
            super().__init__(double())
        self.silent = silences(self)

    def take_up(self, name):
        self.rings[name].held = accepted(self.state.key_files.read(name))
        self.until(self.now_s + 3)

    def forged(self):
        return sum(counts(node).get("forged", 0) for node in self.host.nodes.values())


def every_key(state):
    return {key for node in NETWORK.nodes for held in state.key_files.read(node).values() for key in held if key}


@pytest.mark.parametrize("seed", range(2))
def test_nodes_that_take_up_each_step_in_any_order_lose_no_frame(tmp_path, seed):
    run, chance = Keyed(tmp_path), random.Random(seed)
    old = every_key(run.state)
    for stage in STAGES:
        for name in chance.sample(run.state.rotate_keys(run.network, stage), len(run.rings)):
            run.take_up(name)
    assert (run.silent, run.forged()) == ([], 0)
    assert (run.values("TN", "red"), run.values("X12", "aspect")) == ([False], ["clear"])
    assert (len(every_key(run.state)), every_key(run.state) & old) == (len(old), set())


def test_a_node_that_is_left_with_a_retired_key_is_not_heard(tmp_path):
    run = Keyed(tmp_path)
    for stage in STAGES:
        for name in set(run.state.rotate_keys(run.network, stage)) - {"concentrator"}:
            run.take_up(name)
    assert (run.forged() > 0, run.values("TN", "red")) == (True, [False, True])


@pytest.fixture
def state(tmp_path):
    state = State(tmp_path)
    state.make_keys(NETWORK)
    return state


@pytest.mark.parametrize(
    ("stages", "message"),
    [
        (["switch"], "no rotation is under way"),
        (["retire"], "no rotation is under way"),
        (["add", "retire"], "needs --rotate switch first"),
        (["add", "switch", "add"], "needs --rotate retire first"),
    ],
)
def test_a_step_out_of_turn_is_refused_and_changes_nothing(state, stages, message):
    for stage in stages[:-1]:
        state.rotate_keys(NETWORK, stage)
    before = [state.key_files.read(node) for node in NETWORK.nodes]
    with pytest.raises(UserError, match=message):
        state.rotate_keys(NETWORK, stages[-1])
    assert [state.key_files.read(node) for node in NETWORK.nodes] == before


def test_a_step_that_was_cut_short_must_be_repeated_and_can_be(state):
    for stage, following in zip(STAGES, (*STAGES[1:], "add"), strict=True):
        before = state.key_files.read("controller")
        state.rotate_keys(NETWORK, stage)
        after = state.key_files.read("controller")
        state.key_files.write("controller", before)
        with pytest.raises(UserError, match=f"needs --rotate {stage} first"):
            state.rotate_keys(NETWORK, following)
        assert (state.rotate_keys(NETWORK, stage), state.key_files.read("controller")) == (["controller"], after)


def test_one_nodes_keys_can_be_rotated_alone(state):
    state.rotate_keys(NETWORK, "add", "concentrator")
    coming = {pair for node in NETWORK.nodes for pair, held in state.key_files.read(node).items() if held.next}
    assert coming == {pair for pair in NETWORK.pairs if "concentrator" in pair}


@pytest.mark.parametrize("content", ["{", json.dumps({"format": 1, "keys": []}), None])
def test_a_running_node_keeps_its_keys_when_its_file_goes_bad(state, content, caplog):
    keys, path = state.keys_of(NETWORK, "controller"), state.key_files.path("controller")
    before = dict(keys)
    write(path, content) if content else path.unlink()
    state.key_files.reload()
    until(lambda: "controller keeps the keys that it has" in caplog.text)
    assert (dict(keys), len(keys)) == (before, len(before))


def test_a_key_file_that_others_can_read_is_named(state, caplog):
    state.key_files.path("controller").chmod(0o644)
    state.keys_of(NETWORK, "controller")
    assert "controller.json: others have access to this secret" in caplog.text
