"""On real processes: from the death or the hang of a Modbus TCP server to a signal at stop, and the flashing that the
server receives. It uses the hut of tests/live/test_gateway.py."""

import contextlib
import io
import random
import signal
import statistics
import sys
import tempfile
import time
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any

sys.path[0] = str(Path(__file__).resolve().parents[1] / "tests")
hut, live = import_module("gateway.site"), import_module("support.live")  # the tests have no type annotations

ROUNDS = 5
TARGET_S = 3
WATCH_S = 20
# By wire: the least and the most pulses a minute (BAT 44, 46, 70).
RATES = {"TN.road1.white.lit": (30, 40), "TN.road1.red1.dark": (40, 50), "TN.bell.strike": (150, 200)}
# `pasaj bench`, which also prints when each coil changes.
RECORDING_BENCH = """
from pasaj.cli.main import main
from pasaj.gateway.bench import Bench

def write(self, module, coils, now_s, write=Bench.write):
    before = dict(self.coils)
    write(self, module, coils, now_s)
    for name, on in self.coils.items() - before.items():
        print("edge", name, now_s, int(on), flush=True)

Bench.write = write
main()
"""


def flashing(output: str, wire: str, since_s: float) -> tuple[float, list[float]]:
    """Pulses a minute, and the share of each period for which the coil was energised."""
    rows = [line.split()[2:] for line in output.splitlines() if line.startswith(f"edge {wire} ")]
    edges = [(float(at_s), on == "1") for at_s, on in rows if since_s < float(at_s) < since_s + WATCH_S]
    periods = [(a[0], b[0], c[0]) for (a, b), (_, c) in pairwise(pairwise(edges)) if a[1]]
    shares = [(fall - rise) / (end - rise) for rise, fall, end in periods]
    return 60 / statistics.mean(end - rise for rise, _, end in periods), shares


def measure(lab: Any) -> list[tuple[str, bool]]:
    site = hut.Site(lab)
    server = site.serve([sys.executable, "-c", RECORDING_BENCH])
    site.start("field", "concentrator", "controller", "interlocking")
    server.says("white.lit pulsing")
    white_s = time.monotonic()
    time.sleep(WATCH_S)
    site.type("force TN.panel.key_turned 1", "force TN.panel.close 1", "force TN.entry.down 0")  # so the bell goes on
    red_s = time.monotonic() + 1
    time.sleep(WATCH_S + 1)
    found = []
    for wire, (least, most) in RATES.items():
        rate, shares = flashing(server.output, wire, white_s if "white" in wire else red_s)
        met = least <= rate <= most and ("white" not in wire or all(abs(each - 0.5) <= 0.01 for each in shares))
        found.append((f"{wire}: {rate:.1f} a minute, on for {min(shares):.3f} to {max(shares):.3f} of a period", met))
    server.end()

    for how, number in (("dies", signal.SIGKILL), ("hangs", signal.SIGSTOP)):
        times_s = []
        for _ in range(ROUNDS):
            time.sleep(TARGET_S)  # or the signal could clear, and then fall for the last server's silence
            server = site.serve()
            lab.shows("X1", "aspect", "clear")
            time.sleep(random.random())
            seen, start_s = len(lab.trace().changes("X1", "aspect")), time.monotonic()
            server.popen.send_signal(number)
            live.until(lambda seen=seen: "stop" in [aspect for _, aspect in lab.trace().changes("X1", "aspect")[seen:]])
            times_s.append(time.monotonic() - start_s)
            server.end(signal.SIGKILL)
        figures = f"{statistics.median(times_s):.2f} s, at most {max(times_s):.2f} s in {ROUNDS} rounds"
        found.append((f"the server {how}: the signal is at stop after {figures}", max(times_s) <= TARGET_S))
    return found


def main() -> int:
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.redirect_stdout(io.StringIO()),
        live.Lab(Path(folder)) as lab,
    ):
        found = measure(lab)
    for text, met in found:
        print(f"{text}{'' if met else ' (MISSED)'}")
    return int(not all(met for _, met in found))


if __name__ == "__main__":
    sys.exit(main())
