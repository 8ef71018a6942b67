"""Draws a timing chart. Shapes and words tell the states apart, so that it can be printed without colour."""

from collections.abc import Iterator
from datetime import datetime, tzinfo

from pasaj.supervision.playback.incident import Incident, Stretch
from pasaj.supervision.playback.markup import Tag
from pasaj.supervision.queries.period import Period
from pasaj.supervision.view.texts import Text

_WIDTH, _RIGHT, _TOP, _LANE, _BAR = 1040, 26, 20, 18, 13
_LETTER = 5.7  # about the width of one, in the chart's units
_STEPS_S = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600)
_MOST_TICKS = 13
_HEIGHTS = {"part": 0.8 * _BAR, "green": 0.8 * _BAR}
_COMMANDS = Text("Commands", "Comenzi")


def seconds(value_s: float) -> Text:
    return Text(f"{value_s:.1f} s", f"{value_s:.1f} s".replace(".", ","))


def hatching() -> Tag:
    """Once in a page."""
    lines = Tag("rect", width=5, height=5), Tag("path", d="M1 0V5")
    pattern = Tag(
        "pattern", lines, id="hatch", width=5, height=5, patternUnits="userSpaceOnUse", patternTransform="rotate(45)"
    )
    return Tag("svg.patterns", pattern, aria_hidden="true")


class Chart:
    """Of an incident's period, or a part of it."""

    def __init__(self, incident: Incident, shown: Period, zone: tzinfo) -> None:
        self._incident, self._shown, self._zone = incident, shown, zone
        longest = max(len(text) for name in incident.lanes for text in name)
        self._left = min(_WIDTH // 3, round(12 + longest * _LETTER))
        self._bottom = _TOP + _LANE * (len(incident.lanes) + 1)

    def drawn(self, title: Text) -> Tag:
        rows = [(name, list(self._stretches(lane))) for name, lane in self._incident.lanes.items()]
        rows.append((_COMMANDS, list(self._commands())))
        lanes = [
            Tag("g.lane", Tag("text.name", name, x=self._left - 6, y=-3), shapes, transform=f"translate(0 {y})")
            for (name, shapes), y in zip(rows, range(_TOP + _LANE, self._bottom + 1, _LANE), strict=True)
        ]
        size = f"0 0 {_WIDTH} {self._bottom + 18}"
        return Tag("svg.chart", list(self._axis()), lanes, viewBox=size, role="img", aria_label=title)

    def _x(self, time: datetime) -> float:
        start, end = self._shown
        share = max(0, min(1, (time - start) / (end - start)))
        return round(self._left + share * (_WIDTH - _RIGHT - self._left), 1)

    def _axis(self) -> Iterator[Tag]:
        start_s, end_s = (each.timestamp() for each in self._shown)
        step_s = next(each for each in _STEPS_S if (end_s - start_s) / each <= _MOST_TICKS)
        for tick_s in range(int(-(-start_s // step_s)) * step_s, int(end_s) + 1, step_s):
            time = datetime.fromtimestamp(tick_s, self._zone)
            yield Tag("path.grid", d=f"M{self._x(time)} {_TOP - 4}V{self._bottom + 4}")
            yield from (Tag("text", f"{time:%H:%M:%S}", x=self._x(time), y=y) for y in (_TOP - 7, self._bottom + 15))
        for passage in self._incident.passages:
            if self._shown.start <= passage.time <= self._shown.end:
                yield Tag("path.arrival", d=f"M{self._x(passage.time)} {_TOP - 4}V{self._bottom + 4}")

    def _stretches(self, lane: list[Stretch]) -> Iterator[Tag]:
        shapes = ["unknown", *(each.look.shape for each in lane), "unknown"]  # beyond the period, too
        for index, (start, end, (shape, word)) in enumerate(lane):
            if end <= self._shown.start or self._shown.end <= start:
                continue
            left = self._x(start)
            right, height = max(self._x(end), left + 0.8), _HEIGHTS.get(shape, _BAR)  # the briefest is still seen
            if shape == "off":
                yield Tag("path.off", d=f"M{left} 0H{right}")
                continue
            tops = (0 if shape == "rising" else -height), (0 if shape == "falling" else -height)
            whole = "unknown" not in shapes[index : index + 3]  # or its length is not known
            length = seconds((end - start).total_seconds())
            labels = [Text("{} {}", "{} {}").of(word, length), length] if whole else [word]
            yield Tag(f"path.{shape}", Tag("title", labels[0]), d=f"M{left} 0V{tops[0]}L{right} {tops[1]}V0Z")
            if label := next((each for each in labels if max(map(len, each)) * _LETTER <= right - left), None):
                yield Tag(f"text.{shape}", label, x=round((left + right) / 2, 1), y=-2.5)

    def _commands(self) -> Iterator[Tag]:
        """A mark for each that a person sent, and its name where there is room."""
        yield Tag("path.off", d=f"M{self._left} 0H{_WIDTH - _RIGHT}")
        free = 0.0
        for event in self._incident.events:
            if (event.kind, event.value) == ("command", "sent") and self._shown.start <= event.time <= self._shown.end:
                x = self._x(event.time)
                yield Tag("path.on", Tag("title", Text(event.text, event.text_ro)), d=f"M{x} 0l-4 -10h8z")
                if x >= free:
                    name = event.text_ro.partition(",")[0]
                    yield Tag("text.command", Text(event.name, name), x=x + 6, y=-3)
                    free = x + 10 + max(len(event.name), len(name)) * _LETTER
