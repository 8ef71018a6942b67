"""The judging, the self-test, the requests and a section's watch, each by itself and at its exact limits."""

import math

import pytest

from concentrator.test_sections import Hut
from pasaj.concentrator import self_test as testing
from pasaj.concentrator.judge import Expected, judge
from pasaj.concentrator.logic import Concentrator
from pasaj.concentrator.requests import Requests
from pasaj.concentrator.section import SectionWatch
from pasaj.line.model import TrackCircuits
from pasaj.v1 import command_pb2, fault_pb2, self_test_pb2
from pasaj.v1 import track_pb2 as pb
from pasaj.wire.logic import Moment, News
from pasaj.wire.topics import Network
from support.run import plan_of
from support.stations import station

# Figures that a float holds exactly.
LIMITS = TrackCircuits(drop_v=1, pick_up_v=2, highest_v=6, code_period_s=0.75, code_tolerance_s=0.125)
EXPECTED = Expected(LIMITS, 1, 1, frozenset({2}))
SOUND = {"level_v": 3, "frequency_hz": 75, "code": 1, "code_period_s": 0.75, "free_contact": True}
SHUNT = {"level_v": 0.25, "free_contact": False, "occupied_contact": True}


def circuit(supply_v=230, **reading):
    readings = [SOUND | {"self_test_passed": True} | reading]
    return pb.Circuit(supply_v=supply_v, supply_hz=75, transmitting=True, readings=readings)


@pytest.mark.clause("TC 3.4.1.20")
@pytest.mark.parametrize(
    ("reading", "was_proving", "state"),
    [
        ({"level_v": 1}, True, "PARTLY_FAILED"),
        ({"level_v": 2}, False, "NORMAL"),
        ({"level_v": 6}, False, "NORMAL"),
        ({"frequency_hz": 79.5}, False, "NORMAL"),
        ({"code_period_s": 0.875}, False, "NORMAL"),
    ],
)
def test_a_reading_on_a_limit_is_within_it(reading, was_proving, state):
    modules = {"supply": "NORMAL", "transmitter": "NORMAL", "receiver1": state}
    states = [pb.Module(name=name, state=f"MODULE_STATE_{each}") for name, each in modules.items()]
    assert judge(circuit(**reading), EXPECTED, was_proving) == (True, [], states)


@pytest.mark.clause("TC 3.2.6", "TC 3.4.2")
def test_a_lost_supply_is_blamed_on_the_supply_alone():
    dead = pb.Circuit(readings=[{}])
    assert judge(dead, EXPECTED, False).faults == [fault_pb2.Fault(kind="FAULT_KIND_TRACK_SUPPLY", part="supply")]


@pytest.mark.clause("TC 3.3.1")
class TestSelfTest:
    JUDGED = "free train weak supply transmitter rail receiver contacts level frequency period code joint2"

    def test_it_lists_every_check_with_its_value_and_margin(self):
        def within(module, name, value, margin):
            return pb.SelfTestCheck(name=name, module=module, passed=True, value=value, margin=margin)

        names = [*(f"judge.{name}" for name in self.JUDGED.split()), "measurement", "faults"]
        assert testing.self_test(EXPECTED, circuit(276, frequency_hz=76, code_period_s=0.6875)) == [
            *(pb.SelfTestCheck(name=name, passed=True) for name in names),
            within("supply", "supply_v", 276, 0),
            within("supply", "supply_hz", 75, 3),
            within("receiver1", "level_v", 3, 1),
            within("receiver1", "frequency_hz", 76, 3.5),
            within("receiver1", "code_period_s", 0.6875, 0.0625),
        ]
        two = circuit(**SHUNT)
        two.readings.extend(circuit(level_v=1, code_period_s=math.inf).readings)
        residual, level, _, period = testing.self_test(EXPECTED._replace(receivers=2), two)[-4:]
        assert (residual, level.name, level.margin) == (within("receiver1", "residual_v", 0.25, 0.75), "level_v", -1)
        assert period == pb.SelfTestCheck(name="code_period_s", module="receiver2")

    def test_each_known_reading_is_just_beyond_its_limit_and_at_each_receiver_in_turn(self, monkeypatch):
        seen = []
        monkeypatch.setattr(
            testing, "judge", lambda each, *rest, **keys: seen.append(each) or judge(each, *rest, **keys)
        )
        testing.self_test(EXPECTED._replace(receivers=2), None)
        cases = dict(zip(self.JUDGED.split(), zip(seen[::2], seen[1::2], strict=True), strict=True))
        sound = circuit(level_v=4).readings[0]
        assert all(first.readings[1] == second.readings[0] == sound for first, second in cases.values())
        odd = {name: first.readings[0] for name, (first, _) in cases.items()}
        levels_v = [odd[name].level_v for name in ("train", "weak", "level")]
        assert [*levels_v, odd["frequency"].frequency_hz, odd["period"].code_period_s] == pytest.approx(
            [0.5, 1.5, 6.6, 79.95, 0.8875]
        )
        assert (odd["train"].free_contact, odd["train"].occupied_contact) == (False, True)
        assert [cases[name][0].supply_v for name in ("free", "supply")] == [230, 0]


@pytest.mark.clause("TC 3.3.1")
def test_requests_are_run_half_a_second_apart_and_names_may_have_200_characters():
    requests = Requests(lambda request: pb.SelfTestResult(id=request.id))
    assert requests.answer(0) is None
    reasons = []
    for now_s, name in [(1, "a" * 200), (1.25, "b"), (1.5, "c")]:
        listed = self_test_pb2.SelfTestRequests(requests=[{"id": name, "expires_ms": 9000}])
        requests.hear(News(listed, 0, 0, 0, now_s))
        reasons += [each.reason for each in requests.answer(now_s).results]
        assert requests.answer(now_s) is None
    assert reasons == [0, command_pb2.REASON_BUSY, 0]
    requests.hear(None)
    assert requests.answer(2) == self_test_pb2.SelfTestFindings()


def suspected(steps, points="", open_ended="a"):
    """Sections a and x both join b, which joins c. All are measured from 0 s; the steps are such as "10+a" or "20-a",
    or "30!a" for a fault. Gives each section that is suspected of a broken rail, with since when."""
    watches = {name: SectionWatch(name, EXPECTED) for name in "axbc"}
    for name, others in {"a": "b", "x": "b", "b": "axc", "c": "b"}.items():
        watches[name].neighbours = [watches[each] for each in others]
        if name in points:
            watches[name].has_points = True
        if name in open_ended:
            watches[name].unseen_entrance = True
        watches[name].measure(circuit(), 0)
    for *at_s, how, name in steps.split():
        watches[name].measure({"+": circuit(**SHUNT), "-": circuit(), "!": None}[how], int("".join(at_s)))
    moments = {name: Moment(0) for name in watches}
    for name, watch in watches.items():
        watch.report(moments[name])
    return {name: moment.next_s - 30 for name, moment in moments.items() if 30 < moment.next_s < math.inf}


@pytest.mark.clause("T1")
@pytest.mark.parametrize(
    ("steps", "keys", "since_s"),
    [
        ("2+b", {}, {"b": 2}),
        ("1+b", {}, {}),
        ("2+b 9+b", {}, {"b": 2}),
        ("5!b 6+b", {}, {}),
        ("5+a 9+b 20-b", {}, {"a": 20}),
        ("5+a 5+b 20-b", {}, {}),
        ("5+a 9+b 12+a 20-b", {}, {"a": 20}),
        ("5+x 9+b 20-b", {}, {"x": 5}),
        ("5+a 9+b 20-b", {"points": "b"}, {"a": 20}),
        ("5+a 9+b 20-b", {"points": "b", "open_ended": "ab"}, {}),
        ("5+a 6+x 9+b 20-b", {"points": "b", "open_ended": "ax"}, {}),
        ("5+a 6+x 9+b 20-b", {"open_ended": "ax"}, {"a": 20, "x": 20}),
    ],
)
def test_which_shunts_no_train_explains(steps, keys, since_s):
    assert suspected(steps, **keys) == since_s


@pytest.mark.clause("C8")
def test_a_section_that_was_never_measured_reports_nothing_and_one_that_was_free_is_never_unknown_between():
    watch = SectionWatch("a", EXPECTED)
    assert watch.report(Moment(0)) == pb.Section(id="a")
    watch.measure(circuit(**SHUNT), 1)
    watch.measure(circuit(), 2)
    assert watch.report(Moment(3)).occupancy == pb.OCCUPANCY_OCCUPIED


@pytest.mark.clause("TC 3.2.3")
def test_two_reports_that_arrive_before_it_acts_are_both_judged():
    hut = Hut().until(5)
    circuits = dict(hut.circuits)
    del circuits["S2"]
    hut._logic.hear(hut._channel, News(pb.Receivers(circuits=circuits.values()), 0, 0, 5, 5))
    del circuits["S5"]
    hut.hear(5, pb.Receivers(circuits=circuits.values()))
    assert [hut.state(name) for name in ("S2", "S3", "S5")] == ["unspecified", "free", "unspecified"]


@pytest.mark.clause("T1")
def test_it_knows_which_sections_have_points():
    watches = Concentrator(Network(plan_of(station())), "concentrator")._watches
    assert [name for name, watch in watches.items() if watch.has_points] == ["1SI", "2SI"]
