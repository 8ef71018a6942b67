"""The demo's files, and its day of trains turned so that something happens at once."""

from pathlib import Path

from pasaj.line.model import Line
from pasaj.line.scenario import Scenario, Train, Wearing, read_scenario

LINE = Path(__file__).with_name("line.yaml")
DAY = Path(__file__).with_name("day.yaml")

_DAY_S = 86_400.0
_FIRST_TRAIN_S = 17.0  # the services have opened the roads by then
_RUSH_S = 1200.0


def from_rush_hour(line: Line) -> Scenario:
    """Starts just before the fast up train that begins the busiest stretch, since that triggers a crossing soonest."""
    trains = read_scenario(DAY, line).trains
    first = max(
        (train for train in trains if train.direction == "up" and not train.stops),
        key=lambda first: sum(1 - wait_s / _RUSH_S for t in trains if (wait_s := (t.at - first.at) % _DAY_S) < _RUSH_S),
    )
    moved = tuple(_moved(train, first.at) for train in trains)
    return Scenario(format=1, duration_s=_DAY_S, trains=moved, wear=Wearing())  # noise, and nothing wears out


def _moved(train: Train, first_s: float) -> Train:
    at_s = (train.at - first_s + _FIRST_TRAIN_S) % _DAY_S
    stops = tuple(stop.model_copy(update={"until": stop.until - train.at + at_s}) for stop in train.stops)
    return train.model_copy(update={"at": at_s, "stops": stops})
