"""The simulated signals, inductors and points, and the trains that obey them."""

from collections.abc import Iterator

from pasaj.design.plan import Plan
from pasaj.field.course import Scenery
from pasaj.field.points import PointMachine
from pasaj.field.traffic import Traffic
from pasaj.field.world import ASPECT_NAMES, World
from pasaj.line import scenario
from pasaj.line.model import Lie
from pasaj.v1 import crossing_pb2, route_pb2, simulation_pb2
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.wire.directions import FROM_WIRE, LIE_FROM_WIRE, TO_WIRE
from pasaj.wire.listing import Listing, Roll
from pasaj.wire.logic import Agenda, News, refresh
from pasaj.wire.topics import ASPECTS


class Lineside:
    def __init__(self, plan: Plan, world: World) -> None:
        line, scenery = plan.line, Scenery(plan)
        self._world = world
        self._signals = {signal.id: signal for signal in line.signals}
        self._inductors = [approach.id for approach in plan.all_approaches if approach.has_inductor]
        self._traffic = {track.id: Traffic(plan, track, scenery, world) for track in line.all_tracks}
        self._machines = {point.id: PointMachine(point, world) for point in line.points}
        self._throws: dict[str, Lie | None] = {}
        self._lies: dict[str, route_pb2.PointLie] = {}
        self._point_agenda, self._track_agenda = Agenda(self._machines), Agenda(self._traffic)
        self._orders, self._proofs = Listing(ASPECTS, "signals"), Roll(pb.Lineside, "signals", self._signals)
        self._live: list[str] = []
        self._radio_changes = 0
        # Whose trains a change can concern. Stations let them change tracks.
        owners = {track.id: list(self._traffic) if line.stations else [track.id] for track in line.all_tracks}
        self._section_tracks = {each.id: owners[track.id] for track in line.all_tracks for each in track.sections}
        self._signal_tracks = {each.id: owners[track.id] for track in line.all_tracks for each in track.signals}
        self._signal_tracks |= {approach.id: owners[approach.track] for approach in plan.all_approaches}

    @property
    def next_s(self) -> float:
        return min(self._point_agenda.next_s, self._track_agenda.next_s)

    @property
    def has_trains(self) -> bool:
        return any(each.running or each.waiting for each in self._traffic.values())

    def hear(self, news: News | None) -> None:
        world, aspects = self._world, news and news.message
        # An inductor with no fault signal to follow is live unless the interlocking says otherwise.
        live = set(self._inductors) & set(aspects.live_inductors if aspects else filter(world.bare, self._inductors))
        aspects = aspects or pb.Aspects()
        for name in self._orders.hear(news, self._signals):
            world.order(name, self._orders.get(name))
        world.changed_signals |= live ^ world.ordered_inductors
        world.ordered_inductors = live
        directions = {each.stretch: FROM_WIRE.get(each.direction) for each in aspects.blocks}
        if not directions.items() <= world.block_directions.items():
            world.block_directions |= directions
            self._track_agenda.touch(self._traffic)
        throws = {each.id: LIE_FROM_WIRE.get(each.lie) for each in aspects.throws}
        self._point_agenda.touch(refresh(self._throws, self._machines, throws))

    def book(self, train: scenario.Train, zero_s: float) -> None:
        self._traffic[train.track].waiting.append((train, zero_s))
        self._track_agenda.touch([train.track])

    def remove(self, train: str) -> None:
        for traffic in self._traffic.values():
            traffic.remove(train)
        self._track_agenda.touch(self._traffic)

    def waiting(self, track: str) -> int:
        return len(self._traffic[track].waiting)

    def touch_point(self, point: str) -> None:
        self._point_agenda.touch([point])

    def work(self, now_s: float) -> bytes:
        world, moves = self._world, self._world.point_moves
        for name, moment in self._point_agenda.due(now_s):
            self._lies[name] = self._machines[name].work(self._throws.get(name), moment)
            world.show(name, "detected", self._lies[name].lie != route_pb2.LIE_UNSPECIFIED)
        if moves != world.point_moves or self._radio_changes != world.radio.changes:
            self._track_agenda.touch(self._traffic)
            self._radio_changes = world.radio.changes
        self._track_agenda.touch(track for signal in world.changed_signals for track in self._signal_tracks[signal])
        self._track_agenda.touch(track for section in world.changed_sections for track in self._section_tracks[section])
        if world.changed_signals:
            self._show_signals()
        for name, moment in self._track_agenda.due(now_s):
            self._traffic[name].work(moment)
        asked = filter(None, (traffic.request for traffic in self._traffic.values()))
        requests = [crossing_pb2.BlockDirection(stretch=stretch, direction=TO_WIRE[way]) for stretch, way in asked]
        return self._proofs.payload(live_inductors=self._live, requests=requests, points=self._lies.values())

    def reports(self) -> route_pb2.Trains:
        return route_pb2.Trains(trains=[train.report() for each in self._traffic.values() for train in each.running])

    def scene(self) -> Iterator[simulation_pb2.SceneTrain]:
        for traffic in self._traffic.values():
            places = [(train.booked, train.section) for train in traffic.running] + [
                (t, "") for t, _ in traffic.waiting
            ]
            for train, section in places:
                yield simulation_pb2.SceneTrain(
                    id=train.id, track=train.track, direction=train.direction, section=section
                )

    def _show_signals(self) -> None:
        world = self._world
        for name in filter(world.changed_signals.__contains__, self._signals):
            signal, aspect = self._signals[name], world.aspect(name)
            if signal.main and signal.kind != "block":
                world.show(name, "speed_kmh", round(world.orders[name].speed_kmh) if name in world.orders else 0)
            world.show(name, "aspect", ASPECT_NAMES[aspect])
            unlit = aspect == pb.ASPECT_STOP and world.lamp_failed(name)
            self._proofs.put(name, pb.SignalProof(id=name, aspect=None if unlit else aspect))
        self._live = list(filter(world.inductor_live, self._inductors))
        world.changed_signals = set()
