"""An invented past of the demo's line, around the night when the clocks went back in 2025."""

from datetime import UTC, datetime, timedelta

from sqlalchemy import insert, update

from pasaj.diagnosis.availability import Condition
from pasaj.diagnosis.findings import Finding
from pasaj.diagnosis.passages import Passage
from pasaj.diagnosis.trends import Point
from pasaj.supervision.diagnostics.results import save
from pasaj.supervision.store.alarm_table import OCCURRENCES
from pasaj.supervision.store.chain import appending
from pasaj.supervision.store.diagnosis_tables import FINDINGS, PROGRESS
from pasaj.supervision.view.events import Happening
from supervision.rig import PLAN

LINE = PLAN.line.id
ZERO = datetime(2025, 10, 25, 21, tzinfo=UTC)  # midnight in Bucharest, before a day of 25 hours
DAY = {"from": "26.10.2025", "to": "26.10.2025"}
APPROACH = PLAN.approaches["TN22"][0]
NEAR, SIGNAL = APPROACH.rows[0].sections[0], APPROACH.guarding_signals[0]
FAR = PLAN.line.tracks[0].sections[0].id
TEXTS = [
    "=1+1",
    "+40 721",
    "-2",
    "@SUM(A1)",
    "\t=2",
    'a;"b"\nc',
    "023",
    "1.5",
    "Țară <b>&",
    "bell\a",
    "_x0041_",
    "\x1b[2J",
]


def at(hours):
    return ZERO + timedelta(hours=hours)


def at_s(hours):
    return at(hours).timestamp()


def add(engine, *events, line=LINE):
    """Each is its hour, kind, subject and text."""
    with appending(engine) as chain:
        for hours, kind, subject, text in events:
            event = Happening(kind=kind, subject=subject, name="state", value="yes", text=text, text_ro=f"{text} ș")
            chain.add_event(line, event, at(100), at(hours))


def fill(engine):
    add(
        engine,
        (24.99, "crossing", "TN22", "last"),
        (25, "crossing", "TN22", "the next day"),
        (-0.01, "crossing", "TN22", "the day before"),
        (0, "crossing", "TN22", "first"),
        (3.5, "section", NEAR, "approach"),
        (4.5, "signal", SIGNAL, "guard"),
        (5, "gap", "controller", "gap"),
        (6, "command", "TN22", "command"),
        (7, "fault", NEAR, "fault"),
        (8, "section", FAR, "far"),
        (8, "crossing", "TN17", "neighbour"),
        (8, "login", "TN22", "a person of that name"),
        *((48 + number // 100, "section", (NEAR, FAR)[number % 3 == 0], str(number)) for number in range(700)),
        *((72 + number, "command", "TN22", text) for number, text in enumerate(TEXTS)),
    )
    add(engine, (9, "crossing", "TN22", "another line's"), line="other")
    with engine.begin() as connection:
        save(connection, LINE, [*_passages(), *_findings(), *_points(), *_conditions()])
        connection.execute(update(FINDINGS).values(announced=at(100)))
        connection.execute(insert(PROGRESS).values(line=LINE, until=at(20), silent={}))
        connection.execute(insert(OCCURRENCES), list(_alarms()))


def _passages():
    short = Finding("warning_short", "TN22", "I", at_s(2), {"least_s": 41.5, "most_s": 43.0}, at_s(2))
    for hours, crossing in (1, "TN22"), (2, "TN22"), (2, "TN17"), (30, "TN22"):
        missed = (short,) if (hours, crossing) == (2, "TN22") else ()
        times = 41.5 if missed else 61.25, 63.0, {"entry": 10.0}, {"entry.down": 9.5}, 95.0
        yield Passage(crossing, "I", "up", at_s(hours), *times, missed, gap=False, final=True)


def _findings():
    levels = {"level_v": 0.0, "supply_v": 230.0}
    yield Finding("module_failed", NEAR, "transmitter", at_s(-50), levels, at_s(-49))
    yield Finding("module_failed", NEAR, "receiver1", at_s(-2), levels, at_s(1))
    yield Finding("module_failed", FAR, "supply", at_s(-2), levels, at_s(1))
    yield Finding("level_sinking", NEAR, "receiver1", at_s(-24), {"value": 1.5, "limit": 1.2, "due_s": at_s(200)})


def _points():
    """Sixty days. One reading dips."""
    for hours in range(-60 * 24, 0):
        level_v = 1.5 - hours / 1000
        yield Point("level_v", NEAR, "receiver1", at_s(hours), level_v, 0.9 if hours == -500 else 1.4, 3.0, 2, 1.2)
    yield Point("boom_travel_s", "TN22", "entry.down", at_s(-3), 10.5, 10.0, 11.0, 3, 12.0)


def _conditions():
    for hours, state in (-5, "sound"), (2, "failed"), (4, "sound"), (10, "unknown"), (11, "sound"):
        yield Condition("section", NEAR, at_s(hours), state)


def _alarms():
    for scope, subject, kind, since, cleared in [
        ("crossing", "TN22", "mains", -30, -29),
        ("crossing", "TN22", "rectifier", -3, 1),
        ("crossing", "TN17", "mains", 2, 3),
        ("node", "controller", "node_silent", 2, 3),
        ("section", NEAR, "failed_joint", 5, None),
    ]:
        row = {"id": f"{subject}{since}", "line": LINE, "scope": scope, "subject": subject, "kind": kind, "part": None}
        row |= {"priority": "medium", "since": at(since), "cleared": cleared and at(cleared)}
        yield row | {"acknowledged": at(since + 0.5), "acknowledged_by": "night", "text": kind, "text_ro": f"{kind} ș"}
