"""The lanes of a timing chart, and what each shows of the picture."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from pasaj.supervision.playback.past import Past
from pasaj.supervision.playback.scope import Scope
from pasaj.supervision.view import event_texts as say
from pasaj.supervision.view.status import Crossing
from pasaj.supervision.view.texts import Text

Shape = Literal["off", "on", "red", "part", "green", "rising", "falling", "unknown"]


class Look(NamedTuple):
    shape: Shape
    word: Text


UNKNOWN = Look("unknown", Text("unknown", "necunoscut"))
_OFF = Look("off", Text("", ""))
_LIT = Text("lit", "aprinse")
_SOME_LIT = Look("part", Text("some lit", "parțial aprinse"))
_SECTION = {"free": _OFF, "occupied": Look("red", Text("occupied", "ocupată"))}
_BOOMS = {
    "up": _OFF,
    "lowering": Look("rising", Text("lowering", "coboară")),
    "down": Look("on", Text("down", "coborâte")),
    "raising": Look("falling", Text("raising", "se ridică")),
}
_ASPECT = {
    "stop": Look("red", Text("stop", "oprire")),
    "caution": Look("part", Text("caution", "galben")),
    "clear": Look("green", Text("clear", "liber")),
    "shunt": Look("part", Text("shunt", "manevră")),
}
_SEVERITY = {"none": _OFF, "minor": Look("part", Text("minor", "minor")), "major": Look("red", Text("major", "major"))}
_IN_FORCE = Look("on", Text("in force", "în vigoare"))

WARNING = Text("Warning", "Avertizare")
_LAMPS = {"red": Text("Red lights", "Lumini roșii"), "white": Text("White lights", "Lumini albe")}
_LATCHES = {name: Text(name.upper(), name.upper()) for name in ("bib", "bdb", "baf")}
_PANEL = Text("Local panel", "Panou local")
SELDOM = (*_LATCHES.values(), _PANEL)  # left out of a chart unless they come on


def looks(past: Past, scope: Scope) -> Iterator[tuple[Text, Look]]:
    """Each lane's name, with what it shows now."""
    picture, crossing = past.picture, past.picture.crossings[scope.crossing.id]
    missing = [node for node in past.unrecorded if node in scope.nodes]
    vouched = crossing.warning is not None and crossing.bis is not None  # by the controller and the interlocking
    for name in scope.sections:
        road = name in scope.at_road
        label = Text("Section {} (road)", "Secțiunea {} (drum)") if road else Text("Section {}", "Secțiunea {}")
        yield label.of(name), _SECTION.get(picture.sections[name].state, UNKNOWN)
    yield WARNING, _flag(crossing.warning, Look("on", Text("on", "pornită")))
    yield from _equipment(crossing)
    yield (
        Text("Secured", "Asigurată"),
        _flag(crossing.secured if vouched else None, Look("on", Text("secured", "asigurată"))),
    )
    for lamp in (each.fault_signal for each in crossing.approaches if each.fault_signal):
        yield Text("Fault signal {}", "Semnal avarie {}").of(lamp.id), _flag(lamp.lit, _ASPECT["stop"])
    for name in scope.signals:
        yield Text("Signal {}", "Semnalul {}").of(name), _ASPECT.get(picture.signals[name].aspect, UNKNOWN)
    yield Text("Fault", "Deranjament"), _SEVERITY[crossing.severity] if vouched else UNKNOWN
    for name, label in _LATCHES.items():
        yield label, _flag(getattr(crossing, name), _IN_FORCE)
    yield _PANEL, _flag(crossing.panel.key_turned if crossing.panel else None, _IN_FORCE)
    nodes = ", ".join(missing)
    yield Text("Gaps in the record", "Lipsuri în înregistrare"), Look("unknown", Text(nodes, nodes)) if nodes else _OFF


def _equipment(crossing: Crossing) -> Iterator[tuple[Text, Look]]:
    for role, label in _LAMPS.items():
        lit = {lamp.lit for lamp in crossing.lamps if lamp.role == role}
        look = Look("red" if role == "red" else "green", _LIT)
        yield label, UNKNOWN if None in lit else _SOME_LIT if len(lit) > 1 else _flag(True in lit, look)
    yield Text("Road bell", "Sonerie rutieră"), _flag(crossing.road_bell, Look("on", Text("rings", "sună")))
    for pair, booms in ("entry", crossing.entry_booms), ("exit", crossing.exit_booms):
        if booms:
            yield say.PAIRS[pair], _BOOMS.get(booms, UNKNOWN)


def _flag(value: bool | None, look: Look) -> Look:
    return UNKNOWN if value is None else look if value else _OFF
