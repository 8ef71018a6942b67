"""A simulated train's station stops."""

from collections import deque

from pasaj.field.course import Kind, Mark
from pasaj.field.world import World
from pasaj.line import scenario
from pasaj.line.layout import Layout
from pasaj.line.model import along
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.logic import Moment

_READY_S = 45.0  # before its departure it asks for its route, which may have to close a crossing first


class Calls:
    def __init__(self, booked: scenario.Train, layout: Layout, world: World, zero_s: float) -> None:
        self._train = booked.id
        self._direction = booked.direction
        self._stops = deque(booked.stops)
        self._layout = layout
        self._stations = {station.id: station for station in layout.line.stations}
        self._world = world
        self._zero_s = zero_s  # the scenario's
        self._leaves_s: float | None = None
        self._ready = False

    def stops_at(self, mark: Mark) -> bool:
        """It draws up to its station's exit signal, or to a buffer stop there."""
        if not self._stops:
            return False
        station = self._stations[self._stops[0].station]
        if mark.kind is Kind.BUFFER_STOP:
            return station.start_m <= along(mark.at_m, self._direction) <= station.end_m
        signal = self._layout.signals.get(mark.id) if mark.kind is Kind.SIGNAL else None
        return signal is not None and signal.kind == "exit" and station.holds(signal)

    def stand(self, moment: Moment) -> None:
        """For as long as it stands there."""
        stop = self._stops[0]
        if self._leaves_s is None:
            self._leaves_s = max(moment.now_s + stop.dwell_s, self._zero_s + stop.until)
            self._world.tell(self._train, "arrived", stop.station)
        self._ready = moment.reached(self._leaves_s - _READY_S)
        if moment.reached(self._leaves_s):
            self.leave()

    def leave(self) -> None:
        self._stops.popleft()
        self._leaves_s, self._ready = None, False

    def report(self) -> list[pb.Call]:
        return [pb.Call(station=stop.station, track=stop.track) for stop in list(self._stops)[self._ready :]]
