"""Both languages are complete, and the status says why, since when, and how long is left."""

import re
from datetime import datetime
from pathlib import Path
from typing import get_args

import pytest

from pasaj import supervision
from pasaj.supervision.alarms import catalogue
from pasaj.supervision.alarms.alarm import Key
from pasaj.supervision.view import event_texts, texts, words
from pasaj.supervision.view.texts import Text
from pasaj.v1 import command_pb2, crossing_pb2, fault_pb2, interlocking_pb2, route_pb2, track_pb2
from pasaj.wire import topics
from supervision.rig import PLAN, SENT_MS

OCCUPIED = [{"kind": crossing_pb2.DEMAND_KIND_OCCUPIED, "part": "106"}]
PLAIN, STRAY = "Section 106 is occupied", "Section 106 is occupied, with no train next to it"


def named(enum):
    return {words.word(enum, number) for number in enum.values()[1:]}


def every_text(thing):
    if isinstance(thing, Text):
        yield thing
    elif isinstance(thing, dict | tuple):
        for each in thing.values() if isinstance(thing, dict) else thing:
            yield from every_text(each)


def test_every_value_of_the_contract_has_its_sentence():
    assert named(crossing_pb2.DemandKind) | named(route_pb2.ObstacleKind) <= texts.CAUSES.keys()
    assert set(command_pb2.Reason.values()[1:]) == texts.REASONS.keys()
    for enum, table in [
        (crossing_pb2.BoomState, event_texts.BOOMS),
        (crossing_pb2.Opening, event_texts.OPENING),
        (interlocking_pb2.Aspect, event_texts.ASPECT),
        (route_pb2.RouteStage, event_texts.STAGE),
        (route_pb2.Lie, event_texts.LIE),
        (track_pb2.Occupancy, event_texts.SECTION),
        (track_pb2.Direction, event_texts.DIRECTION),
    ]:
        assert named(enum) | {"unknown"} <= table.keys()


def test_every_fault_has_both_languages_and_advice_of_its_own():
    assert named(fault_pb2.FaultKind) <= catalogue.BY_KIND.keys()
    assert {"field", "vendor", *topics.SERVICES} - {"supervision"} == catalogue.SILENT.keys()
    for fault in words.faults(fault_pb2.Fault(kind=number) for number in fault_pb2.FaultKind.values()):
        assert fault.text != fault.text_ro and fault.reaction != fault.reaction_ro
        priority, text, _ = catalogue.describe(Key("crossing", "TN", fault.kind))
        assert text == (fault.text, fault.text_ro)
        assert priority == "high" or fault.severity != "major"
    assert catalogue.LONGEST_SHELF_MINUTES.keys() == set(get_args(catalogue.Priority))


def test_each_sentence_is_translated_with_the_same_blanks():
    found = [text for module in (texts, event_texts, catalogue) for text in every_text(vars(module))]
    assert len(found) > 100
    for en, ro in found:
        assert en and ro and en != ro
        assert re.findall(r"{\d?}", en) == re.findall(r"{\d?}", ro)


def test_romanian_has_commas_below_and_no_cedillas():
    source = "".join(path.read_text() for path in Path(supervision.__file__).parent.rglob("*.py"))
    assert "ș" in source and "ț" in source
    assert not re.findall("[\u015e\u015f\u0162\u0163\u0327]", source)


def occupy(rig, *names):
    states = {True: track_pb2.OCCUPANCY_OCCUPIED, False: track_pb2.OCCUPANCY_FREE}
    sections = [{"id": each.id, "occupancy": states[each.id in names]} for each in PLAN.line.sections]
    rig.say(topics.SECTIONS, track_pb2.Sections(sections=sections))


def why_closed(rig):
    (cause,) = rig.status("crossings", "TN17")["closed_by"]
    return cause["text"], cause["since"]


def test_an_occupation_that_no_train_explains_is_called_odd(rig):
    rig.report(warning=True, demands=OCCUPIED)  # the controller may be heard before the concentrator
    assert why_closed(rig) == (PLAIN, None)
    occupy(rig, "106")
    text, since = why_closed(rig)
    assert (text, bool(since)) == (STRAY, True)
    rig.say(topics.TRAINS, route_pb2.Trains(trains=[{"id": "1741", "section": "106"}]))
    assert why_closed(rig) == (PLAIN, since)


@pytest.mark.parametrize("steps", [[["107"], ["106", "107"], ["106"]], [["107"], ["106"]], [["106"], ["106", "107"]]])
def test_an_occupation_that_a_train_may_have_entered_is_not_called_odd(rig, steps):
    rig.report(warning=True, demands=OCCUPIED)
    for names in steps:
        occupy(rig, *names)
    assert why_closed(rig)[0] == PLAIN


@pytest.mark.clause("C8")
def test_nothing_is_dated_that_began_out_of_sight(rig):
    rig.say(topics.SECTIONS, None)
    occupy(rig, "106")
    rig.report(warning=True, demands=OCCUPIED)
    assert why_closed(rig) == (PLAIN, None)
    bib = {"warning": True, "demands": [{"kind": crossing_pb2.DEMAND_KIND_BIB}]}
    rig.report(**bib)
    _, since = why_closed(rig)
    rig.report(**bib, bell=True)
    assert since is not None and why_closed(rig) == ("BIB is latched", since)
    rig.say(topics.STATUS, None)
    rig.report(**bib)
    assert why_closed(rig) == ("BIB is latched", None)


def test_a_block_signal_names_what_is_in_its_block(rig):
    name = next(name for name, block in PLAN.blocks.items() if "106" in block.sections)
    order = interlocking_pb2.Aspects(signals=[{"id": name, "aspect": "ASPECT_STOP", "block_occupied": True}])
    assert rig.status("signals", name)["stopped_by"] == []
    rig.say(topics.ASPECTS, order)
    occupy(rig, "106")
    causes = rig.status("signals", name)["stopped_by"]
    assert [(each["text"], bool(each["since"])) for each in causes] == [("Its block is not free", True), (STRAY, True)]
    rig.say(topics.ASPECTS, None)
    rig.say(topics.ASPECTS, order)
    assert [each["since"] for each in rig.status("signals", name)["stopped_by"]] == [None, causes[1]["since"]]


@pytest.mark.clause("BAT 11", "C7")
def test_timers_run_on_the_services_clock(rig):
    def timers():
        return {each["kind"]: each for each in rig.status("crossings", "TN17")["timers"]}

    def seconds(start, end):
        return (datetime.fromisoformat(end) - datetime.fromisoformat(start)).total_seconds()

    warning = {"warning": True, "warning_since_ms": SENT_MS - 4_000}
    rig.report(**warning)
    closing = timers()
    assert seconds(closing["warning"]["started_at"], rig.api.get("/status").json()["time"]) >= 4
    assert seconds(closing["warning"]["started_at"], closing["taas"]["ends_at"]) == PLAN.line.crossings[0].taas_s
    rig.report(**warning, secured=True, opening=crossing_pb2.OPENING_COUNTING, opens_ms=SENT_MS + 170_000)
    secured = timers()
    assert (list(secured), secured["warning"]) == (["warning", "opening"], closing["warning"])
    assert seconds(secured["opening"]["started_at"], secured["opening"]["ends_at"]) == 180
    rig.say(topics.STATUS, None)
    assert timers() == {}
