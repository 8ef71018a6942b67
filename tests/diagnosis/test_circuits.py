"""Track-circuit findings and their evidence, from the real concentrator."""

import math
from datetime import UTC
from string import Formatter

import pytest

from diagnosis.listener import Listened
from pasaj.diagnosis.availability import Condition
from pasaj.diagnosis.findings import KINDS, Finding, wording
from pasaj.diagnosis.modules import levels
from pasaj.line.model import TrackCircuits
from pasaj.v1 import track_pb2 as pb
from support.lines import fault, repair, single, wheels

pytestmark = pytest.mark.clause("TC 3.3.1", "TC 3.4.2", "TC 7.4")


@pytest.mark.parametrize(
    ("name", "english", "romanian"),
    [
        ("broken_rail", "Broken rail suspected: 0 V for 30 s", "Posibilă șină ruptă: 0 V timp de 30 s"),
        ("failed_joint", "receiver 1 hears code 2, that of S4 / S2, in place of 1", "receptorul 1 primește codul 2"),
        ("track_supply", "Failed: supply (level 0 V, supply 0 V)", "Deranjament total: alimentarea"),
        ("relay_contacts", "Failed: receiver 1 (level 3.1 V", "(nivel 3,1 V"),
    ],
)
def test_a_fault_is_one_finding_with_its_evidence_until_it_is_repaired(name, english, romanian):
    run = Listened(single(), fault(name, 2, "S3"), repair(name, 35, "S3")).until(40)
    [finding] = run.all(Finding)
    assert (finding.subject, finding.ended_s) == ("S3", pytest.approx(35, abs=0.1))
    assert english in wording(finding, "en", UTC)
    assert romanian in wording(finding, "ro", UTC)
    assert [each.state for each in run.all(Condition) if each.subject == "S3"] == ["sound", "failed", "sound"]


@pytest.mark.clause("C6")
@pytest.mark.parametrize(
    ("moves", "found"),
    [
        ("+S1 +S2 -S1 -S2", [("train_vanished", "S2")]),
        ("+S1 +S2 -S1 -S2 +S4", [("train_vanished", "S2"), ("lost_shunt", "S3")]),
        ("+S1 +S2 -S1 +S4 -S2", [("lost_shunt", "S3")]),
        ("+S1 +S2 -S1 -S2 +S2", [("train_vanished", "S2"), ("flicker", "S2")]),
        ("+S1 +S2 -S1 +S1 -S2 -S1", []),
        ("+S1 -S1 +S3", [("lost_shunt", "S2")]),
        ("+S1 +S3 -S1", [("lost_shunt", "S2")]),
        ("+S1 -S1", []),
    ],
)
def test_a_lost_shunt_is_told_from_a_train_that_turns_back(moves, found):
    run = Listened(single(), *wheels(moves, at=1, every_s=4)).until(26)
    assert run.found == found
    assert not any("?" in wording(each, "ro", UTC) for each in run.all(Finding))


def test_flicker_is_one_finding_that_counts():
    [finding] = Listened(single(), *wheels("+S2 -S2 " * 3, at=1, every_s=8)).until(45).all(Finding)
    assert (finding.kind, finding.evidence) == ("flicker", {"count": 3, "lasted_s": pytest.approx(10, abs=0.1)})


def test_levels_are_held_against_their_limits():
    circuit = pb.Circuit(readings=[pb.Reading(level_v=each) for each in (0.1, 1, 3, 6, math.nan)])
    found = levels(circuit, TrackCircuits())
    assert [each.band for each in found] == ["shunted", "weak", "normal", "too_high", "unreadable"]
    assert [each.margin_v for each in found] == pytest.approx([0.7, -0.2, 1.8, -1, None])


def test_a_weak_receiver_is_partly_failed_through_a_gap():
    diagnosis = Listened(single()).diagnosis
    weak = pb.Section(
        occupancy="OCCUPANCY_FREE", modules=[{"name": "receiver1", "state": "MODULE_STATE_PARTLY_FAILED"}]
    )
    diagnosis.circuit(1, "S1", pb.Circuit(readings=[pb.Reading(level_v=1)]))
    condition, finding = diagnosis.section(1, "S1", weak)
    assert (condition.state, finding.kind, finding.evidence["level_v"]) == ("degraded", "module_partly_failed", 1)
    later = [*diagnosis.section(2, "S1", None), *diagnosis.section(3, "S1", weak)]
    assert [each.state for each in later] == ["unknown", "degraded"]


def test_both_languages_give_the_same_evidence():
    for kind in KINDS.values():
        english, romanian = ({name for _, name, _, _ in Formatter().parse(text) if name} for text in (kind.en, kind.ro))
        assert english == romanian
