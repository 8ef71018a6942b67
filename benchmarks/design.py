"""`pasaj design` on a large invented station, and on ten and a hundred of them: CPU time, and how it grows."""

import json
import resource
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

TESTS = Path(__file__).parents[1] / "tests"
TRACKS, POINTS = 12, 40
MOST_S = 2.0
MOST_RATIO = 12.0


def cpu_s(*arguments: str) -> float:
    """The least of three runs, which is the one least disturbed by other work."""
    times_s = []
    for _ in range(3):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([sys.executable, "-m", "pasaj", "design", *arguments], stdout=subprocess.DEVNULL, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times_s.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times_s)


def main() -> int:
    sys.path.append(str(TESTS))
    large = runpy.run_path(str(TESTS / "support" / "stations.py"))["large"]
    with tempfile.TemporaryDirectory() as folder:
        times_s = {}
        for stations in (0, 1, 10, 100):
            path = Path(folder, f"{stations}.yaml")
            path.write_text(json.dumps(large(TRACKS, POINTS, stations, train_control=["indusi", "etcs"])))
            times_s[stations] = cpu_s(str(path))
        files = [f"--{kind}={folder}/design.{kind}" for kind in ("xlsx", "csv", "html")]
        files_s = cpu_s(f"{folder}/1.yaml", *files)

    print("CPU time by stations:", ", ".join(f"{stations}: {time_s:.2f} s" for stations, time_s in times_s.items()))
    # Starting the command would hide a cost that grows faster than the line, so the ratio leaves it out.
    ratio = (times_s[100] - times_s[0]) / (times_s[10] - times_s[0])
    results = {
        f"{TRACKS} tracks, {POINTS} points: {times_s[1]:.2f} s (target under {MOST_S:g})": times_s[1] < MOST_S,
        f"the same with all three files: {files_s:.2f} s (target under {MOST_S:g})": files_s < MOST_S,
        f"100 stations against 10: {ratio:.1f} times (target at most {MOST_RATIO:g})": ratio <= MOST_RATIO,
    }
    for text, met in results.items():
        print("ok    " if met else "MISSED", text)
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
