"""The real CrossingControl under all events together. In each step every input is chosen anew."""

from typing import Any, NamedTuple

from evidence.explore import referee, world
from evidence.explore.abstraction import NOW_S, Frozen
from evidence.explore.free_track import FreeTrack
from evidence.explore.order import ORDER
from evidence.explore.referee import Proved, Record, Told
from evidence.explore.rig import Rig
from evidence.explore.scopes import Scope
from evidence.explore.world import Hut
from evidence.symbolic.bits import AnyOf, OneOf
from pasaj.v1 import equipment_pb2

_TIMERS = ("warning", "entry booms down", "exit booms down", "opening wait", "next train", "lamp test")
_SILENT = "interlocking silent"


class Inputs(NamedTuple):
    restart: Any
    built: Any  # what the line file says from this restart on
    expired: Any
    faults: Any
    booms: Any
    let_go: Any  # by equipment that is on its own
    warned_s: Any  # when the equipment says that its warning began
    quiet: Any  # no frame of proofs comes unless it has news of the booms or the warning
    panel: Any
    orders: Any
    again: Any  # a route is occupied again
    tracks: Any
    command: Any


class State(NamedTuple):
    fields: Frozen
    record: Record
    hut: Hut  # what it was last told
    heard: frozenset[str]  # of the booms and the warning, if the equipment was on its own
    orders: frozenset[str]
    built: frozenset[str]


class WholeSystem:
    order: tuple[str, ...] = ORDER

    def __init__(self, kind: str, scope: Scope) -> None:
        self._rig = rig = Rig(kind, scope, with_tracking=False)
        control, pairs = rig.control, rig.parts.pairs
        self._tracks = [FreeTrack(*each) for each in zip(control.tracks, rig.parts.tracks, strict=True)]
        for signals in control.signals:
            vars(signals)["track"] = self._tracks[control.tracks.index(signals.track)]
        vars(control)["tracks"] = self._tracks
        either = [False, True]
        commands = [f"{verb} {button}" for button in scope.buttons for verb in ("press", "release")]
        self.inputs = Inputs(
            restart=OneOf(["", *("with its latches", "with torn latches") * scope.restarts]),
            built=AnyOf(["depends on routes", "filament lamps"]),
            expired=AnyOf(_TIMERS),
            faults=AnyOf(fault for fault in rig.faults if fault != "concentrator silent"),
            booms=tuple(OneOf([world.UP, world.BETWEEN, world.DOWN]) for _ in pairs),
            let_go=AnyOf(pairs),
            warned_s=OneOf(rig.abstraction.warning.times_s),
            quiet=OneOf(either),
            panel=OneOf(scope.panel or ["off"]),
            orders=AnyOf(scope.orders),
            again=OneOf(either),
            tracks=tuple(track.choices for track in self._tracks),
            command=OneOf(
                ["", *(each for each in commands if each != "release BDB"), *["press lamp test"] * scope.lamp_test]
            ),
        )
        self._rest = Hut((world.UP,) * len(pairs), (True,) * len(pairs))
        fields, record = rig.restart(rig.first, Record(), torn=False)
        built = frozenset(["depends on routes"] * scope.depends_on_routes)
        self.start = State(fields, record, self._rest, frozenset(), frozenset([_SILENT]), built)

    def step(self, state: State, inputs: Inputs) -> State:
        rig, control = self._rig, self._rig.control
        if inputs.restart:
            fields, record = rig.restart(state.fields, state.record, inputs.restart == "with torn latches")
            state = State(fields, record, state.hut, frozenset(), frozenset([_SILENT]), inputs.built)
        rig.abstraction.thaw(state.fields)
        rig.record, parts = state.record, rig.parts._replace(filament="filament lamps" in state.built)
        control._depends_on_routes = "depends on routes" in state.built  # the invented line has no station
        control.equipment.lamps._filament = control.equipment.fault_signals._filament = parts.filament
        for timer in [name for name, _, _, _ in rig.abstraction.timers()]:
            if any(timer.endswith(each) for each in inputs.expired):
                rig.expire(timer)

        hut = self._hut(state.hut, inputs)
        proofs = world.proofs(parts, hut)
        heard = _news(proofs)
        if inputs.quiet and heard and heard == state.heard:  # in any other case, hearing the same again changes nothing
            control.equipment.sense(proofs)
        else:
            rig.hear_proofs(proofs, inputs.warned_s)
        orders = frozenset([_SILENT]) if _SILENT in inputs.faults else inputs.orders
        told = self._tell(state, inputs, orders, Proved.of(parts, proofs, hut.panel))
        if inputs.command:
            verb, _, button = inputs.command.partition(" ")
            rig.command(button, verb == "press")
        hut = world.obey(parts, hut, rig.decide(told))
        hut = hut._replace(booms=self._rest.booms, panel="off", faults=frozenset())
        fields = rig.abstraction.freeze(control)._replace(lit=rig.first.lit)  # each step finds that anew
        return State(fields, rig.record, hut, heard, orders, state.built)

    def _hut(self, hut: Hut, inputs: Inputs) -> Hut:
        parts, hut = self._rig.parts, hut._replace(booms=inputs.booms, panel=inputs.panel, faults=inputs.faults)
        if hut.faults & {"no power", "outputs lost"}:
            hut = world.obey(parts, hut, None)
        gone = inputs.let_go & {event.subject for event in world.boom_events(parts, hut) if event.verb == "let go"}
        held_up = [held and name not in gone for name, held in zip(parts.pairs, hut.held_up, strict=True)]
        return hut._replace(held_up=tuple(held_up))

    def _tell(self, state: State, inputs: Inputs, orders: frozenset[str], proved: Proved) -> Told:
        """The controller hears its orders and its sections, and the referee notes them."""
        rig, control = self._rig, self._rig.control
        control._orders = None if _SILENT in state.orders else world.orders(state.orders)
        if _SILENT not in orders & state.orders:
            control.hear_orders(None if _SILENT in orders else world.orders(orders, 1 if inputs.again else 0))
        if _SILENT in orders:
            orders = rig.assumed_orders
        for track, answers in zip(self._tracks, inputs.tracks, strict=True):
            track.prepare(answers, rig.record.demands)
        control.hear_sections({}, NOW_S)
        approaches = frozenset(name for each in inputs.tracks for name in each.approaches)
        near = any(each.approaches or each.near for each in inputs.tracks)
        run_s = min([each.run_s or 0.0 for each in inputs.tracks if each.approaches], default=0.0)
        told = Told(approaches, orders, proved, near, run_s, any("a demand" in each.whims for each in inputs.tracks))
        if (inputs.again and "activate" in orders) or any(each.another for each in inputs.tracks):
            rig.record = referee.new_occupation(rig.record)
        rig.record = referee.note(rig.record, told)
        return told


def _news(proofs: equipment_pb2.CrossingProofs | None) -> frozenset[str]:
    if proofs is None or not proofs.on_its_own:
        return frozenset()
    pairs = {"entry": proofs.entry_booms, "exit": proofs.exit_booms}
    flags = ("up_contact", "down_contact", "held_up")
    booms = [f"{name} {flag}" for name, proof in pairs.items() for flag in flags if getattr(proof, flag)]
    return frozenset(["on its own", *booms, *(["warning"] if proofs.HasField("warning_since_ms") else [])])
