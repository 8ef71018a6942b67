"""Lines and events shared by the tests of crossings that depend on routes."""

from pathlib import Path

from pasaj.design.plan import read_plan
from support.lines import event, train
from support.stations import changed, station


def example():
    return read_plan(Path(__file__).parents[2] / "examples" / "station.yaml").line


def short(line, start=7000, end=15_000):
    """Without the far ends of its open line, so that a train gets to the station sooner."""
    for track in line["tracks"]:
        track["sections"] = [each for each in track["sections"] if start <= each["from"] and each["to"] <= end]
        track["signals"] = [each for each in track["signals"] if start < each["at"] < end]
    return line


def in_throat(kind="bat2", **crossing):
    """At 20 m/s. Up trains trigger at S7500, 136 s from the road; X and U8500 guard.

                                            ,-|Y1---1C----X1|-,
         U8500         X>   S10210         /  |YII  IIC  XII|  \\        <Y
    |--...--|--...------|-XA-|-╫-|---|-1SI+---|-------------|2SI+-|--YA--|----
    7000   8500       10000  10220           10400        11200        11600
    """
    return changed(short(station(10_220, kind)), "crossings", "TN", **crossing)


def manual(id="R1", direction="up", at=10, track="II", **keys):
    """A train for which nobody sets a route."""
    return train(id, track, direction, at, length_m=100) | {"routing": "manual", **keys}


def routes(*names, at=1):
    return [event(at + n / 10, route=name) for n, name in enumerate(names)]


def verdicts(trace, name):
    return [(value["result"], *value.get("obstacles", ())) for _, value in trace.changes(name, "command")]


def warning_s(trace, train="R1", crossing="TN"):
    """From the last start of the reds to the train at the road."""
    arrives_s = trace.when(train, "at_road", crossing)
    assert trace.at(crossing, "red", arrives_s)
    return arrives_s - max(t for t in trace.times(crossing, "red", True) if t <= arrives_s)
