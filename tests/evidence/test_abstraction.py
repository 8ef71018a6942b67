"""The explored states must hold all that decides what the controller does next."""

import pytest
from evidence.explore.abstraction import NOW_S, Abstraction
from evidence.explore.crossing import CrossingSystem
from evidence.explore.scopes import SCOPES

from pasaj.controller.crossing import CrossingControl
from pasaj.controller.stored import StoredCrossing
from pasaj.controller.tracking import _Passage
from pasaj.v1 import fault_pb2
from pasaj.wire.logic import Moment
from support.lines import command, fault, outage, panel, release, repair, single, wheels
from support.run import plan_of, run

FIELDS = {  # those that change; then those that do not, or only hold other parts
    "CrossingControl": "_orders _activations _bdb_occupations _closed_by_panel _next_train_until_s"
    " | crossing stored tracks signals equipment sequence opening lamp_test _major_faults _reaction_s"
    " _depends_on_routes",
    "StoredCrossing": "bib baf latches_lost failed_lamps failed_fault_signals lost_trains |",
    "TrackWatch": "occupations _unknown _occupied _passages _came_from _arrived _outbound _order_broken _late_until_s"
    " _lost _lost_alarm_until_s _overdue | site name _crossing _distance _roads",
    "_Passage": "heading road sections departed_s |",
    "Signals": "guarding_stop lit_for_fault lit_for_train | approach track",
    "Equipment": "proofs | lamps fault_signals _crossing road_lamps _reds",
    "Findings": "failed lit | _ids _filament",
    "Sequence": "warning_since_s _in_control | _crossing pairs",
    "Pair": "told_down told_up_s at_top at_bottom_since_s was_down | name down_by_s",
    "Opening": "ends_s _occupations opened | _wait_s",
    "LampTest": "ends_s _red_s _was_red _id _state _lit |",
    "MajorFaults": "_deferred | _stop_after_s",
}


def test_the_controller_has_no_field_that_the_abstraction_does_not_know():
    """A new field needs its place in `Abstraction.freeze` and `thaw`, and then here."""
    c = CrossingSystem("bat4", SCOPES["together"]).control
    parts = [c, c.stored, c.tracks[0], _Passage(1, "", []), c.signals[0], c.equipment, c.equipment.lamps]
    parts += [c.sequence, c.sequence.pairs[0], c.opening, c.lamp_test, c._major_faults]
    known = {name: set(fields.split()) - {"|"} for name, fields in FIELDS.items()}
    assert {type(part).__name__: set(vars(part)) for part in parts} == known


def essence(decision):
    faults = [each for each in decision.faults if each.kind != fault_pb2.FAULT_KIND_BOOMS_NOT_UP]
    return decision._replace(faults=faults, alarms=None)


@pytest.mark.parametrize("kind", ["sat", "bat2", "bat4"])
def test_a_controller_rebuilt_from_its_abstract_state_acts_as_the_one_on_a_running_clock(monkeypatch, kind):
    line, sections = single(kind, opening_wait_s=20), [f"S{n}" for n in range(1, 8)]
    plan = plan_of(line)
    twin = CrossingControl(plan, plan.line.crossings[0], StoredCrossing(), NOW_S)
    abstraction, compared = Abstraction(twin, (tuple(sections),), sections), []
    decide, hear_sections = CrossingControl.decide, CrossingControl.hear_sections

    def rebuild(control, now_s):
        abstraction.thaw(abstraction.freeze(control, now_s))
        twin.equipment.proofs, twin._orders = control.equipment.proofs, control._orders

    def both_hear(control, occupancies, now_s):
        rebuild(control, now_s)
        hear_sections(control, occupancies, now_s)
        hear_sections(twin, occupancies, NOW_S)
        assert abstraction.freeze(twin) == abstraction.freeze(control, now_s)

    def both_decide(control, moment):
        for track in control.tracks:
            track.advance(moment)  # the explorer has these expiries as events
        rebuild(control, moment.now_s)
        decision = decide(control, moment)
        assert essence(decide(twin, Moment(NOW_S))) == essence(decision)
        assert abstraction.freeze(twin) == abstraction.freeze(control, moment.now_s)
        compared.append(decision)
        return decision

    monkeypatch.setattr(CrossingControl, "decide", both_decide)
    monkeypatch.setattr(CrossingControl, "hear_sections", both_hear)
    run(
        line,
        330,
        *wheels("+S2 +S3 -S2 +S4 +S1 +S5 -S3 -S4 +S6 -S5 -S6 +S2 -S1 -S2", at=1, every_s=8),
        *(fault("boom_trailed", 150), repair("boom_trailed", 160)) * (kind != "sat"),
        *wheels("+S3 +S2 -S3 -S2", at=145, every_s=40),
        command("BDB", 175),
        command("BAF", 190),
        *outage("controller", 215, 219),
        release("BAF", 250),
        panel("close", 290),
    )
    assert len(compared) > 50
    assert {(each.secured, each.white) for each in compared} == {(False, False), (False, True), (True, False)}
