"""One run up to a crossing as SVG: to scale, with the train going from left to right."""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby, pairwise
from typing import NamedTuple

from pasaj.design.profile import Point
from pasaj.design.row import Row
from pasaj.report.runs import run_name
from pasaj.report.words import Language

_WIDTH, _HEIGHT, _LEFT, _RIGHT = 1040.0, 252, 44.0, 30.0
_LETTER, _GAP = 7.8, 10.0  # the room that a label takes, even in DejaVu Sans, where a machine lacks Arial
_MARK_Y, _TRACK_Y, _SECTION_Y, _MEASURE_Y, _TOP_SPEED_Y, _STANDING_Y = 44, 70, 99, 124, 180, 244


class _Mark(NamedTuple):
    at_m: float
    name: str
    symbol: str  # a class of the page's style


class _Scale(NamedTuple):
    start_m: float
    end_m: float
    width: float

    def x(self, at_m: float) -> float:
        share = (min(max(at_m, self.start_m), self.end_m) - self.start_m) / (self.end_m - self.start_m)
        return round(_LEFT + share * (self.width - _LEFT - _RIGHT), 1)


def drawing(row: Row, language: Language) -> str:
    trigger_m, road_m = row.extents[0].start_m, row.target.road_m
    margin_m = (road_m - trigger_m) * 0.05
    start_m = max(row.way.start_m, trigger_m - margin_m)
    end_m = road_m + row.target.crossing.width_m + margin_m / 2
    marks = sorted(_marks(row, language), key=lambda mark: mark.at_m)
    names = {at_m: " · ".join(mark.name for mark in there) for at_m, there in groupby(marks, lambda mark: mark.at_m)}
    labels = [(name, language.post(row.way.flip(at_m))) for at_m, name in names.items()]
    room = [_room(*label) for label in labels]
    scale = _Scale(start_m, end_m, max(_WIDTH, sum(room), sum(map(_room, row.sections))))
    parts = [*_speeds(row, scale, language), *_track(row, scale), *_measures(row, scale, language)]
    heads_last = sorted(marks, key=lambda mark: mark.symbol not in ("etcs", "trigger"))
    parts += [_symbol(scale.x(mark.at_m), mark.symbol) for mark in heads_last]
    places = [scale.x(at_m) for at_m in names]
    for (name, post), x, label_x in zip(labels, places, _spread(places, room, scale.width), strict=True):
        parts += [_text(label_x, 11, name, "name"), _text(label_x, 24, post)]
        parts.append(_path(f"M{label_x} 28L{x} {_MARK_Y}", "leader"))
    name = escape(run_name(row, language))
    return f'<svg viewBox="0 0 {scale.width:g} {_HEIGHT}" role="img" aria-label="{name}">{"".join(parts)}</svg>'


def _marks(row: Row, language: Language) -> Iterator[_Mark]:
    target, trigger_m = row.target, row.extents[0].start_m
    yield _Mark(trigger_m, language.say("trigger"), "trigger")
    yield _Mark(target.road_m, target.crossing.id, "road")
    for post in (post for post in row.way.posts if trigger_m <= post.at_m <= target.road_m):
        yield _Mark(post.at_m, post.signal.id, "guard" if post in row.guards else "signal")
    if target.road.stretch is not None and target.serving is None:
        yield _Mark(target.stop_m, language.say("fault signal"), "fault")
    if row.inductor_m is not None:
        yield _Mark(row.way.flip(row.inductor_m), language.say("inductor"), "inductor")
    if row.etcs is not None:
        places_m = (row.way.flip(row.etcs.point_a_m), row.way.flip(row.etcs.point_b_m), target.stop_m)
        yield from (_Mark(at_m, name, "etcs") for at_m, name in zip(places_m, "ABC", strict=True))


def _symbol(x: float, kind: str) -> str:
    if kind == "road":
        return _path(f"M{x} {_MARK_Y}h5V{_TRACK_Y + 10}h-5z", kind)
    stem = _path(f"M{x} {_MARK_Y}V{_TRACK_Y}", "etcs" if kind == "etcs" else "stem")
    shapes = {
        "trigger": f"M{x} {_TRACK_Y - 14}l8 4l-8 4z",
        "inductor": f"M{x - 6} {_TRACK_Y - 10}h12v6h-12z",
        "fault": f"M{x} {_MARK_Y}l5 5l-5 5l-5-5z",
        **dict.fromkeys(("signal", "guard"), f"M{x} {_MARK_Y}a5 5 0 0 1 0 10a5 5 0 0 1 0-10"),
    }
    return stem + (_path(shapes[kind], kind) if kind in shapes else "")


def _track(row: Row, scale: _Scale) -> Iterator[str]:
    yield _path(f"M{_LEFT} {_TRACK_Y}H{scale.x(scale.end_m)}", "track")
    yield _path(f"M{scale.x(row.extents[0].start_m)} {_TRACK_Y}H{scale.x(row.target.road_m)}", "warning")
    for at_m in (*(extent.start_m for extent in row.extents), row.extents[-1].end_m):
        if at_m <= scale.end_m:
            yield _path(f"M{scale.x(at_m)} {_TRACK_Y - 5}v10", "joint")
    middles = [(scale.x(extent.start_m) + scale.x(extent.end_m)) / 2 for extent in row.extents]
    spread = _spread(middles, [_room(name) for name in row.sections], scale.width)
    for name, x, label_x in zip(row.sections, middles, spread, strict=True):
        yield _path(f"M{x:.1f} {_TRACK_Y + 4}L{label_x} {_SECTION_Y - 11}", "leader") + _text(label_x, _SECTION_Y, name)


def _measures(row: Row, scale: _Scale, language: Language) -> Iterator[str]:
    stop_m, number = row.target.stop_m, language.number
    warning = f"{number(row.warning_distance_m)} m, {number(row.warning_time_s)} s"
    spans = [(row.warning_distance_m, row.target.road_m, warning)]
    for name, length_m in (("DFu", row.dfu_m), ("DFs", row.etcs.dfs_m if row.etcs else None)):
        spans += [(length_m, stop_m, f"{name} {number(length_m)} m")] if length_m else []
    for index, (length_m, end_m, text) in enumerate(spans):
        left, right, y = scale.x(end_m - length_m), scale.x(end_m), _MEASURE_Y + 18 * index
        yield _path(f"M{left} {y - 3}v6m0-3H{right}m0-3v6", "measure")
        fits = right - left > _room(text)
        yield _text((left + right) / 2, y - 4, text) if fits else _text(right, y - 5, text, "end")


def _speeds(row: Row, scale: _Scale, language: Language) -> Iterator[str]:
    trigger_m, road_m = row.extents[0].start_m, row.target.road_m
    curves = {system: run.between(trigger_m, road_m) for system, run in row.way.runs.items()}
    levels = sorted({0.0, *(point.mps for curve in curves.values() for point in curve)}, reverse=True)

    def y(mps: float) -> float:
        return round(_STANDING_Y - mps / levels[0] * (_STANDING_Y - _TOP_SPEED_Y), 1)

    yield _text(_LEFT - 6, _TOP_SPEED_Y - 11, "km/h", "end")
    held = {a.mps for curve in curves.values() for a, b in pairwise(curve) if abs(a.mps - b.mps) < 1e-6}
    labelled: list[float] = []
    for mps in (levels[0], 0.0, *sorted(held)):
        if all(abs(y(mps) - other) >= 14 for other in labelled):
            labelled.append(y(mps))
            yield _path(f"M{_LEFT} {y(mps)}H{scale.x(scale.end_m)}", "grid")
            yield _text(_LEFT - 6, y(mps) + 4, language.number(mps * 3.6), "end")
    yield from (_path(f"M{scale.x(at_m)} {_TOP_SPEED_Y}V{_STANDING_Y}", "grid") for at_m in (trigger_m, road_m))
    for system, curve in sorted(curves.items(), reverse=True):
        points = (point for a, b in pairwise(curve) for point in _sampled(a, b))
        yield _path("M" + "L".join(f"{scale.x(at_m)} {y(mps)}" for at_m, mps in points), f"speed {system}")


def _sampled(a: Point, b: Point) -> Iterator[Point]:
    """Under constant acceleration, the square of the speed is linear in the distance."""
    steps = 1 if abs(a.mps - b.mps) < 1e-6 else 12
    for share in (step / steps for step in range(steps + 1)):
        yield Point(a.at_m + share * (b.at_m - a.at_m), ((1 - share) * a.mps**2 + share * b.mps**2) ** 0.5)


def _room(*lines: str) -> float:
    return (
        max(sum(1.6 if letter in "MWmw@%" else 1.15 if letter.isupper() else 1 for letter in line) for line in lines)
        * _LETTER
        + _GAP
    )


def _spread(wanted: Sequence[float], rooms: Sequence[float], width: float) -> list[float]:
    """Centres for labels in one line, in their order and near where they are wanted. So no two leaders cross."""
    places, edge = [], 0.0
    for x, room in zip(wanted, rooms, strict=True):
        places.append(max(x, edge + room / 2))
        edge = places[-1] + room / 2
    edge = width
    for index in reversed(range(len(places))):
        places[index] = min(places[index], edge - rooms[index] / 2)
        edge = places[index] - rooms[index] / 2
    return [round(place, 1) for place in places]


def _path(steps: str, style: str) -> str:
    return f'<path class="{style}" d="{steps}"/>'


def _text(x: float, y: float, text: str, style: str = "label") -> str:
    return f'<text class="{style}" x="{x:.1f}" y="{y:.1f}">{escape(text)}</text>'
