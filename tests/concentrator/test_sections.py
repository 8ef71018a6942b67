"""The concentrator's logic, given what receivers measure.

|  S1  |  S2  |  S3  |  S4  |  S5  |  S6  |  S7  |
   1      2      1      2      1      2      1     codes; S3 has four receivers
"""

import math

import pytest

from pasaj.concentrator.logic import Concentrator
from pasaj.v1 import fault_pb2
from pasaj.v1 import track_pb2 as pb
from pasaj.wire.logic import News
from pasaj.wire.topics import RECEIVERS, Network
from support.lines import double, event, fault, repair, single, train
from support.run import Run, act, plan_of

SHUNT = {
    "level_v": 0.1,
    "frequency_hz": 0,
    "code": 0,
    "code_period_s": 0,
    "free_contact": False,
    "occupied_contact": True,
}
SUSPECTED = ["broken_rail_suspected"]


class Hut:
    """It has measured a free track since 0 s."""

    def __init__(self, supply_hz=75):
        line = single() | {"track_circuits": {"supply_hz": supply_hz}}
        line["tracks"][0]["sections"][2]["receivers"] = 4
        network = Network(plan_of(line))
        self._logic, self._channel = Concentrator(network, "concentrator"), network.channel(RECEIVERS, "field")
        self._supply_hz, self.now_s, self.circuits = supply_hz, 0, {}
        self._act()
        self.measure(0, **{f"S{number}": {} for number in range(1, 8)})

    def measure(self, at_s, **sections):
        """For each section, how its circuit and its last receiver differ from sound and free."""
        for name, changes in sections.items():
            sound = {"level_v": 3, "frequency_hz": 75, "code": 2 - int(name[1]) % 2, "code_period_s": 0.8}
            sound |= {"free_contact": True, "self_test_passed": True}
            reading = {key: value for key, value in changes.items() if key in pb.Reading.DESCRIPTOR.fields_by_name}
            circuit = {"supply_v": 230, "supply_hz": self._supply_hz, "transmitting": True}
            circuit["readings"] = [sound] * 3 * (name == "S3") + [sound | reading]
            self.circuits[name] = pb.Circuit(
                section=name, **circuit | {k: v for k, v in changes.items() if k not in reading}
            )
        return self.hear(at_s, pb.Receivers(circuits=self.circuits.values()))

    def hear(self, at_s, message):
        self.until(at_s)
        self._logic.hear(self._channel, message and News(message, 0, 0, at_s, at_s))
        self._act()
        return self

    def until(self, end_s):
        """Only the deadlines that it asked for wake it."""
        while self._deadline_s <= end_s:
            self.now_s = self._deadline_s
            self._act()
        self.now_s = end_s
        return self

    def self_test(self, name):
        result = self._logic.self_test(pb.SelfTestRequest(id="t", section=name))
        assert self._logic.act(self.now_s).publish == {}
        return result

    def state(self, name="S3"):
        return pb.Occupancy.Name(self._reports[name].occupancy).removeprefix("OCCUPANCY_").lower()

    def faults(self, name="S3"):
        return [
            fault_pb2.FaultKind.Name(f.kind).removeprefix("FAULT_KIND_").lower() for f in self._reports[name].faults
        ]

    def ailing(self, name="S3"):
        states = {
            m.name: pb.ModuleState.Name(m.state).removeprefix("MODULE_STATE_") for m in self._reports[name].modules
        }
        return {module: state.lower() for module, state in states.items() if state != "NORMAL"}

    def _act(self):
        actions = act(self._logic, self.now_s)
        self._deadline_s = actions.deadline_s
        for message in actions.publish.values():
            self._reports = {section.id: section for section in message.sections}


@pytest.fixture
def hut():
    return Hut().until(5)


@pytest.mark.clause("TC 3.2.3", "TC 3.2.4", "C8")
def test_it_starts_not_free_and_is_in_service_after_2_s():
    hut = Hut()
    assert [hut.until(at_s).state() for at_s in (0, 1.99, 2)] == ["unspecified", "unspecified", "free"]
    assert (hut.faults(), hut.ailing()) == ([], {})


@pytest.mark.clause("TC 3.2.3")
def test_a_train_is_reported_at_once_and_is_no_fault(hut):
    hut.measure(10, S2=SHUNT)
    assert (hut.state("S2"), hut.faults("S2"), hut.ailing("S2"), hut.state("S3")) == ("occupied", [], {}, "free")


@pytest.mark.clause("TC 3.2.3")
@pytest.mark.parametrize("break_", [SHUNT, {"code": 9}, {"supply_v": 0}])
def test_any_break_starts_the_2_s_anew(hut, break_):
    hut.measure(10, S3=SHUNT).measure(20, S3={}).measure(21.9, S3=break_).measure(22, S3={})
    assert [hut.until(at_s).state() for at_s in (23.99, 24)] == ["occupied", "free"]


@pytest.mark.clause("TC 3.2.3")
def test_a_level_that_wavers_within_its_limits_is_no_break(hut):
    hut.measure(10, S3=SHUNT).measure(20, S3={}).measure(21, S3={"level_v": 2.9})
    assert hut.until(22).state() == "free"


def case(changes, kind, module, *tags):
    return pytest.param(changes, kind, module, id=str(changes), marks=pytest.mark.clause("TC 3.2.5", "TC 5.1.3", *tags))


@pytest.mark.parametrize(
    ("changes", "kind", "module"),
    [
        case({"supply_v": 0}, "track_supply", "supply", "TC 3.2.6", "TC 3.2.7"),
        case({"supply_v": math.nan}, "track_supply", "supply"),
        case({"supply_hz": math.nan}, "track_supply", "supply"),
        case({"transmitting": False}, "transmitter", "transmitter", "TC 3.3.1"),
        case({"self_test_passed": False}, "self_test", "receiver4", "TC 3.3.1"),
        case({"occupied_contact": True}, "contacts", "receiver4", "TC 3.4.1.27"),
        case({"free_contact": False}, "contacts", "receiver4", "TC 3.4.1.27"),
        case({"level_v": 0.1}, "contacts", "receiver4", "TC 3.4.1.27"),
        case({"level_v": 5.1}, "level_too_high", "receiver4", "TC 3.4.1.20"),
        case({"level_v": math.nan}, "level_too_high", "receiver4", "TC 3.4.1.20"),
        case({"frequency_hz": 50}, "wrong_frequency", "receiver4", "TC 3.4.1.20"),
        case({"frequency_hz": 79.6}, "wrong_frequency", "receiver4", "TC 3.4.1.20"),
        case({"frequency_hz": math.nan}, "wrong_frequency", "receiver4", "TC 3.4.1.20"),
        case({"code_period_s": 0.7}, "wrong_time_window", "receiver4", "TC 3.4.1.20"),
        case({"code_period_s": 0.9}, "wrong_time_window", "receiver4", "TC 3.4.1.20"),
        case({"code_period_s": math.nan}, "wrong_time_window", "receiver4", "TC 3.4.1.20"),
        case({"code": 0}, "wrong_code", "receiver4", "TC 3.4.1.20"),
        case({"code": 3}, "wrong_code", "receiver4", "TC 3.4.1.22"),
        case({"code": 2}, "failed_joint", "receiver4", "TC 3.4.1.21", "TC 3.4.1.22"),
        case({"rail_broken": True}, "broken_rail_suspected", None, "TC 3.4.1.14", "T1"),
        case({"readings": []}, "no_measurement", None, "TC 3.4.1.13"),
    ],
)
def test_a_fault_is_named_and_never_free_until_2_s_after_its_repair(hut, changes, kind, module):
    hut.measure(10, S3=changes)
    assert (hut.faults(), hut.ailing()) == ([kind], {module: "failed"} if module else {})
    assert hut.state() == hut.until(100).state() == ("unspecified" if kind == "no_measurement" else "occupied")
    assert hut.measure(100, S3={}).faults() == []
    assert hut.until(101.99).state() != "free"
    assert hut.until(102).state() == "free"


@pytest.mark.clause("TC 3.4.1.13")
@pytest.mark.parametrize("receiver", range(4))
def test_free_needs_every_receiver(hut, receiver):
    hut.circuits["S3"].readings[receiver].CopyFrom(pb.Reading(**SHUNT, self_test_passed=True))
    assert (hut.measure(10).state(), hut.faults()) == ("occupied", [])


@pytest.mark.clause("TC 3.4.1.13")
def test_three_receivers_of_four_are_no_measurement(hut):
    del hut.circuits["S3"].readings[3]
    assert (hut.measure(10).state(), hut.faults()) == ("unspecified", ["no_measurement"])


@pytest.mark.clause("TC 3.4.1.27")
def test_a_dropped_relay_is_occupied_whatever_the_level(hut):
    assert hut.measure(10, S3={"free_contact": False, "occupied_contact": True}).state() == "occupied"


@pytest.mark.clause("TC 3.3.1")
def test_a_weak_level_keeps_a_section_free_but_does_not_make_it_free(hut):
    weak = {"level_v": 1.0}
    assert (hut.measure(10, S3=weak).state(), hut.ailing()) == ("free", {"receiver4": "partly_failed"})
    assert hut.measure(11, S3=SHUNT).measure(12, S3=weak).until(20).state() == "occupied"


@pytest.mark.clause("TC 3.4.1.16", "TC 14.1.1")
@pytest.mark.parametrize(
    ("nominal_hz", "key", "low", "high"),
    [
        (75, "supply_v", 230 * 80 / 100, 230 * 120 / 100),
        (75, "supply_hz", 75 * 94 / 100, 75 * 104 / 100),
        (50, "supply_v", 230 * 90 / 100, 230 * 120 / 100),
        (50, "supply_hz", 50 * 94 / 100, 50 * 104 / 100),
    ],
)
def test_it_works_throughout_the_supply_limits_and_no_further(nominal_hz, key, low, high):
    states = [Hut(nominal_hz).measure(5, S3={key: value}).state() for value in (low - 0.1, low, high, high + 0.1)]
    assert states == ["occupied", "free", "free", "occupied"]


@pytest.mark.clause("TC 3.2.5", "C8")
def test_a_section_left_out_or_a_silent_field_is_not_free(hut):
    del hut.circuits["S3"]
    assert (hut.measure(10).state(), hut.faults(), hut.state("S2")) == ("unspecified", ["no_measurement"], "free")
    assert (hut.hear(11, None).state("S2"), hut.faults("S2")) == ("unspecified", ["no_measurement"])


@pytest.mark.clause("TC 3.4.1.22", "TC 3.4.1.23")
def test_four_codes_keep_adjacent_and_parallel_sections_apart():
    codes = {name: circuit.code for name, circuit in plan_of(double()).circuits.items()}
    assert [len({codes[f"{track}{n + step}"] for track in "AB" for step in (0, 1)}) for n in range(1, 7)] == [4] * 6


@pytest.mark.clause("T1", "TC 3.4.1.14")
class TestBrokenRail:
    def test_a_lost_signal_with_no_train_next_to_it_is_suspected_after_30_s(self, hut):
        hut.measure(10, S3=SHUNT)
        assert (hut.state(), hut.until(39.9).faults(), hut.until(40).faults()) == ("occupied", [], SUSPECTED)
        assert hut.measure(50, S3={}).faults() == []

    def test_a_section_that_stays_occupied_behind_a_train_is_suspected(self, hut):
        hut.measure(10, S1=SHUNT).measure(20, S2=SHUNT).measure(30, S1={}, S3=SHUNT).measure(40, S4=SHUNT)
        hut.measure(50, S3={})
        assert (hut.until(79.9).faults("S2"), hut.until(80).faults("S2"), hut.faults("S4")) == ([], SUSPECTED, [])

    def test_a_standing_train_is_not(self, hut):
        hut.measure(10, S1=SHUNT).measure(100, S2=SHUNT).measure(110, S1={})
        assert (hut.faults("S1"), hut.until(1000).faults("S2")) == ([], [])

    @pytest.mark.parametrize(("first", "second"), [("S1", "S2"), ("S7", "S6")])
    def test_nor_a_light_engine_that_passes_a_joint_between_two_measurements(self, hut, first, second):
        hut.measure(10, **{first: SHUNT}).measure(20, **{first: {}, second: SHUNT})
        assert hut.until(100).faults(second) == []

    def test_nor_a_train_that_comes_out_of_a_failed_section(self, hut):
        hut.measure(10, S2={"supply_v": 0}).measure(20, S3=SHUNT)
        assert hut.until(100).faults() == []

    def test_nor_the_tail_of_a_train_whose_head_is_in_a_section_that_fails(self, hut):
        hut.measure(10, S1=SHUNT).measure(20, S2=SHUNT).measure(30, S2={"supply_v": 0})
        assert hut.until(100).faults("S1") == []


@pytest.mark.clause("TC 3.2.3")
def test_the_response_times_hold_from_the_wheels_to_the_controller():
    run = Run(single(), event(5, occupy="S2"), event(10, vacate="S2")).until(20)
    assert 5 < run.when("S2", "state", "occupied") <= 7
    assert 12 <= run.when("S2", "state", "free", after=5) < 12.1
    assert run.when("TN", "red", True) <= 7


@pytest.mark.clause("TC 3.2.3", "C8")
def test_a_train_that_comes_as_the_link_fails_is_reported_within_2_s():
    run = Run(single(), event(5.01, occupy="S2"))
    run.until(5.005).cut.add("receivers")
    assert run.until(20).when("TN", "red", True) <= 7.01


@pytest.mark.clause("TC 3.2.4")
def test_a_restarted_concentrator_proves_free_anew_within_30_s():
    run = Run(single(), event(5, start="concentrator")).until(40)
    assert 7 <= run.when("S1", "state", "free", after=5) <= 35


@pytest.mark.clause("TC 3.2.5", "TC 3.4.2", "TC 7.4")
@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("broken_rail", "BROKEN_RAIL_SUSPECTED"),
        ("failed_joint", "FAILED_JOINT"),
        ("relay_contacts", "CONTACTS"),
        ("track_supply", "TRACK_SUPPLY"),
    ],
)
def test_a_fault_in_the_field_closes_the_road_and_its_diagnosis_reaches_supervision(name, kind):
    run = Run(single(), fault(name, 5, "S3"), repair(name, 50, "S3")).until(45)
    assert [fault_pb2.FaultKind.Name(f.kind) for f in run.heard("sections").sections[2].faults] == [
        f"FAULT_KIND_{kind}"
    ]
    assert run.values("TN", "red") == [False, True]
    assert run.until(60).values("S3", "state") == ["free", "occupied", "free"]


@pytest.mark.clause("T1")
def test_ordinary_trains_raise_no_fault():
    run = Run(single(), train(speed_kmh=60), train("R2", direction="down", at=400, length_m=20))
    assert [f for at_s in range(0, 800, 5) for s in run.until(at_s).heard("sections").sections for f in s.faults] == []
    assert run.times("R2", "past_road", "TN")
