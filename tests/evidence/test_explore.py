"""The part of the exploration that fits CI, and the bugs that each invariant must catch."""

import inspect
import linecache
import textwrap

import pytest
from evidence.explore.__main__ import main
from evidence.explore.scopes import SCOPES, Scope
from evidence.explore.search import ViolationError
from evidence.explore.systems import run

from pasaj.controller import messages
from pasaj.controller.crossing import CrossingControl
from pasaj.controller.equipment import Findings
from pasaj.controller.lamp_test import LampTest
from pasaj.controller.logic import Controller
from pasaj.controller.opening import Opening
from pasaj.controller.protection import MajorFaults, Signals
from pasaj.controller.sequence import Sequence
from pasaj.controller.tracking import TrackWatch
from pasaj.wire.latches import Latches

AT_STOP, BUTTONS, ORDERS = ("guarding_at_stop",), SCOPES["one-track"].buttons, SCOPES["one-track"].orders
QUICK = {
    "sequence": ("bat4", Scope("", orders=("activate",), faults=("entry contacts both closed",))),
    "lamps": ("sat", Scope("A3", ("BAF",), orders=AT_STOP, faults=("both reds", "up fault signal"), most_faults=1)),
    "openers": ("sat", Scope("A3", ("BAF", "BDB"), ("off", "open"), AT_STOP)),
    "panel": ("sat", Scope("A3", panel=("off", "key", "close", "open"), orders=AT_STOP)),
    "second train": ("sat", Scope("A3", ("BAF",), orders=(*AT_STOP, "activate"))),
    "restarts": ("bat2", Scope("", ("BIB", "BAF"), restarts=True)),
    "routes": ("sat", Scope("", BUTTONS, (), ORDERS, ("interlocking silent",), depends_on_routes=True)),
    "lamp test": ("sat", Scope("A1 A2", ("BAF",), orders=("route_locked",), lamp_test=True)),
    "tracking": ("sat", SCOPES["tracking"]._replace(sections="A3 A4 A5")),
    "both sides": ("sat", Scope("A2 A3 A4 A5 A6", part="tracking", most_events=10)),
    "at once": ("sat", SCOPES["at-once"]),
}


@pytest.mark.clause("BAT 9", "BAT 58", "C5", "C7")
@pytest.mark.parametrize("name", [name for name in QUICK if name != "both sides"])
def test_no_reachable_state_breaks_an_invariant(name):
    count = run(*QUICK[name])
    assert count.closed
    assert count.depth > 8


def test_no_two_events_of_any_sort_break_an_invariant():
    count = run("bat4", SCOPES["together"]._replace(most_events=2))
    assert (count.closed, count.depth) == (False, 2)


@pytest.mark.clause("BAT 9", "C3", "C7", "C8")
def test_no_state_of_a_whole_crossing_breaks_an_invariant():
    count = run("bat2", SCOPES["one-track"])
    assert count.closed
    assert count.states > 10**9


def plant(monkeypatch, method, right, wrong):
    """Gives the real method the code of a copy in which one piece of text is replaced."""
    source, scope = textwrap.dedent(inspect.getsource(method)), {}
    assert source.count(right) == 1
    source, name = source.replace(right, wrong), f"<{right} to {wrong}>"
    monkeypatch.setitem(linecache.cache, name, (len(source), None, source.splitlines(keepends=True), name))
    exec(compile(source, name, "exec"), method.__globals__, scope)
    monkeypatch.setattr(method, "__code__", scope[method.__name__].__code__)


DECIDE, REQUEST = CrossingControl.decide, CrossingControl._request
BUGS = {
    "white with an approach": ("white", "openers", DECIDE, "(red or unsound or cancelled)", "(red or unsound)"),
    "secured without booms": ("secured", "sequence", DECIDE, "warning and sequence.down and", "warning and"),
    "both contacts prove down": ("booms", "sequence", Sequence.sense, " or proof.up_contact", ""),
    "a dead lamp counts as lit": ("secured", "lamps", DECIDE, " and equipment.reds_proved and not major", ""),
    "exit booms lowered early": ("booms", "sequence", Sequence._close, "    return", "    continue"),
    "entry booms raised first": ("booms", "sequence", Sequence._open, "reversed(self.pairs)", "self.pairs"),
    "the panel stops no signal": ("open road", "panel", DECIDE, "stop or cancelled or failed", "stop or failed"),
    "no stop at taas": ("open road", "sequence", MajorFaults.stop_signals, "if not", "if closing or not"),
    "a signal clears at once": ("open road", "lamps", Signals.update, "light or not may_clear", "light"),
    "a warning that never ages": ("age", "sequence", Sequence.drive, "self.warning_since_s is None", "True"),
    "a status that clears all": ("major fault", "lamps", messages.status, "not signals.guarding_stop", "True"),
    "no fault signal lit": ("major fault", "lamps", DECIDE, "major or cancelled or failed", "cancelled or failed"),
    "every fault waits": ("major fault", "lamps", MajorFaults.stop_signals, " or not all(self._deferred.values())", ""),
    "no 50 s": ("open road", "lamps", CrossingControl._may_clear, "cfr.LEAST_WARNING_S - run_s", "0"),
    "no count for a route": ("opening", "routes", REQUEST, "self._orders and self._orders.route_locked", "0"),
    "no count": ("opening", "openers", REQUEST, "bool(automatic) or ", ""),
    "a short count": ("opening", "openers", Opening.decide, "self._wait_s", "self._wait_s - 1"),
    "no new count": (
        "opening",
        "second train",
        Opening.decide,
        "request.occupations != self._occupations",
        "self._occupations is None",
    ),
    "signals not at stop": ("opening", "openers", REQUEST, "and self._orders.guarding_at_stop", ""),
    "a dark fault signal proves stop": (
        "opening",
        "lamps",
        Findings.sense,
        "switched_on and proof.current",
        "switched_on",
    ),
    "BDB outlives a silence": (
        "opening",
        "routes",
        CrossingControl.hear_orders,
        "was_activated or self._activated",
        "False",
    ),
    "white in a lamp test": ("lamp test", "lamp test", DECIDE, "(red or unsound", "(warning or unsound"),
    "a lamp test that a train does not end": ("lamp test", "lamp test", LampTest.advance, "if hindered", "if False"),
    "a lamp test without end": ("lamp test", "lamp test", LampTest.advance, "moment.reached(self.ends_s)", "False"),
    "a latch not stored": ("latch", "restarts", Latches.to_store, "exclude_defaults=True", "exclude={'crossings'}"),
    "a torn latch file ignored": ("latch", "restarts", Controller.__init__, "bib=lost, ", ""),
    "a jump taken as in order": ("approach", "at once", TrackWatch._clear, " and left[0] in before", ""),
    "a train hidden in a departure": (
        "approach",
        "both sides",
        TrackWatch._clear,
        "self._meet(section, inner)",
        "pass",
    ),
    "a departure never doubted": (
        "approach",
        "tracking",
        TrackWatch._distrust,
        "self._passages.remove(departure)",
        "pass",
    ),
}


PARTS = [(bug, "tracking" if BUGS[bug][0] == "approach" else "rest") for bug in BUGS]
PARTS += [(bug, "both") for bug in ("white with an approach", "exit booms lowered early", "a latch not stored")]


@pytest.mark.parametrize(("bug", "part"), PARTS)
def test_a_planted_bug_breaks_its_invariant(monkeypatch, bug, part):
    invariant, name, *change = BUGS[bug]
    plant(monkeypatch, *change)
    with pytest.raises(ViolationError) as caught:
        run(QUICK[name][0], QUICK[name][1]._replace(part=part))
    assert caught.value.invariant == invariant


def test_the_command_prints_a_shortest_sequence_to_a_violation(monkeypatch, capsys):
    plant(monkeypatch, *BUGS["no count"][2:])
    monkeypatch.setitem(SCOPES, "commands", QUICK["openers"][1]._replace(part="rest"))
    assert main(["commands", "--kind", "sat"]) == 1
    assert capsys.readouterr().out.splitlines() == [
        "commands sat: VIOLATION of opening: the road opens in front of a train",
        "  1. tracks.0.approaches: A5; command: press BDB",
        "  2. orders: guarding_at_stop; tracks.0.approaches: A5",
    ]


def test_the_command_says_when_a_bound_stopped_it(capsys):
    assert main(["passage", "--kind", "sat", "--events", "1"]) == 0
    assert capsys.readouterr().out.startswith("passage sat: up to 1 steps; 4 states,")
