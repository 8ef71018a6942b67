"""Which changes of the picture are events."""

from collections.abc import Iterator

from pasaj.supervision.view.events import Happening, Kind
from pasaj.supervision.view.picture import Thing, Trains
from pasaj.supervision.view.stations import Gone
from pasaj.supervision.view.status import Block, Crossing, Fault, Node, Point, Route, Section, Signal, Station

Facts = dict[str, tuple[str, str]]  # by name: the value, and how to say it

_STARTS_AS = ("unknown", "silent", "no", "none", "0")  # not worth an event when it is the first thing known
_OPENING = {
    "none": "No opening is asked for",
    "awaiting_signals": "Opening waits for the signals",
    "counting": "Opening count started",
    "granted": "Opening granted",
    "unknown": "Opening unknown",
}
_STAGES = {
    "waiting": "Route locked",
    "clear": "Signal cleared",
    "at_stop": "Signal stays at stop",
    "in_use": "A train has entered the route",
    "arrived": "The train has arrived",
    "releasing": "Route being released",
    "released": "Route released",
    "unknown": "Route unknown",
}


class Changes:
    def __init__(self) -> None:
        self._values: dict[tuple[Kind, str, str], str] = {}
        self._raised: dict[tuple[type, str, Kind], list[Fault]] = {}

    def of(self, thing: Thing) -> Iterator[Happening]:
        if isinstance(thing, Trains):  # their movements are the sections' events
            return
        kind, subject, facts = _facts(thing)
        for name, (value, text) in facts.items():
            before = self._values.get((kind, subject, name))
            if value != before and (before is not None or value not in _STARTS_AS):
                self._values[kind, subject, name] = value
                yield Happening(kind=kind, subject=subject, name=name, value=value, text=text)
        if isinstance(thing, Crossing):
            yield from self._faults(thing, "fault", thing.faults, known=thing.supply is not None)
            yield from self._faults(thing, "alarm", thing.alarms, known=thing.warning is not None)
        elif isinstance(thing, Section):
            yield from self._faults(thing, "fault", thing.faults, known=thing.state != "unknown")
        elif isinstance(thing, Gone) and thing.stage == "released":
            for name in ("overlap", "fully_locked"):
                self._values.pop(("route", thing.id, name), None)

    def _faults(self, thing: Crossing | Section, kind: Kind, now: list[Fault], *, known: bool) -> Iterator[Happening]:
        """A fault that is merely out of sight has not cleared."""
        before = self._raised.get((type(thing), thing.id, kind), [])
        gone = [fault for fault in before if fault not in now]
        cleared = [fault for fault in gone if known or fault.kind.endswith("_silent")]
        self._raised[type(thing), thing.id, kind] = now + [fault for fault in gone if fault not in cleared]
        for value, faults in ("cleared", cleared), ("raised", [fault for fault in now if fault not in before]):
            for fault in faults:
                text = f"{value.capitalize()}: {fault.text}{f' ({fault.part})' if fault.part else ''}"
                yield Happening(
                    kind=kind, subject=thing.id, name=fault.kind, value=value, text=text, severity=fault.severity
                )


def _facts(
    thing: Crossing | Section | Signal | Block | Route | Gone | Point | Station | Node,
) -> tuple[Kind, str, Facts]:
    match thing:
        case Crossing():
            return "crossing", thing.id, _crossing_facts(thing)
        case Section():
            return "section", thing.id, {"state": (thing.state, f"Section {thing.state}")}
        case Signal():
            speed = f"{thing.speed_kmh:g} km/h" if thing.speed_kmh else "none"
            aspect = thing.aspect, f"Aspect {thing.aspect}"
            return "signal", thing.id, {"aspect": aspect, "speed": (speed, f"Speed indication: {speed}")}
        case Block():
            return "block", thing.id, {"direction": (thing.direction, f"Block direction {thing.direction}")}
        case Route() | Gone():
            return "route", thing.id, _route_facts(thing)
        case Point():
            lie = "moving" if thing.moving else "not proved" if thing.abnormal else thing.lie
            locked = _flag(thing.locked, "Point", "locked", "unlocked")
            return "point", thing.id, {"lie": (lie.replace(" ", "_"), f"Point {lie}"), "locked": locked}
        case Station():
            count = "unknown" if thing.forced_releases is None else str(thing.forced_releases)
            return "station", thing.id, {"forced_releases": (count, f"Forced releases: {count}")}
        case Node():
            facts: Facts = {"state": (thing.state, f"Node {thing.state}")}
            if thing.links:
                names = ", ".join(thing.links.mismatched) or "none"
                facts["mismatched"] = names, f"Nodes heard with another line file: {names}"
            return "node", thing.id, facts


def _route_facts(route: Route | Gone) -> Facts:
    if isinstance(route, Gone):
        return {"stage": (route.stage, _STAGES[route.stage])}
    why = [cause.text for cause in route.stopped_by if cause.kind != route.stage]
    return {
        "stage": (route.stage, ". ".join([_STAGES[route.stage], *why])),
        "overlap": (route.overlap or "none", f"Overlap {route.overlap}"),
        "fully_locked": _flag(route.fully_locked, "Route", "fully locked", "no longer fully locked"),
    }


def _crossing_facts(crossing: Crossing) -> Facts:
    opening = "unknown" if crossing.warning is None else crossing.opening.state if crossing.opening else "none"
    facts = {
        "warning": _flag(crossing.warning, "Warning", "on", "off"),
        "secured": ("yes", "Secured") if crossing.secured else ("no", "No longer secured"),
        "opening": (opening, _OPENING[opening]),
        "panel": _flag(crossing.panel.key_turned if crossing.panel else None, "Local panel", "in use", "not in use"),
        "bdb": _flag(crossing.bdb, "BDB", "in force", "ended"),
    }
    for name, latched in ("bib", crossing.bib), ("baf", crossing.baf), ("bis", crossing.bis):
        facts[name] = _flag(latched, name.upper(), "latched", "not latched")
    for pair, booms in ("entry", crossing.entry_booms), ("exit", crossing.exit_booms):
        if booms:
            facts[f"{pair}_booms"] = booms, f"{pair.capitalize()} booms {booms}"
    for lamp in (approach.fault_signal for approach in crossing.approaches if approach.fault_signal):
        facts[f"fault_signal:{lamp.id}"] = _flag(lamp.lit, f"Fault signal {lamp.id}", "lit", "dark")
    return facts


def _flag(value: bool | None, what: str, yes: str, no: str) -> tuple[str, str]:
    if value is None:
        return "unknown", f"{what} unknown"
    return ("yes", f"{what} {yes}") if value else ("no", f"{what} {no}")
