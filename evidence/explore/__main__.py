"""python -m evidence.explore [SCOPE ...] [--kind KIND] [--events N]"""

import argparse
import gc
import sys
import time

from evidence.explore.scopes import KINDS, SCOPES
from evidence.explore.search import ViolationError
from evidence.explore.systems import run


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser("python -m evidence.explore", description="Explore the controller's states.")
    parser.add_argument("scopes", nargs="*", metavar="SCOPE", help=f"any of {', '.join(SCOPES)}; by default all")
    parser.add_argument("--kind", choices=KINDS, help="by default all")
    parser.add_argument("--events", type=int, help="the longest sequence, in place of the scope's own; 0 for no bound")
    options = parser.parse_args(arguments)
    for name in options.scopes:
        if name not in SCOPES:
            parser.error(f"no scope is called '{name}'; choose from {', '.join(SCOPES)}")
    if (options.events or 0) < 0:
        parser.error("--events must be 0 or more")
    for name in options.scopes or SCOPES:
        scope = SCOPES[name] if options.events is None else SCOPES[name]._replace(most_events=options.events or None)
        kinds = KINDS[:1] if scope.part == "tracking" else KINDS  # tracking does not read the kind
        for kind in [options.kind] if options.kind else kinds:
            gc.collect()
            began_s = time.process_time()
            try:
                count = run(kind, scope)
            except ViolationError as violation:
                print(f"{name} {kind}: VIOLATION of {violation}")
                print(*(f"{number:3}. {event}" for number, event in enumerate(violation.events, 1)), sep="\n")
                return 1
            reach = f"all states, the farthest after {count.depth}" if count.closed else f"up to {count.depth}"
            cost = f"{count.states:,} states, {time.process_time() - began_s:.0f} s of CPU"
            print(f"{name} {kind}: {reach} steps; {cost}", flush=True)
    return 0


if __name__ == "__main__":
    gc.disable()  # the states hold no cycles, and scanning them only costs time
    sys.exit(main(sys.argv[1:]))
