"""A country's crossings on one machine, while each of two brokers is killed in turn. docs/performance.md has the
method. With a number of crossings and of minutes as arguments, it only reports on that one run."""

import statistics
import sys
import tempfile
import time
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from load.rig import BROKERS, Rig

from pasaj.wire.topics import OUTPUTS, SERVICES

CROSSINGS, MINUTES, TENTH_MINUTES = 1500, 30.0, 5.0
TRAINS_A_CROSSING = 0.2
DOWN_S = 30  # each broker
START_S = 900


@dataclass
class Figures:
    reactions_ms: list[float]
    stale: int
    closures: int
    drops: int
    lost: int
    breaches: int
    least_moving: int
    cores: float
    memory_mb: list[float]  # of the four services, each second

    @property
    def p99_ms(self) -> float:
        return statistics.quantiles(self.reactions_ms, n=100, method="inclusive")[-1]

    @property
    def growth(self) -> float:
        """Over the second half."""
        return self.memory_mb[-1] / self.memory_mb[len(self.memory_mb) // 2] - 1


def play(rig: Rig, seconds: float) -> list[float]:
    """The first broker dies after a third of the time, and the second after two."""
    start_s, memory_mb = time.monotonic(), []
    due = sorted((seconds * n / 3 + late_s, name) for n, name in enumerate(BROKERS, 1) for late_s in (0, DOWN_S))
    while (at_s := time.monotonic() - start_s) < seconds:
        if due and at_s >= due[0][0]:
            broker = rig.processes[name := due.pop(0)[1]]
            if broker.poll() is None:
                broker.kill()
            else:
                rig.start_broker(name)
        rig.lines()
        memory_mb.append(sum(map(rig.memory_mb, SERVICES)))
        time.sleep(1)
    return memory_mb


def unrecorded(rig: Rig, since_s: float, until_s: float) -> int:
    """Occupations in the field with no event within 3 s, and gaps that the record knows of."""
    stored: dict[tuple[str, str], list[float]] = defaultdict(list)
    for at_s, line, section, value in rig.stored("section"):
        stored[line, section] += [at_s] * (value == "occupied")
    happened = rig.seen(since_s, until_s)["occupied"]
    missing = sum(all(abs(each - at_s) > 3 for each in stored[line, name]) for at_s, line, name in happened)
    return missing + sum(since_s <= at_s <= until_s for at_s, *_ in rig.stored("gap"))


def measure(rig: Rig, crossings: int, minutes: float) -> Figures:
    print(rig.made, flush=True)
    began_s = time.time()
    rig.start_all()
    settled = rig.until(rig.at_rest, START_S)
    print(f"  {'every road open' if settled else 'NOT at rest'} after {time.time() - began_s:.0f} s", flush=True)
    rig.start_trains()
    rig.until(lambda: rig.seen()["moving"][-1][1] >= crossings * TRAINS_A_CROSSING, START_S)
    since_s, before_s = time.time(), {name: rig.cpu_s(name) for name in (*SERVICES, "field")}
    memory_mb = play(rig, 60 * minutes)
    until_s = time.time()
    cores = {name: (rig.cpu_s(name) - each) / (until_s - since_s) for name, each in before_s.items()}
    print("  cores:", ", ".join(f"{name} {each:.3f}" for name, each in cores.items()))
    print("  MB:", ", ".join(f"{name} {rig.memory_mb(name):.0f}" for name in cores))
    print("  MB of the four, by tenths of the run:", *map(round, memory_mb[:: len(memory_mb) // 10]))
    rig.until(lambda: not unrecorded(rig, since_s, until_s), 30)
    seen, chain = rig.seen(since_s, until_s), rig.pasaj("record", "verify", f"--state={rig.state}", check=False)
    # Near a station a route can start the warning instead. A reaction that slow would show as a stale link.
    reactions_s = [each for _, routed, each in seen["warning"] if not routed or each < OUTPUTS.oldest_input_s]
    needless = [key for _, key, *_ in seen["needless"]]
    stale = [each for each in rig.logged(since_s, until_s) if "has fallen silent" in each["message"]]
    for service, count in Counter(each["service"] for each in stale).items():
        first_s = min(each["time"] for each in stale if each["service"] == service) - since_s
        print(f"  {count} links to {service} went stale, the first after {first_s:.0f} s")
    figures = Figures(
        [1000 * each for each in reactions_s],
        stale=len(stale),
        closures=needless.count("red"),
        drops=needless.count("aspect"),
        lost=unrecorded(rig, since_s, until_s) + chain.returncode,
        breaches=sum(breach is not None for _, breach in seen["passage"]),
        least_moving=min(count for _, count in seen["moving"]),
        cores=sum(cores[name] for name in SERVICES),
        memory_mb=memory_mb,
    )
    times_ms = figures.reactions_ms
    print(f"  {len(seen['occupied'])} occupations, {len(seen['passage'])} passages; {chain.stdout.splitlines()[0]}")
    print(f"  {len(times_ms)} reactions: median {statistics.median(times_ms):.1f} ms, most {max(times_ms):.0f} ms")
    return figures


def run(crossings: int, minutes: float, *options: str) -> tuple[Figures, bool]:
    with tempfile.TemporaryDirectory(prefix="pasaj-bench-") as folder, Rig(Path(folder), crossings, *options) as rig:
        got = measure(rig, crossings, minutes)
    checks = [
        (got.least_moving >= crossings * TRAINS_A_CROSSING, f"never fewer than {got.least_moving} trains moving"),
        (got.p99_ms < 100, f"receiver to warning: {got.p99_ms:.1f} ms at the 99th percentile (target under 100)"),
        (not got.stale + got.lost, f"{got.stale} links went stale, and {got.lost} events were lost"),
        (not got.closures + got.drops, f"{got.closures} false closures, and {got.drops} signals dropped"),
        (not got.breaches, f"{got.breaches} trains met a road that was not ready"),
        (got.cores < 1, f"the four services took {got.cores:.3f} cores (target under 1)"),
        (max(got.memory_mb) < 1000, f"and at most {max(got.memory_mb):.0f} MB (target under 1,000)"),
        (got.growth < 0.02, f"which changed by {got.growth:+.1%} in the second half (target under 2 %)"),
    ]
    for met, text in checks:
        print("ok    " if met else "MISSED", text, flush=True)
    return got, all(met for met, _ in checks)


def main(arguments: list[str]) -> int:
    if arguments:
        return int(not run(int(arguments[0]), float(arguments[1]), *arguments[2:])[1])
    (whole, met), (tenth, _) = run(CROSSINGS, MINUTES), run(CROSSINGS // 10, TENTH_MINUTES)
    cpu, memory = whole.cores / tenth.cores, max(whole.memory_mb) / max(tenth.memory_mb)
    met &= (scales := max(cpu, memory) <= 11)
    print("ok    " if scales else "MISSED", f"against a tenth: {cpu:.1f} times the CPU, {memory:.1f} times the memory")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
