"""What surrounds the controller, written from proto/pasaj/v1/equipment.proto. It shares no code with pasaj.field."""

from collections.abc import Iterator
from typing import NamedTuple

from evidence.explore.search import Event
from pasaj.v1 import crossing_pb2, track_pb2
from pasaj.v1 import equipment_pb2 as pb

UP, BETWEEN, DOWN = range(3)
BROKEN_LAMPS = {
    "both reds": {"road1.red1", "road1.red2"},
    "one red": {"road2.red1"},
    "up fault signal": {"TN.I.up"},
    "down fault signal": {"TN.I.down"},
}
LINKS = ("concentrator silent", "interlocking silent", "proofs lost", "outputs lost", "no power")
BOOM_FAULTS = tuple(f"{pair} contacts both {how}" for pair in ("entry", "exit") for how in ("closed", "open"))
FAULTS = (*BROKEN_LAMPS, *LINKS, "battery low", "boom trailed", *BOOM_FAULTS)


class Parts(NamedTuple):
    tracks: tuple[tuple[str, ...], ...]  # the sections by rising kilometre. The road is in the middle one
    distances: frozenset[str]
    pairs: tuple[str, ...]
    lamps: tuple[str, ...]
    fault_signals: tuple[str, ...]  # for each track, up and then down
    filament: bool = False


class Hut(NamedTuple):
    """The equipment at the road."""

    booms: tuple[int, ...]
    held_up: tuple[bool, ...]
    switched_on: frozenset[str] = frozenset()
    warning: bool = False
    alone: bool = True
    panel: str = "off"
    faults: frozenset[str] = frozenset()  # of the whole world


class World(NamedTuple):
    hut: Hut
    occupied: frozenset[str] = frozenset()
    orders: frozenset[str] = frozenset()  # the flags of CrossingOrders that are true


def boom_events(parts: Parts, hut: Hut) -> Iterator[Event]:
    """A pair takes any time over a move, so a stuck boom needs no fault of its own."""
    for number, name in enumerate(parts.pairs):
        if hut.booms[number] != (UP if hut.held_up[number] else DOWN):
            yield Event("rise" if hut.held_up[number] else "fall", name)
        its_turn = number == 0 or (hut.booms[0] == DOWN and not hut.held_up[0])
        if hut.alone and hut.held_up[number] and its_turn:
            yield Event("let go", name)


def move_booms(parts: Parts, hut: Hut, event: Event) -> Hut:
    booms, held_up, number = list(hut.booms), list(hut.held_up), parts.pairs.index(event.subject)
    booms[number] += {"rise": -1, "fall": 1, "let go": 0}[event.verb]
    held_up[number] = event.verb == "rise"
    return hut._replace(booms=tuple(booms), held_up=tuple(held_up))


class Drive(NamedTuple):
    """CrossingOutputs as a hashable value."""

    warning: bool
    lamps: frozenset[str]
    dark_fault_signals: frozenset[str]
    booms_up: tuple[bool, bool]

    @classmethod
    def of(cls, outputs: pb.CrossingOutputs) -> "Drive":
        lamps, dark = frozenset([lamp.id for lamp in outputs.lamps]), frozenset(outputs.dark_fault_signals)
        return cls(outputs.warning, lamps, dark, (outputs.entry_booms_up, outputs.exit_booms_up))


def obey(parts: Parts, hut: Hut, drive: Drive | None) -> Hut:
    if "no power" in hut.faults:
        return hut._replace(held_up=(False,) * len(parts.pairs), switched_on=frozenset(), warning=False, alone=True)
    if drive is None or "outputs lost" in hut.faults:
        on = frozenset(name for name in parts.lamps + parts.fault_signals if not name.endswith("white"))
        return hut._replace(switched_on=on, warning=True, alone=True)
    told = zip(drive.booms_up, hut.held_up, strict=False)
    return hut._replace(
        held_up=tuple(up and (held or not drive.warning) for up, held in told),
        switched_on=drive.lamps | frozenset(parts.fault_signals) - drive.dark_fault_signals,
        warning=drive.warning,
        alone=False,
    )


def proofs(parts: Parts, hut: Hut) -> pb.CrossingProofs | None:
    """Its times are all 0 on the equipment's clock."""
    if hut.faults & {"proofs lost", "no power"}:
        return None
    broken = {name for fault in hut.faults for name in BROKEN_LAMPS.get(fault, ())}
    booms = {name: _boom(hut, number, name) for number, name in enumerate(parts.pairs)}
    return pb.CrossingProofs(
        on_its_own=hut.alone,
        warning_since_ms=0 if hut.warning else None,
        lamps=[_lamp(parts, hut, name, name in broken) for name in parts.lamps],
        fault_signals=[_lamp(parts, hut, name, name in broken) for name in parts.fault_signals],
        entry_booms=booms.get("entry"),
        exit_booms=booms.get("exit"),
        booms_seated="boom trailed" not in hut.faults,
        supply=pb.Supply(mains=True, rectifier=True, battery_v=12 if "battery low" in hut.faults else 27),
        panel=pb.Panel(
            key_turned=hut.panel != "off",
            close="close" in hut.panel,
            open="open" in hut.panel,
            lamp_test=hut.panel == "lamp test",
        ),
    )


def _lamp(parts: Parts, hut: Hut, name: str, broken: bool) -> pb.LampProof:
    on = name in hut.switched_on
    return pb.LampProof(id=name, switched_on=on, current=(on or parts.filament) and not broken)


def _boom(hut: Hut, number: int, name: str) -> pb.BoomProof:
    closed, opened = (f"{name} contacts both {how}" in hut.faults for how in ("closed", "open"))
    up, down = (closed or (hut.booms[number] == end and not opened) for end in (UP, DOWN))
    held_up = hut.held_up[number]
    return pb.BoomProof(up_contact=up, down_contact=down, held_up=held_up, down_since_ms=0 if down else None)


def orders(flags: frozenset[str], occupations: int = 0) -> crossing_pb2.CrossingOrders:
    return crossing_pb2.CrossingOrders(
        activate="activate" in flags,
        guarding_at_stop="guarding_at_stop" in flags,
        route_locked="route_locked" in flags,
        occupations=occupations,
    )


def occupancies(parts: Parts, occupied: frozenset[str]) -> dict[str, track_pb2.Occupancy]:
    sections = (name for track in parts.tracks for name in track)
    return {name: track_pb2.OCCUPANCY_OCCUPIED if name in occupied else track_pb2.OCCUPANCY_FREE for name in sections}
