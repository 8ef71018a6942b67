"""Each list as a table, for a file or a terminal."""

from collections.abc import Callable
from datetime import datetime
from operator import attrgetter
from typing import Any, NamedTuple

from pasaj.supervision.queries.answers import Series
from pasaj.supervision.queries.words import QUANTITIES, series_text, word
from pasaj.supervision.view.texts import Text, sentences

_BARS = "▁▂▃▄▅▆▇█"


class Column(NamedTuple):
    heading: Text
    width: int  # in characters
    cell: Callable[[Any], Text | str | float | datetime | bool | None]
    brief: bool  # it is shown in a terminal too


def _column(en: str, ro: str, cell: str | Callable[[Any], Any], width: int = 12, *, brief: bool = True) -> Column:
    return Column(Text(en, ro), width, attrgetter(cell) if isinstance(cell, str) else cell, brief)


def _word(name: str) -> Callable[[Any], Text]:
    return lambda row: word(getattr(row, name))


def _text(name: str) -> Callable[[Any], Text]:
    return lambda row: Text(getattr(row, name) or "", getattr(row, f"{name}_ro") or "")


def _entry(name: str, key: str) -> Callable[[Any], Any]:
    return lambda row: getattr(row, name).get(key)


def _hours(name: str) -> Callable[[Any], float | None]:
    return lambda row: None if (time_s := getattr(row, name)) is None else time_s / 3600


def _when(en: str, ro: str, time: Callable[[Any], datetime]) -> tuple[Column, Column]:
    """A local time alone is ambiguous for an hour each autumn, and a CSV file's has no fraction."""
    exact = _column("UTC", "UTC", lambda row: f"{time(row).isoformat('T', 'milliseconds')[:-6]}Z", 25, brief=False)
    return _column(en, ro, time, 23), exact


def _sketch(series: Series) -> str:
    """From its best value up to its limit, so that mere noise stays flat."""
    values = [each.value for each in series.points]
    best = min(values) if series.fails == "above" else max(values)
    if (series.limit - best) * (1 if series.fails == "above" else -1) <= 0:
        return _BARS[-1] * len(values)
    return "".join(_BARS[min(7, int(7 * (each - best) / (series.limit - best)))] for each in values)


_SUBJECT = _column("Subject", "Obiect", "subject")
_TEXT = _column("What", "Descriere", _text("text"), 70)
_CODE = _column("Code", "Cod", "kind", 20, brief=False)
_PART = _column("Part", "Element", "part", brief=False)
_PRIORITY = _column("Priority", "Prioritate", _word("priority"))
_SPARE = _column("Part to bring", "Piesă de schimb", _text("bring"), 40)
_LASTING = (*_when("Since", "Început", attrgetter("since")), _column("Ended", "Sfârșit", "ended", 23))

EVENTS = (
    *_when("Time", "Data și ora", lambda row: row.source_time or row.time),
    _column("Kind", "Tip", _word("kind"), 16),
    _SUBJECT,
    _TEXT,
    _column("User", "Utilizator", "user"),
    _column("Code", "Cod", "name", 20, brief=False),
    _column("Value", "Valoare", "value", brief=False),
    _column("Severity", "Gravitate", lambda row: None if row.severity == "none" else row.severity, brief=False),
    _column("Stored", "Înregistrat la", "time", 23, brief=False),
    _column("Number", "Număr", "id", brief=False),
    _column("Command", "Comandă", "command_id", 20, brief=False),
)
PASSAGES = (
    *_when("Time", "Data și ora", attrgetter("time")),
    _column("Crossing", "Trecere la nivel", "crossing"),
    _column("Track", "Linia", "track", 7),
    _column("Direction", "Sens", _word("direction")),
    _column("Warning [s]", "Avertizare, minimum [s]", "warning_s"),
    _column("Warning, at most [s]", "Avertizare, maximum [s]", "warning_most_s", brief=False),
    _column("Delay [s]", "Întârziere, intrare [s]", _entry("delays_s", "entry")),
    _column("Exit delay [s]", "Întârziere, ieșire [s]", _entry("delays_s", "exit"), brief=False),
    _column("Down [s]", "Coborâre, intrare [s]", _entry("travels_s", "entry.down")),
    _column("Up [s]", "Ridicare, intrare [s]", _entry("travels_s", "entry.up")),
    _column("Exit down [s]", "Coborâre, ieșire [s]", _entry("travels_s", "exit.down"), brief=False),
    _column("Exit up [s]", "Ridicare, ieșire [s]", _entry("travels_s", "exit.up"), brief=False),
    _column("Closed [s]", "Drum închis [s]", "closed_s"),
    _column("Gap", "Lipsă de date", "gap"),
    _column("Limits missed", "Limite depășite", lambda row: sentences(list(map(_text("text"), row.missed))), 70),
)
ALARMS = (
    *_LASTING,
    _PRIORITY,
    _SUBJECT,
    _TEXT,
    _PART,
    _column("Acknowledged", "Confirmată la", "acknowledged", 23, brief=False),
    _column("Acknowledged by", "Confirmată de", "acknowledged_by", 16),
    _SPARE,
    _CODE,
)
FINDINGS = (
    *_LASTING,
    _PRIORITY,
    _SUBJECT,
    _TEXT,
    _column("Limit expected", "Limita, estimată la", "due", 23, brief=False),
    _SPARE,
    _column("Advice", "Recomandare", _text("advice"), 70, brief=False),
    _column("Clause", "Cerință", "clause", 18, brief=False),
    _PART,
    _CODE,
)
HOURS = (
    *_when("Hour", "Ora", attrgetter("at")),
    _SUBJECT,
    _column("Series", "Mărime", lambda row: series_text(row.quantity, row.part), 50),
    _column("Median", "Mediană", "median"),
    _column("Lowest", "Minimum", "low"),
    _column("Highest", "Maximum", "high"),
    _column("Limit", "Limită", "limit"),
    _column("Unit", "Unitate", lambda row: QUANTITIES[row.quantity].unit),
    _column("Samples", "Măsurători", "samples"),
)
SERIES = (  # for a terminal, in place of the hours
    _SUBJECT,
    _column("Series", "Mărime", _text("text")),
    _column("First", "Prima", lambda row: row.points[0].value),
    _column("Last", "Ultima", lambda row: row.points[-1].value),
    _column("Limit", "Limită", "limit"),
    _column("Unit", "Unitate", "unit"),
    _column("Towards the limit", "Spre limită", _sketch),
    _column("Limit expected", "Limita, estimată la", lambda row: row.warning and row.warning.due),
)
AVAILABILITY = (
    _SUBJECT,
    _column("Kind", "Tip", _word("about"), 16, brief=False),
    _column("From", "De la", "start", 23, brief=False),
    _column("To", "Până la", "end", 23, brief=False),
    _column("Available [%]", "Disponibilitate [%]", "percent", 16),
    _column("At least [%]", "Cel puțin [%]", "least_percent"),
    _column("Available [h]", "Disponibil [h]", _hours("available_s"), brief=False),
    _column("Failed [h]", "Defect [h]", _hours("failed_s")),
    _column("Unknown [h]", "Necunoscut [h]", _hours("unknown_s")),
    _column("Faults", "Deranjamente", "faults", 14),
    _column("Faults a year", "Deranjamente pe an", "faults_a_year", 14, brief=False),
    _column("Mean repair [h]", "Remediere, medie [h]", _hours("mean_repair_s")),
    _column("Longest repair [h]", "Remediere, maximum [h]", _hours("longest_repair_s"), brief=False),
    _column("TC 7.1", "TC 7.1", _word("reliability")),
    _column("TC 7.2", "TC 7.2", _word("availability")),
    _column("TC 7.3", "TC 7.3", _word("repair")),
)
