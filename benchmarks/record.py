"""A crossing's day of events out of 1 and of 10 million, and the memory of an export.

    python benchmarks/record.py [SMALL LARGE]

Both are addresses of new databases, or of those of an earlier run.
By default they are SQLite files in the temporary folder, which needs 9 GB.
"""

import asyncio
import gc
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from importlib.resources import files
from pathlib import Path
from statistics import median
from types import SimpleNamespace
from typing import Any, cast

import httpx
from fastapi import FastAPI
from sqlalchemy import Engine, text

from pasaj.design.plan import read_plan
from pasaj.supervision.api import queries
from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.tables import EVENTS
from pasaj.wire.topics import Network

LINE = Path(str(files("pasaj.demo") / "line.yaml"))
PLAN = read_plan(LINE)
SIZES, TRAINS_A_DAY, CROSSING, ROUNDS = (1_000_000, 10_000_000), 100, "TN22", 15
MOST_S, MOST_RATIO, MOST_GROWTH = 0.2, 1.5, 1.1
FIRST_DAY = date(2024, 1, 1)
_START_S = int(datetime(2024, 1, 1, tzinfo=UTC).timestamp())
_PEAK = (
    "import atexit, pathlib, re; from pasaj.cli.main import main; "
    "atexit.register(lambda: print(re.findall(r'VmHWM:\\s*(\\d+)', pathlib.Path('/proc/self/status').read_text())[0]));"
    "main()"
)


def train(track: int) -> Iterator[tuple[str, str, str, str]]:
    """The kind, subject, name and value of each event that one train makes on its way."""
    for section in PLAN.line.tracks[track].sections:
        yield from (("section", section.id, "state", value) for value in ("occupied", "free"))
    for signal in PLAN.line.tracks[track].signals:
        yield from (("signal", signal.id, "aspect", value) for value in ("stop", "caution", "clear"))
    for crossing in PLAN.line.crossings:
        yield from (
            ("crossing", crossing.id, name, value) for name in ("warning", "secured") for value in ("yes", "no")
        )
        for pair in crossing.booms:
            yield from (("crossing", crossing.id, f"{pair}_booms", v) for v in ("lowering", "down", "raising", "up"))


DAY = [event for number in range(TRAINS_A_DAY) for event in train(number % len(PLAN.line.tracks))]


def fill(engine: Engine, size: int) -> int:
    """One day's events, repeated by SQL, with the indexes made afterwards. The hashes are no chain. Gives the days."""
    days = -(-size // len(DAY))
    second = f"{_START_S} + :day * 86400 + number * 86400 / {len(DAY)}"
    at = f"datetime({second}, 'unixepoch') || '.000000'" if engine.name == "sqlite" else f"to_timestamp({second})"
    with engine.begin() as connection:
        if (last := connection.scalar(text("SELECT last_id FROM head"))) == days * len(DAY):
            return days
        if last:
            sys.exit("That database holds a record already.")
        for index in EVENTS.indexes:
            index.drop(connection)
        connection.execute(text("CREATE TEMP TABLE one_day (number bigint, k text, s text, n text, v text)"))
        rows = [dict(zip("iksnv", (number, *event), strict=True)) for number, event in enumerate(DAY)]
        connection.execute(text("INSERT INTO one_day VALUES (:i, :k, :s, :n, :v)"), rows)
        insert = text(
            "INSERT INTO event (id, line, time, source_time, at, kind, subject, name, value, text, text_ro, severity, "
            f"hash) SELECT 1 + :day * {len(DAY)} + number, :line, {at}, {at}, {at}, k, s, n, v, "
            "'The ' || n || ' is ' || v, 'Starea ' || n || ' este ' || v, 'none', :hash FROM one_day"
        )
        connection.execute(insert, [{"day": day, "line": PLAN.line.id, "hash": bytes(32)} for day in range(days)])
        connection.execute(text("UPDATE head SET last_id = :last"), {"last": days * len(DAY)})
        for index in EVENTS.indexes:
            index.create(connection)
        if engine.name != "sqlite":  # which its server does by itself in time; SQLite never does
            connection.execute(text("ANALYZE event"))
    return days


def client(engine: Engine) -> httpx.AsyncClient:
    """The API's own routes, without a socket or a login."""
    app = FastAPI()
    app.include_router(queries.router(cast(Any, SimpleNamespace(engine=engine, network=Network(PLAN)))))
    return httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://pasaj/api/v1")


async def time_days(engines: list[Engine], days: list[int]) -> bool:
    clients, chance = list(map(client, engines)), random.Random(1)
    taken: list[list[tuple[float, float, int]]] = [[] for _ in engines]
    for _ in range(ROUNDS + 1):
        gc.freeze()  # as the service does once it has started
        for each, count, times in zip(clients, days, taken, strict=True):
            day = str(FIRST_DAY + timedelta(days=chance.randrange(1, count - 1)))
            began_s, worked_s = time.perf_counter(), time.process_time()
            answer = await each.get("/events", params={"crossing": CROSSING, "from": day, "to": day, "limit": 10_000})
            spent = time.perf_counter() - began_s, time.process_time() - worked_s
            page = answer.json()
            assert page["events"] and page["next"] is None
            times.append((*spent, len(page["events"])))
    medians = []
    for count, times in zip(days, taken, strict=True):
        wall_s, cpu_s, events = zip(*times[1:], strict=True)  # the first loads code
        medians.append(median(wall_s))
        print(
            f"{count * len(DAY):>10,} events: a day of {median(events):,} in {median(wall_s) * 1000:.0f} ms, "
            f"at worst {max(wall_s) * 1000:.0f} ms; {median(cpu_s) * 1000:.0f} ms of this process's CPU"
        )
    print(f"Ratio: {medians[1] / medians[0]:.2f}; load {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores", flush=True)
    return bool(medians[1] < MOST_S and medians[1] < MOST_RATIO * medians[0])


def export_peaks(address: str, folder: str) -> bool:
    peaks_kib = []
    for form in ("csv", "xlsx"):
        for days in (1, 30):
            file = Path(folder, f"events.{form}")
            period = ["--from", str(FIRST_DAY + timedelta(days=1)), "--to", str(FIRST_DAY + timedelta(days=days))]
            command = [sys.executable, "-c", _PEAK, "query", "events", str(LINE), *period, f"--{form}", str(file)]
            peak_kib = int(subprocess.check_output(command, env=os.environ | {"PASAJ_DATABASE": address}))
            size_mb = file.stat().st_size / 1e6
            print(f"{form} of {days * len(DAY):,} events, {size_mb:.1f} MB: {peak_kib / 1024:.0f} MiB", flush=True)
            peaks_kib.append(peak_kib)
    return max(peaks_kib) < MOST_GROWTH * min(peaks_kib)


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="pasaj-") as folder:
        addresses = sys.argv[1:] or [f"{folder}/{size}.db" for size in SIZES]
        engines = list(map(open_database, addresses))
        days = [fill(engine, size) for engine, size in zip(engines, SIZES, strict=True)]
        met = asyncio.run(time_days(engines, days)), export_peaks(addresses[1], folder)
    sys.exit(0 if all(met) else "A target was missed.")


if __name__ == "__main__":
    main()
