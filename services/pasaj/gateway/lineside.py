"""The interlocking's equipment: signals, inductors, point machines and the contacts that ask for a block."""

from collections.abc import Container

from pasaj.design.plan import Plan
from pasaj.gateway.wires import Device
from pasaj.line import cfr
from pasaj.line.model import DIRECTIONS, Lie, Point, Signal
from pasaj.v1 import crossing_pb2, route_pb2
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.wire.directions import LIE_TO_WIRE, TO_WIRE
from pasaj.wire.logic import Moment

_ASPECTS = {"caution": pb.ASPECT_CAUTION, "clear": pb.ASPECT_CLEAR, "shunt": pb.ASPECT_SHUNT}
_LIES: tuple[Lie, Lie] = ("normal", "reverse")
_THROW_SLACK_S = 2.0


class SignalDevice(Device):
    """With every coil dropped it shows stop, and its speed indicator the lowest speed."""

    def __init__(self, signal: Signal, plan: Plan) -> None:
        super().__init__(signal.id)
        names = [
            name for name in _ASPECTS if (signal.kind not in ("block", "entry") if name == "shunt" else signal.main)
        ]
        self._coils = {_ASPECTS[name]: self.coil(f"{name}.lit") for name in names}
        self._currents = {pb.ASPECT_STOP: self.opposite_contacts("stop.current", "stop.no_current")}
        self._currents |= {_ASPECTS[name]: self.contact(f"{name}.current") for name in names}
        routes = plan.routes_from[signal.id]
        self._next = {each.id: each.next_signal for each in routes}  # by route, of which a block signal has none
        self._next |= {"": plan.blocks[signal.id].next_signal} if signal.id in plan.blocks else {}
        reduced = sorted({each.speed_kmh or 0 for each in routes})
        self._speeds = {kmh: self.coil(f"speed_{kmh:g}") for kmh in reduced if kmh > cfr.NO_OVERLAP_KMH}
        self._full_speed = self.coil("full_speed") if routes else None
        self._next_full_speed = self.coil("next_full_speed") if signal.main and plan.line.stations else None

    @property
    def proceeds(self) -> bool:
        return any(coil.on for aspect, coil in self._coils.items() if aspect != pb.ASPECT_SHUNT)

    def drive(self, order: pb.SignalAspect | None, silent: Container[str | None]) -> None:
        """The `silent` signals show stop whatever their orders, so the one before must announce that."""
        if order is None or self.id in silent:
            order = pb.SignalAspect()
        elif order.aspect == pb.ASPECT_CLEAR and self._next.get(order.route) in silent:
            order = pb.SignalAspect(aspect=pb.ASPECT_CAUTION, speed_kmh=cfr.NO_OVERLAP_KMH)  # it may have none (OV 4)
        for aspect, coil in self._coils.items():
            coil.hold(aspect == order.aspect)
        for kmh, coil in self._speeds.items():
            coil.hold(self.proceeds and abs(kmh - order.speed_kmh) < 0.01)
        if self._full_speed:
            self._full_speed.hold(self.proceeds and not order.speed_kmh)
        if self._next_full_speed:
            self._next_full_speed.hold(self.proceeds and not order.next_speed_kmh)

    def proof(self) -> pb.SignalProof:
        lit = [aspect for aspect, current in self._currents.items() if current.proved]
        return pb.SignalProof(id=self.id, aspect=lit[0] if len(lit) == 1 else None)


class InductorDevice(Device):
    def __init__(self, approach: str, fault_signal: str | None) -> None:
        super().__init__(approach)
        self.fault_signal = fault_signal
        self.inert = self.coil("inductor.inert")
        self.live = self.opposite_contacts("inductor.live", "inductor.not_live")


class PointDevice(Device):
    def __init__(self, point: Point) -> None:
        super().__init__(point.id)
        self._throw_s = point.throw_s
        self._coils = {lie: self.coil(f"to_{lie}") for lie in _LIES}
        self._detection = {lie: self.contact(lie) for lie in _LIES}
        self._goal: Lie | None = None
        self._until_s = 0.0

    @property
    def _lie(self) -> Lie | None:
        closed = [lie for lie, contact in self._detection.items() if contact.proved]
        return closed[0] if len(closed) == 1 else None

    def drive(self, throw: Lie | None, heard: bool, moment: Moment) -> None:
        """A throw that has begun finishes. One that has not moved the blades ends with its order."""
        begun = self._lie is None
        if not heard or self._lie == self._goal or moment.reached(self._until_s) or not (begun or throw == self._goal):
            self._goal = None
        if heard and self._goal is None and throw not in (None, self._lie):
            self._goal, self._until_s = throw, moment.now_s + self._throw_s + _THROW_SLACK_S
        for lie, coil in self._coils.items():
            coil.hold(lie == self._goal)

    def proof(self) -> route_pb2.PointLie:
        lie = None if self._goal else self._lie
        return route_pb2.PointLie(id=self.id, lie=lie and LIE_TO_WIRE[lie])


class BlockDevice(Device):
    """A train waits to enter a stretch, and asks for its block to turn."""

    def __init__(self, stretch: str) -> None:
        super().__init__(stretch)
        self._asked = {way: self.contact(f"block.request_{way}") for way in DIRECTIONS}

    def requests(self) -> list[crossing_pb2.BlockDirection]:
        ways = [way for way, contact in self._asked.items() if contact.proved]
        return [crossing_pb2.BlockDirection(stretch=self.id, direction=TO_WIRE[ways[0]])] if len(ways) == 1 else []
