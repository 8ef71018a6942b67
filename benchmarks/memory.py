"""Whether memory levels off: Python's heap over six simulated hours of one generated line, with its record and its
diagnosis. It has no target, and names the lines of code that still grow at the end."""

import gc
import subprocess
import sys
import tempfile
import tracemalloc
from datetime import UTC, datetime
from pathlib import Path

from pasaj.design.plan import read_plan
from pasaj.line.scenario import read_scenario
from pasaj.simulation.recorded import recorded
from pasaj.simulation.run import Simulation

HOURS = 6
NOT_A_SERVICE = [tracemalloc.Filter(False, pattern) for pattern in ("*/pasaj/field/*", tracemalloc.__file__)]


def main(folder: Path) -> None:
    command = [sys.executable, "-m", "pasaj", "generate", "30", str(folder), f"--minutes={60 * HOURS}"]
    subprocess.run(command, check=True, capture_output=True)
    [file] = (folder / "lines").iterdir()
    plan = read_plan(file)
    played = read_scenario(folder / "traffic" / file.name, plan.line, plan.routes)
    tracemalloc.start()
    simulation, last = Simulation(plan, played, lambda *seen: None), []
    with recorded(simulation, str(folder / "record.db"), datetime(2026, 3, 11, 0, 5, tzinfo=UTC)):
        for minute in 30, *range(60, 60 * HOURS + 1, 60):
            simulation.run_until(60 * minute)
            gc.collect()
            snapshot = tracemalloc.take_snapshot().filter_traces(NOT_A_SERVICE)
            print(f"after {minute} minutes: {sum(each.size for each in snapshot.traces) / 1000:.0f} kB", flush=True)
            snapshot.dump(name := str(folder / f"{minute}.heap"))
            last.append(name)
            del snapshot
    before, after = map(tracemalloc.Snapshot.load, last[-2:])
    print("In the last hour:", *after.compare_to(before, "lineno")[:5], sep="\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
