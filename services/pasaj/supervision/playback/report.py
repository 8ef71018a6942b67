"""The incident report, as one printable page."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo

from pasaj.supervision.playback import report_texts as say
from pasaj.supervision.playback.chart import Chart, hatching, seconds
from pasaj.supervision.playback.incident import Incident
from pasaj.supervision.playback.lanes import WARNING
from pasaj.supervision.playback.markup import Content, Language, Tag, page
from pasaj.supervision.queries.answers import Passage
from pasaj.supervision.queries.period import Period
from pasaj.supervision.queries.words import OTHER_LINE_FILE
from pasaj.supervision.view.events import Event
from pasaj.supervision.view.texts import Text

_LEGIBLE = timedelta(minutes=5)  # in a longer period, each warning has a chart of its own too
_MARGIN = timedelta(seconds=20)
_MOST_DETAILS = 24


def report_page(incident: Incident, language: Language, user: str | None = None) -> str:
    zone, crossing = ZoneInfo(incident.line.time_zone), incident.crossing
    title = say.TITLE.of(f"{crossing.id} {crossing.name}".strip())
    title = say.SIMULATED_TITLE.of(title) if incident.simulated else title
    others = ", ".join(incident.other_line_files)
    body = [
        Tag("h1", title),
        Tag("p.simulated", say.SIMULATED) if incident.simulated else None,
        Tag("p.notice", OTHER_LINE_FILE.of(others)) if others else None,
        Tag("dl", [(Tag("dt", name), Tag("dd", value)) for name, value in _facts(incident, zone, user)]),
        Tag("p.notice", say.INCOMPLETE) if _incomplete(incident) else None,
        Tag("h2", say.PASSAGES),
        _table("passages", say.PASSAGE_COLUMNS, [_passage(each, zone) for each in incident.passages], say.NO_PASSAGES),
        hatching(),
        list(_charts(incident, zone)),
        Tag("h2", say.EVENTS),
        Tag("p.quiet", say.CLOCKS),
        _table("events", say.EVENT_COLUMNS, [_event(each, zone) for each in incident.events], say.NO_EVENTS),
    ]
    dated = Text("{}, {}", "{}, {}").of(title, f"{incident.period.start.astimezone(zone):%d.%m.%Y %H.%M}")
    return page(dated, Tag("div.of-simulation" if incident.simulated else "div", body), language)


def refusal_page(cause: Text, language: Language) -> str:
    return page(say.REFUSED, [Tag("h1", say.REFUSED), Tag("p.notice", cause)], language)


def _incomplete(incident: Incident) -> bool:
    return any(each.look.shape == "unknown" for lane in incident.lanes.values() for each in lane)


def _facts(incident: Incident, zone: tzinfo, user: str | None) -> Iterator[tuple[Text, Content]]:
    def dated(time: datetime) -> str:
        return f"{time.astimezone(zone):%d.%m.%Y %H:%M:%S} ({time.astimezone(zone):%z})"

    line, crossing, metres = incident.line, incident.crossing, round(abs(incident.crossing.at))
    post = f"km {'-' * (crossing.at < 0)}{metres // 1000}+{metres % 1000:03}"
    yield (
        say.LINE,
        [f"{line.name} · {post} · ", say.KINDS[crossing.kind], Tag("small", line.note) if line.note else None],
    )
    yield say.PERIOD, f"{' – '.join(map(dated, incident.period))} · {line.time_zone}"
    yield say.RECORD, " – ".join(map(dated, incident.span)) if incident.span else say.NO_RECORD
    yield say.MADE, " · ".join(filter(None, (dated(incident.made), user)))
    yield say.HEAD, [Tag("code", str(incident.head)), Tag("small", say.VERIFY)] if incident.head else say.NO_HEAD


def _charts(incident: Incident, zone: tzinfo) -> Iterator[Tag]:
    def figure(title: Text, shown: Period, remark: Text | None = None) -> Tag:
        chart = Tag("div.wide", Chart(incident, shown, zone).drawn(title), tabindex=0)
        return Tag("section", Tag("h2", title), chart, Tag("p.quiet", remark) if remark else None)

    start, end = incident.period
    yield figure(say.CHART, incident.period, say.LEGEND)
    warnings = [each for each in incident.lanes[WARNING] if each.look.shape == "on" and end - start > _LEGIBLE]
    for each in warnings[:_MOST_DETAILS]:
        shown = Period(max(start, each.start - _MARGIN), min(end, each.end + _MARGIN))
        if shown != incident.period:
            yield figure(say.DETAIL.of(f"{each.start.astimezone(zone):%H:%M:%S}"), shown)
    if len(warnings) > _MOST_DETAILS:
        yield Tag("p.notice", say.MORE_DETAILS.of(_MOST_DETAILS, len(warnings)))


def _table(name: str, columns: Iterable[Text], rows: list[Tag], otherwise: Text) -> Tag:
    head = Tag("thead", Tag("tr", [Tag("th", each) for each in columns]))
    return Tag("div.wide", Tag(f"table.{name}", head, Tag("tbody", rows)), tabindex=0) if rows else Tag("p", otherwise)


def _exact(time: datetime | None, zone: tzinfo) -> str:
    return f"{time.astimezone(zone):%d.%m.%Y %H:%M:%S.%f}"[:-3] if time else "—"


def _event(event: Event, zone: tzinfo) -> Tag:
    times = _exact(event.source_time, zone), _exact(event.time, zone)
    cells = [*times, event.subject, Text(event.text, event.text_ro), event.user, str(event.id)]
    marked = event.value == "raised" or event.kind in ("gap", "record") or event.user
    return Tag("tr.marked" if marked else "tr", [Tag("td", each) for each in cells])


def _passage(row: Passage, zone: tzinfo) -> Tag:
    def measured(value_s: float | None, rounded: Callable[[float], int] = round) -> Text | str:
        return "?" if value_s is None else seconds(rounded(round(value_s * 10, 6)) / 10)

    def listed(values_s: Mapping[str, float]) -> Content:
        return [
            Tag("div", name, " ", seconds(values_s[key])) for key, name in say.MOVES.items() if key in values_s
        ] or "—"

    missed = [Text(each.text, each.text_ro) for each in row.missed]
    remarks = [*missed, *[say.PASSAGE_GAP] * row.gap, *[say.NOT_FINAL] * (not row.final)]
    least, most = measured(row.warning_s, math.floor), measured(row.warning_most_s, math.ceil)  # 49.96 s is not 50.0 s
    cells = [
        _exact(row.time, zone),
        [row.track, ", ", say.DIRECTIONS[row.direction]],
        least if least == most else [least, " … ", most],
        listed(row.delays_s),
        listed(row.travels_s),
        measured(row.closed_s),
        [Tag("div", each) for each in remarks] or say.NONE_MISSED,
    ]
    return Tag("tr.marked" if missed else "tr", [Tag("td", each) for each in cells])
