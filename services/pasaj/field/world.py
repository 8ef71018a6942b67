"""What the parts of the simulated field share: wheels, faults, and what the signals show."""

from collections import defaultdict
from collections.abc import Callable

from pasaj.design.plan import Plan
from pasaj.field.radio import Radio
from pasaj.line import cfr
from pasaj.line.model import Direction, Lie
from pasaj.line.scenario import Train
from pasaj.v1 import interlocking_pb2 as pb

Observer = Callable[[float, str, str, object], None]  # time, id, key, value: a line of the trace

ASPECT_NAMES = {
    pb.ASPECT_STOP: "stop",
    pb.ASPECT_CAUTION: "caution",
    pb.ASPECT_CLEAR: "clear",
    pb.ASPECT_SHUNT: "shunt",
}


class World:
    def __init__(self, plan: Plan, observe: Observer) -> None:
        line = plan.line
        self.now_s = 0.0
        self.new_s = 0.0  # when wear began
        self.faults: set[tuple[str, str]] = set()  # name and target
        # By section: each train with its id, or None for `occupy`.
        self.wheels: dict[str, dict[object, str | None]] = defaultdict(dict)
        self.emptied_s: dict[str, float] = {}
        self.orders: dict[str, pb.SignalAspect] = {}  # the fresh ones
        self.slow_signals: set[str] = set()  # those of them that order 20 km/h or less
        self._bare = {each.id for each in plan.all_approaches if each.has_inductor and each.fault_signal is None}
        self.ordered_inductors = set(self._bare)
        self.block_directions: dict[str, Direction | None] = {
            name: each.track.direction for name, each in plan.blocked.items()
        }
        self.lies: dict[str, Lie] = dict.fromkeys(plan.layout.points, "normal")  # where each last came to rest
        self.point_moves = 0
        self.radio = Radio()
        self.changed_sections: set[str] = set()
        self.changed_signals = {signal.id for signal in line.signals}
        self._fault_signals: dict[str, tuple[bool, bool]] = {}  # lit and powered
        self._shown: dict[tuple[str, str], object] = {}
        self._observe = observe
        self.has_stations = self.shows_wheels = bool(line.stations)

    @property
    def age_s(self) -> float:
        return self.now_s - self.new_s

    def show(self, name: str, key: str, value: object) -> None:
        """A state that someone on the spot could see."""
        if self._shown.get((name, key)) != value:
            self._shown[name, key] = value
            self.tell(name, key, value)

    def tell(self, name: str, key: str, value: object) -> None:
        self._observe(self.now_s, name, key, value)

    def under_etcs(self, train: Train) -> bool:
        return train.etcs and self.radio.in_use

    def occupy(self, section: str, by: object, name: str | None = None) -> None:
        self.wheels[section][by] = name
        self.touch_section(section)

    def vacate(self, section: str, by: object) -> None:
        if by in self.wheels[section]:
            del self.wheels[section][by]
            self.emptied_s[section] = self.now_s
            self.touch_section(section)

    def touch_section(self, section: str) -> None:
        self.changed_sections.add(section)
        if self.shows_wheels:
            self.show(section, "lost_shunt", ("lost_shunt", section) in self.faults)
            self.show(section, "wheels", list(self.wheels[section].values()))

    def order(self, signal: str, order: pb.SignalAspect | None) -> None:
        self.orders.pop(signal, None)
        self.slow_signals.discard(signal)
        if order is not None:
            self.orders[signal] = order
            if 0 < order.speed_kmh <= cfr.NO_OVERLAP_KMH:
                self.slow_signals.add(signal)
        self.changed_signals.add(signal)

    def set_lie(self, point: str, lie: Lie) -> None:
        self.lies[point] = lie
        self.point_moves += 1

    def set_fault_signal(self, signal: str, lit: bool, powered: bool) -> None:
        if self._fault_signals.get(signal) != (lit, powered):
            self._fault_signals[signal] = (lit, powered)
            self.changed_signals.add(signal)
            self.show(signal, "lit", lit)

    def aspect(self, signal: str) -> pb.Aspect:
        """Ruling C8: a main signal with no fresh command shows stop."""
        order = self.orders.get(signal)
        return order.aspect if order is not None and order.aspect in ASPECT_NAMES else pb.ASPECT_STOP

    def red_on(self, signal: str) -> bool:
        own = self._fault_signals.get(signal)
        return self.aspect(signal) in (pb.ASPECT_STOP, pb.ASPECT_SHUNT) if own is None else own[0]

    def lamp_failed(self, signal: str) -> bool:
        return ("fault_signal_lamp", signal) in self.faults

    def means_stop(self, signal: str) -> bool:
        """A simulated driver also knows of a failed or unpowered fault signal, which a real one could not see."""
        return self.red_on(signal) or self.lamp_failed(signal) or not self._fault_signals.get(signal, (False, True))[1]

    def bare(self, inductor: str) -> bool:
        """Whether it has no fault signal. One that has shares its id."""
        return inductor in self._bare

    def inductor_live(self, inductor: str) -> bool:
        """Ruling C3."""
        return inductor in self.ordered_inductors or (not self.bare(inductor) and self.means_stop(inductor))
