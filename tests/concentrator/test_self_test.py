"""The self-test: the judging on known readings, and the live inputs' margins."""

import math

import pytest

from concentrator.test_sections import SHUNT, Hut
from pasaj.concentrator import judge, self_test
from pasaj.concentrator.judge import Expected
from pasaj.line.model import TrackCircuits
from pasaj.v1 import track_pb2 as pb

pytestmark = pytest.mark.clause("TC 3.3.1", "TC 3.4.2")


def failed(result):
    assert result.passed == (bool(result.checks) and all(each.passed for each in result.checks))
    return [f"{each.module} {each.name}".strip() for each in result.checks if not each.passed]


def test_a_sound_section_passes_with_its_margins_and_its_proof_goes_on():
    hut = Hut().until(1)
    result = hut.self_test("S3")
    margins = {(each.module, each.name): each.margin for each in result.checks}
    assert (result.id, result.section, result.passed) == ("t", "S3", True)
    assert (margins["receiver4", "level_v"], margins["supply", "supply_v"]) == pytest.approx((1.8, 46))
    assert [hut.until(at_s).state() for at_s in (1.99, 2)] == ["unspecified", "free"]


@pytest.mark.parametrize(
    ("changes", "checks"),
    [
        (SHUNT, []),
        ({"level_v": 1.0}, ["receiver4 level_v"]),
        ({"frequency_hz": math.nan}, ["faults", "receiver4 frequency_hz"]),
        ({"supply_v": 150}, ["faults", "supply supply_v"]),
        ({"code": 2}, ["faults"]),
        ({"readings": []}, ["measurement"]),
    ],
)
def test_it_names_the_live_input_that_is_wrong(changes, checks):
    assert failed(Hut().measure(5, S3=changes).self_test("S3")) == checks


def test_it_finds_judging_that_is_broken(monkeypatch):
    monkeypatch.setattr(judge, "_receiver_faults", lambda reading, expected: [])
    names = ["receiver", "contacts", "level", "frequency", "period", "code", "joint2"]
    assert failed(Hut().self_test("S3")) == [f"judge.{name}" for name in names]


def test_limits_without_a_weak_band_pass_the_judging():
    checks = self_test.self_test(Expected(TrackCircuits(drop_v=1.2), 1, 1, frozenset()), None)
    assert [each.name for each in checks if not each.passed] == ["measurement"]


def test_a_section_that_it_does_not_have_does_not_pass():
    assert Hut().self_test("S9") == pb.SelfTestResult(id="t", section="S9")
