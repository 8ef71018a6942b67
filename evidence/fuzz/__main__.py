"""python -m evidence.fuzz TARGET --seconds N"""

import argparse
import importlib
import sys
import tempfile
from pathlib import Path

from evidence.fuzz.targets import TARGETS, load

_SLOWEST_INPUT_S = 20
_MOST_MEMORY_MIB = 1024


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m evidence.fuzz", description="Fuzz one parser with atheris.")
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--replay", type=Path, metavar="FILE", help="run one saved input, without atheris")
    options = parser.parse_args()
    if options.seconds < 1:
        parser.error("--seconds must be 1 or more")
    if options.replay is not None:
        load(options.target).check(options.replay.read_bytes())
        return
    try:
        atheris = importlib.import_module("atheris")  # by name, so that the type check needs no atheris
    except ModuleNotFoundError:
        parser.error("atheris is not installed: pip install atheris")
    with atheris.instrument_imports(include=["pasaj"]):
        target = load(options.target)
    corpus = Path(tempfile.mkdtemp(prefix=f"pasaj-fuzz-{options.target}-"))  # libFuzzer ends the process itself
    for number, seed in enumerate(target.seeds()):
        (corpus / f"seed-{number}").write_bytes(seed)
    flags = {
        "max_total_time": options.seconds,
        "seed": options.seed,
        "timeout": _SLOWEST_INPUT_S,
        "rss_limit_mb": _MOST_MEMORY_MIB,
        "artifact_prefix": f"{corpus}/",
    }
    atheris.Setup([sys.argv[0], str(corpus), *(f"-{name}={value}" for name, value in flags.items())], target.check)
    atheris.Fuzz()


main()
