"""Which changes of the picture are events."""

from collections.abc import Iterator

from pasaj.supervision.view import event_texts as say
from pasaj.supervision.view.events import Happening, Kind
from pasaj.supervision.view.picture import Thing, Trains
from pasaj.supervision.view.stations import Gone
from pasaj.supervision.view.status import Block, Crossing, Fault, LampTest, Node, Point, Route, Section, Signal, Station
from pasaj.supervision.view.texts import Text, sentences

Fact = tuple[str, Text, tuple[object, ...]]  # the value, how to say it, and what fills that in
Facts = dict[str, Fact]  # by name

_STARTS_AS = ("unknown", "silent", "no", "none", "0")  # not worth an event when it is the first thing known


class Changes:
    def __init__(self) -> None:
        self._values: dict[tuple[Kind, str, str], str] = {}
        self._raised: dict[tuple[type, str, Kind], list[Fault]] = {}
        self._lamp_tests: dict[str, tuple[str, str]] = {}

    def of(self, thing: Thing) -> Iterator[Happening]:
        if isinstance(thing, Trains):  # their movements are the sections' events
            return
        kind, subject, facts = _facts(thing)
        for name, (value, text, parts) in facts.items():
            before = self._values.get((kind, subject, name))
            if value != before and (before is not None or value not in _STARTS_AS):
                self._values[kind, subject, name] = value
                en, ro = text.of(*parts)
                yield Happening(kind=kind, subject=subject, name=name, value=value, text=en, text_ro=ro)
        if isinstance(thing, Crossing):
            yield from self._faults(thing, "fault", thing.faults, known=thing.supply is not None)
            yield from self._faults(thing, "alarm", thing.alarms, known=thing.warning is not None)
            if (test := thing.lamp_test) and self._lamp_tests.get(thing.id) != (test.id, test.state):
                self._lamp_tests[thing.id] = test.id, test.state
                yield _lamp_test(thing.id, test)
        elif isinstance(thing, Section):
            yield from self._faults(thing, "fault", thing.faults, known=thing.state != "unknown")
        elif isinstance(thing, Gone) and thing.stage == "released":
            for name in ("overlap", "fully_locked"):
                self._values.pop(("route", thing.id, name), None)

    def _faults(self, thing: Crossing | Section, kind: Kind, now: list[Fault], *, known: bool) -> Iterator[Happening]:
        """A fault that is merely out of sight has not cleared."""
        before = self._raised.pop((type(thing), thing.id, kind), [])
        gone = [fault for fault in before if fault not in now]
        cleared = [fault for fault in gone if known or fault.kind.endswith("_silent")]
        if raised := now + [fault for fault in gone if fault not in cleared]:
            self._raised[type(thing), thing.id, kind] = raised
        for value, faults in ("cleared", cleared), ("raised", [fault for fault in now if fault not in before]):
            for fault in faults:
                en, ro = say.FAULT[value].of(Text(fault.text, fault.text_ro).at(fault.part))
                yield Happening(
                    kind=kind,
                    subject=thing.id,
                    name=fault.kind,
                    value=value,
                    text=en,
                    text_ro=ro,
                    severity=fault.severity,
                )


def _lamp_test(crossing: str, test: LampTest) -> Happening:
    results = {"lit": test.lit, "failed": test.failed, "untested": test.untested} if test.state != "running" else {}
    lamps = [say.TESTED_LAMPS[result].of(", ".join(names)) for result, names in results.items() if names]
    en, ro = sentences([say.LAMP_TEST[test.state], *lamps])
    return Happening(
        kind="test", subject=crossing, name="lamps", value=test.state, text=en, text_ro=ro, command_id=test.id
    )


def _facts(
    thing: Crossing | Section | Signal | Block | Route | Gone | Point | Station | Node,
) -> tuple[Kind, str, Facts]:
    match thing:
        case Crossing():
            return "crossing", thing.id, _crossing_facts(thing)
        case Section():
            return "section", thing.id, {"state": _fact(thing.state, say.SECTION)}
        case Signal():
            speed = f"{thing.speed_kmh:g} km/h" if thing.speed_kmh else None
            return "signal", thing.id, {"aspect": _fact(thing.aspect, say.ASPECT), "speed": _named(speed, say.SPEED)}
        case Block():
            return "block", thing.id, {"direction": _fact(thing.direction, say.DIRECTION)}
        case Route() | Gone():
            return "route", thing.id, _route_facts(thing)
        case Point():
            lie = "moving" if thing.moving else "not_proved" if thing.abnormal else thing.lie
            return "point", thing.id, {"lie": _fact(lie, say.LIE), "locked": _flag(thing.locked, say.LOCKED)}
        case Station():
            count = say.UNKNOWN_COUNT if thing.forced_releases is None else thing.forced_releases
            value = "unknown" if thing.forced_releases is None else str(count)
            return "station", thing.id, {"forced_releases": (value, say.FORCED_RELEASES, (count,))}
        case Node():
            facts = {"state": _fact(thing.state, say.NODE)}
            if thing.links:
                facts["mismatched"] = _named(", ".join(thing.links.mismatched), say.MISMATCHED)
            return "node", thing.id, facts


def _route_facts(route: Route | Gone) -> Facts:
    if isinstance(route, Gone):
        return {"stage": _fact(route.stage, say.STAGE)}
    why = [Text(cause.text, cause.text_ro) for cause in route.stopped_by if cause.kind != route.stage]
    return {
        "stage": (route.stage, Text("{}", "{}"), (sentences([say.STAGE[route.stage], *why]),)),
        "overlap": _named(route.overlap, say.OVERLAP),
        "fully_locked": _flag(route.fully_locked, say.FULLY_LOCKED),
    }


def _crossing_facts(crossing: Crossing) -> Facts:
    opening = "unknown" if crossing.warning is None else crossing.opening.state if crossing.opening else "none"
    facts = {
        "warning": _flag(crossing.warning, say.WARNING),
        "secured": _flag(crossing.secured, say.SECURED),
        "opening": _fact(opening, say.OPENING),
        "panel": _flag(crossing.panel.key_turned if crossing.panel else None, say.PANEL),
        "bdb": _flag(crossing.bdb, say.BDB),
    }
    for name, latched in ("bib", crossing.bib), ("baf", crossing.baf), ("bis", crossing.bis):
        facts[name] = _flag(latched, say.LATCH, name.upper())
    for pair, booms in ("entry", crossing.entry_booms), ("exit", crossing.exit_booms):
        if booms:
            facts[f"{pair}_booms"] = _fact(booms, say.BOOMS, say.PAIRS[pair])
    for lamp in (approach.fault_signal for approach in crossing.approaches if approach.fault_signal):
        facts[f"fault_signal:{lamp.id}"] = _flag(lamp.lit, say.FAULT_SIGNAL, lamp.id)
    return facts


def _fact(value: str, words: say.Words, *parts: object) -> Fact:
    return value, words[value], parts


def _flag(value: bool | None, words: say.Words, *parts: object) -> Fact:
    return _fact("unknown" if value is None else "yes" if value else "no", words, *parts)


def _named(name: str | None, text: Text) -> Fact:
    return name or "none", text, (name or say.NONE,)
