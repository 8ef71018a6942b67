"""What the simulated field and the open-line interlocking never send, given straight to the controller's logic."""

import pytest

from pasaj.controller.logic import Controller
from pasaj.line.lamps import road_lamps
from pasaj.v1 import command_pb2, crossing_pb2, equipment_pb2, fault_pb2, track_pb2
from pasaj.wire.logic import News
from pasaj.wire.topics import ORDERS, OUTPUTS, PROOFS, SECTIONS, STATUS, Network
from support.lines import double
from support.run import act, kinds, plan_of


class Bench:
    """A controller whose equipment obeys at once. It is settled at 100 s."""

    def __init__(self, kind="sat"):
        self.network = Network(plan_of(double(kind, lamps="filament")))
        self.logic = Controller(self.network, "controller", None, 0.0)
        self.now_s, self.broken, self.contacts = 0.0, set(), None
        self.outputs = equipment_pb2.CrossingOutputs()
        self.sections()
        self.orders()
        self.wait(100)

    def sections(self, *occupied):
        state = {True: track_pb2.OCCUPANCY_OCCUPIED, False: track_pb2.OCCUPANCY_FREE}
        reports = [{"id": s.id, "occupancy": state[s.id in occupied]} for s in self.network.plan.line.sections]
        self._hear(SECTIONS, "concentrator", track_pb2.Sections(sections=reports))
        return self.wait(0)

    def orders(self, direction="DIRECTION_UP", commands=(), **keys):
        blocks = [{"stretch": "I", "direction": direction}]
        orders = crossing_pb2.Orders(crossings=[{"id": "TN", **keys}], blocks=blocks, commands=commands)
        self._hear(ORDERS, "interlocking", orders)
        return self.wait(0)

    def wait(self, seconds):
        self.now_s += seconds
        for _ in range(3):
            self._hear(PROOFS, "field", equipment_pb2.Proofs(crossings=[self._proofs()]))
            published = act(self.logic, self.now_s).publish
            (self.outputs,) = published[self.network.channel(OUTPUTS, "controller")].crossings
        self.status = published[self.network.channel(STATUS, "controller")]
        return self.status.crossings[0]

    def _proofs(self):
        plan, up = self.network.plan, self.outputs.entry_booms_up
        on = {lamp.id for lamp in self.outputs.lamps}
        return equipment_pb2.CrossingProofs(
            id="TN",
            lamps=[
                {"id": lamp.id, "switched_on": lamp.id in on, "current": lamp.id not in self.broken}
                for lamp in road_lamps(plan.line.crossings[0])
            ],
            fault_signals=[{"id": row.fault_signal, "current": True} for row in plan.all_approaches],
            entry_booms=self.contacts or {"up_contact": up, "down_contact": not up},
            booms_seated=True,
            supply={"mains": True, "rectifier": True, "battery_v": 27},
        )

    def _hear(self, topic, sender, message):
        news = News(message, int(self.now_s * 1000), 0, self.now_s, self.now_s)
        self.logic.hear(self.network.channel(topic, sender), news)


@pytest.mark.clause("BAT 7")
def test_activate_warns_for_as_long_as_it_is_ordered():
    bench = Bench("bat2")
    assert [each.kind for each in bench.orders(activate=True).demands] == [crossing_pb2.DEMAND_KIND_ACTIVATED]
    assert bench.wait(10).secured
    assert not bench.orders(activate=False).warning


@pytest.mark.clause("BAT 1", "C3")
def test_under_activate_a_stopped_signal_may_clear_only_after_50_s():
    bench = Bench()
    bench.orders(activate=True)
    assert [bench.wait(seconds).signals_may_clear for seconds in (49.9, 0.2)] == [False, True]


@pytest.mark.clause("C7")
def test_baf_counts_before_it_overrides_activate():
    bench = Bench()
    baf = command_pb2.Command(id="1", crossing="TN", button="BUTTON_BAF", expires_ms=102_000)
    bench.orders(activate=True, guarding_at_stop=True, commands=[baf])
    assert [bench.wait(seconds).warning for seconds in (179.9, 0.2)] == [True, False]


@pytest.mark.clause("C7", "C8")
@pytest.mark.parametrize("silence", [False, True], ids=["heard throughout", "silent for a while"])
def test_bdb_ends_with_a_silence_that_could_hide_a_new_train_on_a_route(silence):
    bench, route = Bench(), {"activate": True, "guarding_at_stop": True}
    bdb = command_pb2.Command(id="1", crossing="TN", button="BUTTON_BDB", expires_ms=102_000)
    assert bench.orders(**route, commands=[bdb]).bdb
    if silence:
        bench.logic.hear(bench.network.channel(ORDERS, "interlocking"), None)
    bench.orders(**route)
    status = bench.wait(181)
    assert (status.bdb, status.warning) == (not silence, silence)


@pytest.mark.clause("R1")
def test_a_locked_route_begins_no_warning_but_keeps_one():
    bench = Bench()
    assert not bench.orders(route_locked=True).warning
    bench.orders(route_locked=True, activate=True)
    assert [each.kind for each in bench.orders(route_locked=True).demands] == [crossing_pb2.DEMAND_KIND_ROUTE_LOCKED]
    assert not bench.orders().warning


@pytest.mark.clause("BAT 9")
@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"button": "BUTTON_BIS"}, command_pb2.REASON_NOT_SUPPORTED),
        ({"button": "BUTTON_BDB", "release": True}, command_pb2.REASON_NOT_SUPPORTED),
        ({"crossing": "elsewhere"}, command_pb2.REASON_UNKNOWN_CROSSING),
        ({"expires_ms": 99_000}, command_pb2.REASON_EXPIRED),
    ],
)
def test_a_command_that_makes_no_sense_is_refused_with_its_reason(keys, reason):
    bench = Bench()
    status = bench.orders(
        commands=[{"id": "1", "crossing": "TN", "button": "BUTTON_BIB", "expires_ms": 102_000} | keys]
    )
    assert [(each.verdict, each.reason) for each in bench.status.results] == [(command_pb2.VERDICT_REFUSED, reason)]
    assert not status.warning


@pytest.mark.clause("C5")
def test_a_departure_becomes_an_approach_when_the_block_turns():
    bench = Bench()
    for occupied in ("A2", "A2 A3", "A3", "A3 A4", "A3 A4 A5", "A4 A5", "A5"):
        bench.wait(1)
        status = bench.sections(*occupied.split())
    assert not status.warning
    turned = bench.orders(direction="DIRECTION_DOWN")
    assert (turned.warning, kinds(turned.alarms)) == (True, {"DEPARTURE_OVERDUE"})


@pytest.mark.clause("C5")
def test_a_departure_that_has_left_the_warning_distance_raises_no_alarm_when_the_block_turns():
    bench = Bench()
    for occupied in ("A2", "A2 A3", "A3", "A3 A4", "A3 A4 A5", "A4 A5", "A5", "A5 A6", "A6", "A6 A7", "A7"):
        bench.wait(1)
        bench.sections(*occupied.split())
    turned = bench.orders(direction="DIRECTION_DOWN")
    assert (turned.warning, kinds(turned.alarms)) == (False, set())


@pytest.mark.clause("C4")
def test_one_red_on_each_of_two_road_signals_is_two_minor_faults():
    bench = Bench()
    bench.broken = {"road1.red1", "road2.red2"}
    status = bench.sections("A2")
    assert [(each.kind, each.part) for each in status.faults] == [
        (fault_pb2.FAULT_KIND_RED_LAMP, "road1.red1"),
        (fault_pb2.FAULT_KIND_RED_LAMP, "road2.red2"),
    ]
    assert (status.severity, status.secured) == (fault_pb2.SEVERITY_MINOR, True)


@pytest.mark.clause("BAT 33")
def test_a_boom_lamp_is_a_minor_fault():
    bench = Bench("bat2")
    bench.broken = {"entry.tip"}
    status = bench.wait(1)
    assert (kinds(status.faults), status.severity) == ({"BOOM_LAMP"}, fault_pb2.SEVERITY_MINOR)


@pytest.mark.clause("BAT 26", "BAT 39")
@pytest.mark.parametrize("both", [False, True], ids=["neither contact", "both contacts"])
def test_a_boom_that_loses_its_down_proof_rings_and_stops_the_signals_at_once(both):
    bench = Bench("bat2")
    bench.sections("A2")
    assert not bench.wait(10).bell
    bench.contacts = {"up_contact": both, "down_contact": both}
    status = bench.wait(1)
    assert (status.bell, status.secured, kinds(status.faults)) == (True, False, {"BOOMS_NOT_DOWN"})
    assert not any(each.guarding_may_proceed for each in status.approaches)


@pytest.mark.clause("BAT 41", "BAT 42")
def test_a_boom_that_loses_its_up_proof_lights_the_reds_without_a_warning():
    bench = Bench("bat2")
    bench.wait(20)
    bench.contacts = {"up_contact": False, "down_contact": False}
    status = bench.wait(1)
    lit = {lamp.id for lamp in status.lamps if lamp.lit}
    assert {"road1.red1", "entry.tip"} <= lit
    assert ("road1.white" in lit, status.warning, kinds(status.faults)) == (False, False, {"BOOMS_NOT_UP"})
