"""Each target is a function of bytes that raises when its oracle is broken, with inputs to start from."""

import importlib
from collections.abc import Callable
from typing import NamedTuple

# The module and its two functions. Only the one in use is imported, since instrumenting an import is slow.
TARGETS = {
    "raw-frames": ("frames", "raw", "seeds"),
    "sealed-frames": ("frames", "sealed", "seeds"),
    "values": ("values", "check", "seeds"),
    "line": ("readers", "line", "line_seeds"),
    "scenario": ("readers", "scenario", "scenario_seeds"),
    "gtfs": ("readers", "gtfs", "gtfs_seeds"),
    "etcs": ("etcs", "check", "seeds"),
}


class Target(NamedTuple):
    check: Callable[[bytes], None]
    seeds: Callable[[], list[bytes]]


def load(name: str) -> Target:
    module, *functions = TARGETS[name]
    return Target(*(getattr(importlib.import_module(f"evidence.fuzz.{module}"), each) for each in functions))
