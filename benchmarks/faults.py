"""On real processes: from the death or the hang of each to the signals at stop, in every phase of a passage at once.
docs/faults.md has the method. It uses the harness of tests/live/test_faults.py."""

import contextlib
import io
import signal
import sys
import tempfile
import traceback
from importlib import import_module
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parents[1] / "tests")
faults, live = import_module("support.faults"), import_module("support.live")  # the tests have no type annotations

TARGET_S = 3
TRAINS_FOR_S = 1200
LOOK_EVERY_S = 0.005
REACTIONS = {
    "signal": "signals at stop",
    "fault signal": "fault signals lit",
    "red": "roads warned",
    "ordered signal": "signals ordered to stop",
}


def main() -> int:
    worst_s, out, logs = 0.0, sys.stdout, io.StringIO()
    try:
        with (
            tempfile.TemporaryDirectory(prefix="pasaj-bench-") as folder,
            contextlib.redirect_stdout(logs),
            live.Lab(Path(folder)) as lab,
            faults.trials(lab, TRAINS_FOR_S, LOOK_EVERY_S) as trials,
        ):
            for victim in faults.VICTIMS:
                for number in (signal.SIGKILL, signal.SIGSTOP):
                    print(f"{victim:13}{number.name:9}", end="", file=out, flush=True)
                    took_s = trials.strike(victim, number)
                    figures = [f"{text} {took_s[part]:.2f} s" for part, text in REACTIONS.items() if part in took_s]
                    print(", ".join(figures) or "no reaction is due", file=out, flush=True)
                    worst_s = max([worst_s, *took_s.values()])
            trials.rest()
            breaches = trials.breaches
    except AssertionError:
        print(f"\n{logs.getvalue()}{traceback.format_exc()}MISSED: a reaction or the recovery never came")
        return 1
    for breach in breaches:
        print("MISSED", breach)
    print("ok     every crossing recovered" + ("" if breaches else ", and no road opened in front of a train"))
    print("ok    " if worst_s <= TARGET_S else "MISSED", f"the worst reaction took {worst_s:.2f} s (target {TARGET_S})")
    return int(worst_s > TARGET_S or bool(breaches))


if __name__ == "__main__":
    sys.exit(main())
