"""The link with one vendor's interlocking: what it is told, and the commands that pass each way (BAT 6, 9, 13)."""

from collections.abc import Callable, Mapping

from pasaj.interlocking.guard import Guard
from pasaj.interlocking.mirror import Mirror
from pasaj.interlocking.railway import Railway
from pasaj.interlocking.stored import Stored
from pasaj.v1 import command_pb2 as pb
from pasaj.v1 import interlocking_pb2, route_pb2, track_pb2, vendor_pb2
from pasaj.wire import topics
from pasaj.wire.commands import LIFETIME_S, Receiver, Sender, passed_on, refused
from pasaj.wire.listing import Listing
from pasaj.wire.logic import Actions, News, milliseconds
from pasaj.wire.topics import Channel, Network

Press = Callable[[pb.Command, float], pb.CommandResult | None]

_LONGEST_ID = 64
_MOST_OBSTACLES = 32
_LATEST_MS = 2**64 - 1


class Adapter:
    def __init__(self, network: Network, mirror: Mirror, guards: Mapping[str, Guard], kept: Stored) -> None:
        self.desk: Sender[pb.Command] = Sender()  # the desk's commands, on their way to the vendor
        self._mirror = mirror
        self._territory = territory = mirror.territory
        self._guards = {name: guards[name] for name in territory.crossings}
        self._channel = network.channel(topics.REPORTS, "interlocking", territory.node)
        self._commands: Receiver[pb.Command] = Receiver(kept.vendor_answers.get(territory.node))
        self._kept = kept
        self._prefix = f"{territory.node}:"  # so that its ids never meet the desk's or another vendor's
        self._sections = {name: track_pb2.Section(id=name) for name in territory.sections}
        self._listings = {name: Listing(topics.SECTIONS, "sections") for name in network.nodes_of("concentrator")}
        self._clocks: dict[str, News] = {}  # by controller
        self._proofs: list[interlocking_pb2.SignalProof] = []

    def hear(self, channel: Channel, news: News | None) -> None:
        if channel.topic is topics.SECTIONS:
            listing = self._listings[channel.sender]
            for name in listing.hear(news, self._sections):
                if topics.concentrator_of(self._territory.sections[name]) == channel.sender:
                    told = listing.get(name) or track_pb2.Section()
                    self._sections[name] = track_pb2.Section(id=name, occupancy=told.occupancy, faults=told.faults)
        elif channel.topic is topics.STATUS and news:
            self._clocks[channel.sender] = news
        elif channel.topic is topics.LINESIDE:
            self._proofs = [each for each in news.message.signals if each.id in self._territory.signals] if news else []
        elif channel.sender == self._territory.node:
            self._mirror.hear(news.message if news else None)
            self.desk.hear(map(_for_the_desk, news.message.results) if news else None)
            self._commands.hear(filter(self._vet, news.message.commands if news else ()), news)

    def forwards(self, command: pb.Command, expires_s: float) -> bool:
        """Takes a desk's command if it is the vendor's to decide. Without the vendor, the desk may silence its bell."""
        if command.HasField("point"):
            theirs = command.point.id in self._territory.points
        elif command.HasField("route"):
            theirs = command.route.id in self._territory.routes
        else:
            ours = command.button == pb.BUTTON_BIS and not self._mirror.heard
            theirs = command.crossing in self._territory.commands and not ours
        if theirs:
            self.desk.send(pb.Command.FromString(command.SerializeToString()), expires_s)
        return theirs

    def carry_out(self, now_s: float, press: Press) -> None:
        """However far off a vendor puts a command's expiry, it is not kept for later."""
        latest_s = now_s + LIFETIME_S
        self._commands.carry_out(now_s, lambda command, at_s: self._carry_out(command, min(at_s, latest_s), press))
        if self._commands.answers:
            self._kept.vendor_answers[self._territory.node] = self._commands.answers

    def takes(self, result: pb.CommandResult) -> bool:
        """Takes a controller's result if the command was the vendor's."""
        theirs = result.id.startswith(self._prefix)
        if theirs:
            name = result.id.removeprefix(self._prefix)
            self._commands.answer(pb.CommandResult(id=name, verdict=result.verdict, reason=result.reason))
        return theirs

    def report(self, actions: Actions, overview: bytes, railway: Railway) -> None:
        territory, stations = self._territory, interlocking_pb2.Overview.FromString(overview)
        actions.publish[self._channel] = vendor_pb2.Reports(
            crossings=map(self._crossing, self._guards.values()),
            sections=self._sections.values(),
            permits=self._mirror.permits.values(),
            routes=[each for each in stations.routes if each.id in territory.routes],
            points=[each for each in stations.points if each.id in territory.points],
            signals=self._proofs,
            blocks=[each for each in railway.directions() if each.stretch in territory.stretches],
            departures=railway.departures(territory.routes.values()),
            commands=self.desk.listed.values(),
            results=self._commands.results,
            complaints=self._mirror.complaints,
        )

    def _vet(self, command: pb.Command) -> bool:
        """Complains of what is wrong with it, and returns whether it can be answered."""
        if command.crossing in self._territory.vendor.watches:
            self._mirror.complain("crossing", command.crossing, "another station commands it; you only watch (BAT 13)")
        fits = 0 < len(command.id) <= _LONGEST_ID
        if not fits:
            self._mirror.complain("command", command.id, f"ignored: an id has 1 to {_LONGEST_ID} characters")
        return fits

    def _carry_out(self, command: pb.Command, expires_s: float, press: Press) -> pb.CommandResult | None:
        if command.HasField("route") or command.HasField("point"):
            return refused(command, pb.REASON_NOT_SUPPORTED)
        if command.crossing not in self._territory.commands:
            watches = command.crossing in self._guards
            return refused(command, pb.REASON_NOT_SUPPORTED if watches else pb.REASON_UNKNOWN_CROSSING)
        if result := press(passed_on(command, self._prefix + command.id), expires_s):
            self.takes(result)
        return None

    def _crossing(self, guard: Guard) -> vendor_pb2.CrossingReport:
        judged = guard.overview
        report = vendor_pb2.CrossingReport(status=guard.status, desk_bell=judged.desk_bell, bis=judged.bis)
        status = report.status
        status.id, status.secured, status.severity = judged.id, judged.secured, judged.severity
        del status.faults[:]
        status.faults.extend(judged.faults)
        for time in filter(status.HasField, ("opens_ms", "warning_since_ms")):
            clock = self._clocks[topics.controller_of(guard.crossing)]
            setattr(status, time, min(max(0, milliseconds(clock.latest_s(getattr(status, time)))), _LATEST_MS))
        return report


def _for_the_desk(result: pb.CommandResult) -> pb.CommandResult:
    """Only what this version knows. A verdict that it does not know is no answer."""
    if result.verdict not in (pb.VERDICT_ACCEPTED, pb.VERDICT_REFUSED):
        return pb.CommandResult(id=result.id, reason=pb.REASON_NO_ANSWER)
    known = (each for each in result.obstacles[:_MOST_OBSTACLES] if each.kind in route_pb2.ObstacleKind.values())
    return pb.CommandResult(
        id=result.id,
        verdict=result.verdict,
        reason=result.reason if result.reason in pb.Reason.values() else None,
        obstacles=[route_pb2.Obstacle(kind=each.kind, id=each.id[:_LONGEST_ID]) for each in known],
    )
