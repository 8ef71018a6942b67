"""The rules of command.proto, between the real services in virtual time."""

import json

import pytest

from pasaj.hosts.services import start_logic
from pasaj.v1 import command_pb2 as pb
from pasaj.v1 import crossing_pb2
from pasaj.wire.commands import MOST_UNDER_WAY, Receiver, accepted, passed_on
from pasaj.wire.logic import News
from support.lines import single
from support.run import Run
from wire.vendor import envelope_of

pytestmark = pytest.mark.clause("BAT 9", "C7")

ACCEPTED = (pb.VERDICT_ACCEPTED, pb.REASON_UNSPECIFIED)
UNCONFIRMED = (pb.VERDICT_UNSPECIFIED, pb.REASON_NO_ANSWER)


class Desk(Run):
    def __init__(self):
        super().__init__(single())
        self.results = []
        self.host.nodes["supervision"].logic.on_result = lambda r: self.results.append((r.verdict, r.reason))
        self._pressed = 0

    def press(self, button="BIB", crossing="TN", release=False):
        self._pressed += 1
        command = pb.Command(id=f"c{self._pressed}", crossing=crossing, button=f"BUTTON_{button}", release=release)
        self.host.nodes["supervision"].logic.submit(command, self.host.now_s)
        self.host.poke("supervision")

    def restart(self, name):
        self.host.start(name, start_logic(self.network, name, self.host.disks.get(name), self.host.now_s))

    @property
    def bib(self):
        return self.heard("status").crossings[0].bib


@pytest.fixture
def desk():
    return Desk()


@pytest.mark.parametrize("kind", ["commands", "orders", "status", "overview"])
def test_lost_frames_only_delay_a_command(desk, kind):
    desk.until(0.1).cut.add(kind)
    desk.press()
    assert desk.until(1.1).results == []
    desk.cut.clear()
    assert (desk.until(5).results, desk.bib) == ([ACCEPTED], True)


def test_commands_that_arrive_together_keep_their_order(desk):
    desk.cut.add("commands")
    desk.press()
    desk.press(release=True)
    desk.cut.clear()
    assert (desk.until(5).results, desk.bib) == ([ACCEPTED] * 2, False)


@pytest.mark.parametrize("kind", ["commands", "orders"])
def test_a_command_that_arrives_after_its_expiry_has_no_effect(desk, kind):
    desk.cut.add(kind)
    desk.until(0.4).press()
    desk.until(2.41).cut.clear()
    assert (desk.until(10).results, desk.bib) == ([(pb.VERDICT_REFUSED, pb.REASON_EXPIRED)], False)


def test_a_command_with_no_answer_is_unconfirmed_within_3_s_and_never_kept_for_later(desk):
    desk.cut.add("commands")
    desk.press()
    assert desk.until(3).results == [UNCONFIRMED]
    desk.cut.clear()
    assert (desk.until(10).results, desk.bib) == ([UNCONFIRMED], False)


@pytest.mark.parametrize("node", ["controller", "interlocking"])
def test_a_command_for_a_silent_node_is_refused_and_never_kept_for_later(desk, node):
    desk.host.stop(node)
    desk.until(3).press()
    desk.until(3.1).restart(node)
    assert (desk.until(10).results, desk.bib) == ([(pb.VERDICT_REFUSED, pb.REASON_UNREACHABLE)], False)


def test_a_restarted_controller_repeats_its_answer_and_does_not_judge_the_command_again(desk):
    """Judged again, BDB would be refused: BIB is latched by then."""
    desk.cut.add("status")
    desk.press("BDB")
    desk.press("BIB")
    desk.until(0.1).restart("controller")
    desk.cut.clear()
    assert (desk.until(5).results, desk.bib) == ([ACCEPTED] * 2, True)


@pytest.mark.parametrize("back_s", [0.1, 1, 2.1])
def test_a_restarted_interlocking_never_calls_a_command_refused_that_took_effect(desk, back_s):
    desk.cut.add("status")
    desk.press()
    desk.until(0.05).host.stop("interlocking")
    desk.until(back_s).restart("interlocking")
    desk.until(back_s + 0.1).cut.clear()
    assert (desk.until(5).results, desk.bib) == ([UNCONFIRMED], True)


def test_the_latch_is_stored_before_its_result_is_sent(desk):
    disks, carries = [], desk.host.carries

    def see(channel, content):
        if channel.topic.kind == "status" and crossing_pb2.Status.FromString(envelope_of(content).payload).results:
            disks.append(json.loads(desk.host.disks["controller"])["state"])
        return carries(channel, content)

    desk.host.carries = see
    desk.press()
    desk.until(1)
    assert disks[0] == {"crossings": {"TN": {"bib": True}}, "answers": {"c1": list(ACCEPTED)}}


def test_too_many_commands_are_refused_and_what_is_stored_stays_bounded(desk):
    for second in range(5):
        for _ in range(MOST_UNDER_WAY + 1):
            desk.press()
        desk.until(second + 1)
    assert desk.results == ([(pb.VERDICT_REFUSED, pb.REASON_BUSY)] + [ACCEPTED] * MOST_UNDER_WAY) * 5
    for node in ("controller", "interlocking"):
        assert len(json.loads(desk.host.disks[node])["state"]["answers"]) == 2 * MOST_UNDER_WAY


def test_a_command_that_stays_listed_is_carried_out_once_however_many_others_pass():
    receiver, done = Receiver(), []
    for number in range(5 * MOST_UNDER_WAY):
        commands = [pb.Command(id=name, expires_ms=2000) for name in ("first", str(number))]
        receiver.hear(commands, News(None, sent_ms=0, unix_ms=0, born_s=0, heard_s=0))
        receiver.carry_out(0, lambda command, expires_s: done.append(command.id) or accepted(command))
    assert done == ["first", *map(str, range(5 * MOST_UNDER_WAY))]


def test_a_command_is_passed_on_with_its_button_or_as_a_lamp_test_alone():
    button = {"crossing": "TN", "button": "BUTTON_BIB", "release": True}
    assert passed_on(pb.Command(id="a", expires_ms=1, **button), "b") == pb.Command(id="b", **button)
    test = pb.Command(id="a", lamp_test=True, **button)
    assert passed_on(test, "b") == pb.Command(id="b", crossing="TN", lamp_test=True)
