"""What can go wrong, as scenario events that also put it right again."""

from typing import Any, NamedTuple

from pasaj.design.plan import Plan
from pasaj.line.model import Direction, Track
from pasaj.line.scenario import Event, Train

SERVICES = ("concentrator", "controller", "interlocking", "supervision")


class Piece(NamedTuple):
    """A part of a run that stays or goes as a whole."""

    entries: tuple[Event | Train, ...]
    fault: str = ""  # such as `lost_shunt S2`. Trains and commands are none


Case = tuple[Piece, ...]


def event(at_s: float, **keys: Any) -> Event:
    return Event(at=round(at_s, 3), **keys)


def train(plan: Plan, name: str, track: Track, direction: Direction, at_s: float, **keys: Any) -> Train:
    """At the line's top speed, unless `keys` say otherwise."""
    usual = {"speed_kmh": round(plan.terrain.top_mps * 3.6, 1), "length_m": 200}
    return Train(id=name, track=track.id, direction=direction, at=round(at_s, 3), **(usual | keys))


def services_of(plan: Plan) -> list[str]:
    """Those that can be stopped."""
    return [*SERVICES, *["vendor"] * bool(plan.line.vendors), *["rbc"] * bool(plan.line.rbc)]


def field_fault(name: str, target: str, at_s: float, for_s: float) -> Piece:
    events = event(at_s, fault=name, target=target), event(at_s + for_s, repair=name, target=target)
    return Piece(events, f"{name} {target}")


def outage(service: str, at_s: float, for_s: float) -> Piece:
    return Piece((event(at_s, stop=service), event(at_s + for_s, start=service)), f"stop {service}")


def frames(kind: str, target: str, at_s: float, for_s: float, **keys: float) -> Piece:
    return Piece((event(at_s, frames=kind, target=target, for_s=round(for_s, 3), **keys),), f"frames {kind} {target}")


def clock_jump(service: str, at_s: float, by_s: float) -> Piece:
    return Piece((event(at_s, clock_jump=service, by_s=by_s),), f"clock_jump {service}")


def radio_loss(name: str, at_s: float, for_s: float) -> Piece:
    return Piece((event(at_s, lose_radio=name), event(at_s + for_s, regain_radio=name)), f"lose_radio {name}")


def last_s(case: Case) -> float:
    """When everything in it has been put right."""
    entries = [entry for piece in case for entry in piece.entries]
    ends_s = (
        each.at + (each.for_s or 0) + (each.by_s or 0) for each in entries if isinstance(each, Event) and each.frames
    )
    return max([0.0, *ends_s, *(each.at for each in entries)])
