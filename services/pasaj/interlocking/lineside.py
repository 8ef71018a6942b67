"""The signals and points as the field proves them, and the points that are being moved."""

from collections.abc import Iterator, Mapping

from pasaj.design.flank import fouling_sections
from pasaj.interlocking.detection import Detection
from pasaj.line.layout import Layout
from pasaj.line.model import Direction, Lie
from pasaj.v1 import interlocking_pb2
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.directions import FROM_WIRE, LIE_FROM_WIRE, LIE_TO_WIRE
from pasaj.wire.listing import Listing
from pasaj.wire.logic import Moment, News
from pasaj.wire.topics import LINESIDE

_THROW_SLACK_S = 4.0


class Lineside:
    def __init__(self, layout: Layout, detection: Detection) -> None:
        self.heard = False
        self.at_stop: set[str] = set()
        self.live_inductors: set[str] = set()
        self.requests: dict[str, Direction | None] = {}
        self._signals, self._points = layout.signals, layout.points
        self._proofs = Listing(LINESIDE, "signals")
        self._under = {name: fouling_sections(layout, point) for name, point in layout.points.items()}
        self._detection = detection
        self._lies: dict[str, Lie | None] = {}
        self._moving: dict[str, tuple[Lie, float]] = {}  # where to, and until when
        self._driven: set[str] = set()
        self._stated: tuple[object, bytes] = None, b""  # what `states` last rested on, and gave

    def hear(self, news: News | None) -> None:
        self.heard = news is not None
        lineside = news.message if news else interlocking_pb2.Lineside()
        for name in self._proofs.hear(news, self._signals):
            proof = self._proofs.get(name)
            (self.at_stop.add if proof and proof.aspect == interlocking_pb2.ASPECT_STOP else self.at_stop.discard)(name)
        self.live_inductors = set(lineside.live_inductors)
        self.requests = {each.stretch: FROM_WIRE.get(each.direction) for each in lineside.requests}
        self._lies = {point.id: LIE_FROM_WIRE.get(point.lie) for point in lineside.points}

    def proves(self, point: str, lie: Lie) -> bool:
        return self._lies.get(point) == lie and point not in self._moving

    def unproved(self, lies: Mapping[str, Lie]) -> Iterator[pb.Obstacle]:
        return (pb.Obstacle(kind=pb.OBSTACLE_KIND_POINT, id=p) for p, lie in lies.items() if not self.proves(p, lie))

    def against_moving(self, lies: Mapping[str, Lie]) -> Iterator[pb.Obstacle]:
        """A point moves only while its section, and any that reaches within its fouling point, is proved free."""
        for point, lie in lies.items():
            if self._moving.get(point, (lie,))[0] != lie:
                yield pb.Obstacle(kind=pb.OBSTACLE_KIND_POINT, id=point)
            elif not self.proves(point, lie):
                yield from self._detection.obstacles(self._under[point])

    def move(self, lies: Mapping[str, Lie], now_s: float) -> None:
        for point, lie in lies.items():
            if not self.proves(point, lie):
                self._moving[point] = (lie, now_s + self._points[point].throw_s + _THROW_SLACK_S)
                self._driven.add(point)

    def work(self, moment: Moment) -> None:
        """A point that sticks loses its drive, so it cannot come free later, under a train."""
        for point, (lie, until_s) in list(self._moving.items()):
            if self._lies.get(point) == lie or moment.reached(until_s):
                del self._moving[point]
        self._driven = {p for p in self._driven if p in self._moving and self._detection.all_free(self._under[p])}

    @property
    def throws(self) -> list[pb.PointLie]:
        return [pb.PointLie(id=point, lie=LIE_TO_WIRE[self._moving[point][0]]) for point in sorted(self._driven)]

    def states(self, locked: set[str]) -> bytes:
        """As an overview that has nothing else."""
        if (given := (self._lies, set(self._moving), locked)) != self._stated[0]:
            states = (self._state(point, point in locked) for point in self._points)
            self._stated = given, interlocking_pb2.Overview(points=states).SerializeToString()
        return self._stated[1]

    def _state(self, point: str, locked: bool) -> pb.PointState:
        lie = self._lies.get(point)
        return pb.PointState(id=point, lie=lie and LIE_TO_WIRE[lie], moving=point in self._moving, locked=locked)
