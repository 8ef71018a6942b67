"""A simulated point machine."""

from pasaj.field.world import World
from pasaj.line.model import Lie, Point
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.directions import LIE_TO_WIRE
from pasaj.wire.logic import Moment


class PointMachine:
    def __init__(self, point: Point, world: World) -> None:
        self._point = point
        self._world = world
        self._between = False
        self._goal: tuple[Lie, float] | None = None  # and when it gets there

    def work(self, throw: Lie | None, moment: Moment) -> pb.PointLie:
        """A throw that has begun finishes by itself. A stuck point stays where it is, even half-way."""
        name, world = self._point.id, self._world
        if ("point_stuck", name) in world.faults:
            self._goal = None
        elif throw is not None and self._goal is None and (self._between or throw != world.lies[name]):
            self._between, self._goal = True, (throw, moment.now_s + self._point.throw_s)
        if self._goal is not None and moment.reached(self._goal[1]):
            world.set_lie(name, self._goal[0])
            self._between, self._goal = False, None
        world.show(name, "lie", world.lies[name] if not self._between else "moving" if self._goal else "stopped")
        detected = not self._between and ("point_detection", name) not in world.faults
        return pb.PointLie(id=name, lie=LIE_TO_WIRE[world.lies[name]] if detected else None)
