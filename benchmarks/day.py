"""The demo's real day through `pasaj simulate`: safety, speed and memory."""

import json
import resource
import subprocess
import sys
import time
from collections import Counter

from pasaj.demo.day import DAY, LINE
from pasaj.line.reader import read_line
from pasaj.line.scenario import read_scenario

TRAINS = 190
LEAST_WARNING_S = 50
LEAST_SPEED = 500
MOST_MB = 300


def passages(trace: str) -> tuple[Counter[tuple[str, str]], list[float]]:
    """How often each train cleared each road, and the unbroken warning before each arrival."""
    passed: Counter[tuple[str, str]] = Counter()
    red_since_s: dict[str, float | None] = {}
    warnings_s = []
    for line in map(json.loads, trace.splitlines()):
        if line["key"] == "red":
            red_since_s[line["id"]] = line["t"] if line["value"] else None
        elif line["key"] == "at_road":
            since_s = red_since_s[line["value"]]
            warnings_s.append(0.0 if since_s is None else line["t"] - since_s)
        elif line["key"] == "past_road":
            passed[line["id"], line["value"]] += 1
    return passed, warnings_s


def main() -> int:
    line = read_line(LINE)
    day = read_scenario(DAY, line)
    start_s = time.monotonic()
    command = [sys.executable, "-m", "pasaj", "simulate", str(LINE), str(DAY), "--json"]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    wall_s, usage = time.monotonic() - start_s, resource.getrusage(resource.RUSAGE_CHILDREN)
    peak_mb = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    passed, warnings_s = passages(done.stdout)
    through = sum(all(passed[train.id, crossing.id] == 1 for crossing in line.crossings) for train in day.trains)
    least_s, speed = min(warnings_s, default=0.0), day.duration_s / wall_s

    print(f"{day.duration_s:.0f} s simulated in {wall_s:.1f} s ({usage.ru_utime + usage.ru_stime:.1f} s of CPU)")
    results = {
        f"trains past every crossing: {through} (target {TRAINS})": through == TRAINS,
        f"least warning: {least_s:.1f} s (target {LEAST_WARNING_S})": least_s >= LEAST_WARNING_S,
        f"exit status, 1 for a broken rule: {done.returncode} (target 0)": done.returncode == 0,
        f"speed: {speed:.0f} times real time (target {LEAST_SPEED})": speed >= LEAST_SPEED,
        f"peak memory: {peak_mb:.0f} MB (target under {MOST_MB})": peak_mb < MOST_MB,
    }
    for text, met in results.items():
        print("ok    " if met else "MISSED", text)
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
