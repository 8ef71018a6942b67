"""The real CrossingControl, its world and its referee as one system of states and events."""

from collections.abc import Iterator
from functools import cache, partial
from itertools import permutations
from typing import Any, NamedTuple

from evidence.explore import referee, trains, world
from evidence.explore.abstraction import NOW_S, Frozen
from evidence.explore.referee import Proved, Record, Told
from evidence.explore.rig import Rig
from evidence.explore.scopes import Scope
from evidence.explore.search import Event, ViolationError
from evidence.explore.trains import Trains
from evidence.explore.world import Drive, Hut, World
from pasaj.v1 import crossing_pb2

_INPUTS = ("sections", "proofs", "orders")
_RESTARTS = [Event("restart and hear", " ".join(order)) for order in permutations(_INPUTS)]
_RESTARTS.append(Event("lose the latches, restart and hear", " ".join(_INPUTS)))
_MOST_ROUNDS = 10


class State(NamedTuple):
    fields: Frozen
    world: World
    trains: Trains
    record: Record


class CrossingSystem:
    def __init__(self, kind: str, scope: Scope) -> None:
        self._rig = rig = Rig(kind, scope, with_tracking=True)
        self._scope, self._parts, self.control, self.abstraction = scope, rig.parts, rig.control, rig.abstraction
        self.control._depends_on_routes = scope.depends_on_routes  # the invented line has no station
        parts = rig.parts
        self._sections = frozenset(name for track in parts.tracks for name in track)
        self._shared: dict[Any, Any] = {}  # equal fields are kept once
        self._restarted: dict[Any, State] = {}
        # The world and the referee are pure functions, and meet the same arguments again and again.
        self._obey, self._proofs = cache(partial(world.obey, parts)), cache(partial(world.proofs, parts))
        self._proved = cache(lambda hut: Proved.of(parts, self._proofs(hut), hut.panel))
        self._orders, self._occupancies = cache(world.orders), cache(partial(world.occupancies, parts))
        self._report, self._approaches = cache(partial(trains.report, parts)), cache(partial(trains.approaches, parts))
        rig.judge = cache(referee.judge)

    def start(self) -> State:
        """From a first start, through its delays, to an open road."""
        pairs = len(self._parts.pairs)
        hut = Hut((world.UP,) * pairs, (True,) * pairs)
        state = self.step(State(self._rig.first, World(hut), Trains(), Record()), _RESTARTS[0])
        for track in self.control.tracks:
            state = self.step(state, Event("expire", f"broken order on {track.name}"))
        return state

    def events(self, state: State) -> Iterator[Event]:
        scope, (hut, occupied, orders) = self._scope, state.world
        self.abstraction.thaw(state.fields)
        events = [Event("expire", timer[0]) for timer in self.abstraction.timers()]
        found = self.control.equipment.lamps.failed | self.control.equipment.fault_signals.failed
        present = hut.faults | {fault for fault, lamps in world.BROKEN_LAMPS.items() if lamps & found}
        yield from events
        yield from world.boom_events(self._parts, hut)
        yield from (Event("free" if name in occupied else "occupy", name) for name in scope.sections.split())
        latched = {"BIB": state.record.bib, "BAF": state.record.baf}
        yield from (Event("release" if latched.get(name) else "press", name) for name in scope.buttons)
        yield from (Event("panel", position) for position in scope.panel if position != hut.panel)
        yield from (Event("withdraw" if flag in orders else "order", flag) for flag in scope.orders)
        if "activate" in orders:
            yield Event("occupy a route again")
        for fault in self._rig.faults:
            if len(present | {fault}) <= scope.most_faults:
                yield Event("repair" if fault in hut.faults else "fault", fault)
        if scope.block_turns and state.trains.departing:
            yield Event("turn the block")
        if scope.lamp_test:
            yield Event("press", "lamp test")
        if scope.restarts:
            yield from _RESTARTS

    def step(self, state: State, event: Event) -> State:
        if event not in _RESTARTS:
            return self._step(state, event)
        fields = state.fields  # a restart depends on what is stored, and on the age of the equipment's warning
        key = (event, state.world, state.record.bib, state.record.baf, fields.stored, fields.failed, fields.warning)
        if key not in self._restarted:
            self._restarted[key] = self._step(state, event)
        return self._restarted[key]

    def _step(self, state: State, event: Event) -> State:
        control = self.control
        fields, self._world, self._trains, self._rig.record = state
        self.abstraction.thaw(fields)
        self._unheard: set[str] = set()
        self._heard = self._world.hut
        control.equipment.proofs, control._orders = self._proofs(self._heard), self._orders_now()
        # The equipment's warning is as old as the controller's, unless a loss of power ended it.
        self._warned_s = (self._heard.warning and control.sequence.warning_since_s) or NOW_S
        if event in _RESTARTS:
            self._restart(event, fields)
        else:
            self._happen(event)
            self._settle()
        fields = Frozen._make([self._shared.setdefault(each, each) for each in self.abstraction.freeze(control)])
        return State(fields, self._world, self._trains, self._rig.record)

    def _happen(self, event: Event) -> None:
        (verb, subject), (hut, occupied, orders) = event, self._world
        match verb:
            case "expire":
                self._expire(subject)
            case "press" | "release":
                self._rig.command(subject, verb == "press")
            case "turn the block":
                self._trains = trains.distrust(self._trains)
                for track in self.control.tracks:
                    track.block_turned(track.name)
            case "occupy a route again":
                self._count_occupation()
            case "occupy" | "free":
                occupied ^= {subject}
            case "order" | "withdraw":
                orders ^= {subject}
            case "fault" | "repair":
                hut = hut._replace(faults=hut.faults ^ {subject})
                hut = self._obey(hut, None) if subject in ("no power", "outputs lost") else hut
            case "panel":
                hut = hut._replace(panel=subject)
            case _:
                hut = world.move_booms(self._parts, hut, event)
        self._world = World(hut, occupied, orders)

    def _expire(self, timer: str) -> None:
        self._rig.expire(timer)
        if timer.startswith("departure in"):
            self._trains = trains.distrust(self._trains, tuple(timer.split()[2:]))
        self._warned_s = min(self._warned_s, self.control.sequence.warning_since_s or NOW_S)

    def _count_occupation(self) -> None:
        """If the interlocking is silent, it may come back with any count, so also with the one that it had."""
        self._rig.record = referee.new_occupation(self._rig.record)
        if (orders := self.control._orders) is not None:
            self.control.hear_orders(world.orders(self._world.orders, occupations=1))
            self.control._orders = orders

    def _restart(self, event: Event, fields: Frozen) -> None:
        fields, self._rig.record = self._rig.restart(fields, self._rig.record, torn=event.verb.startswith("lose"))
        self.abstraction.thaw(fields)
        self.control.equipment.proofs = self.control._orders = None
        self._trains = Trains(silent=self._sections)
        self._unheard = set(_INPUTS)
        for name in ("", *event.subject.split()):
            self._unheard.discard(name)
            self._settle()

    def _orders_now(self) -> crossing_pb2.CrossingOrders | None:
        silent = "orders" in self._unheard or "interlocking silent" in self._world.hut.faults
        return None if silent else self._orders(self._world.orders)

    def _settle(self) -> None:
        """The controller hears and decides, and the equipment obeys, until neither has more to say."""
        control, hut = self.control, self._world.hut
        silent = "sections" in self._unheard or "concentrator silent" in hut.faults
        seen = (frozenset(), self._sections) if silent else (self._world.occupied, frozenset())
        if seen != self._trains[:2]:
            self._trains = self._report(self._trains, *seen)
            control.hear_sections({} if silent else self._occupancies(seen[0]), NOW_S)
        if (orders := self._orders_now()) is not control._orders:
            control.hear_orders(orders)
        for _ in range(_MOST_ROUNDS):
            before, hut = hut, self._obey(hut, self._decide(hut))
            if hut == before:
                self._world = self._world._replace(hut=hut)
                return
            self._warned_s = self._warned_s if hut.warning else NOW_S
        raise ViolationError("settling", "the outputs and the proofs keep changing each other")

    def _decide(self, hut: Hut) -> Drive | None:
        proofs = None if "proofs" in self._unheard else self._proofs(hut)
        if proofs is not self.control.equipment.proofs:
            self._rig.hear_proofs(proofs, self._warned_s)
        orders = self._rig.assumed_orders if self._orders_now() is None else self._world.orders
        proved = Proved() if proofs is None else self._proved(hut)
        near = bool(self._trains.occupied or self._trains.silent)
        approaches = self._approaches(self._trains)
        runs_s = [
            each.site.runs_s[name] for each in self.control.tracks for name in approaches & each.site.runs_s.keys()
        ]
        return self._rig.decide(Told(approaches, orders, proved, near, min(runs_s, default=0.0)))
