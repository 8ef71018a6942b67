"""The example stations, and a run in which the test can act as the dispatcher."""

from pathlib import Path

from pasaj.line.reader import read_line
from pasaj.line.scenario import Action
from support.quick import Run

EXAMPLES = Path(__file__).parents[2] / "examples"


def example(name):
    """`station` or `double-track-station`, each of which has a drawing at its top."""
    return read_line(EXAMPLES / f"{name}.yaml").model_dump(by_alias=True)


def calling(train, station, **stop):
    return train | {"stops": [{"station": station, **stop}]}


def manual(train):
    return train | {"routing": "manual"}


class Shift(Run):
    def until(self, end_s):
        super().until(end_s)
        self._summary.reach(end_s)
        return self

    def order(self, verb, subject, target=""):
        self._simulation.play(f"order-{self.now_s}-{verb}-{subject}", Action(verb, subject, target))

    def trains_left(self):
        return self._simulation.field.trains

    def routes_set(self):
        stages = {name: value for _, name, key, value in self.lines if key == "route"}
        return {name: stage for name, stage in stages.items() if stage != "none"}

    def way_of(self, train):
        """Its sections, each with the time at which its head entered."""
        way = {}
        for at_s, name, key, value in self.lines:
            if key == "wheels" and train in value:
                way.setdefault(name, at_s)
        return way
