"""The present state of the line, kept up to date from what supervision hears. Work follows change."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from copy import copy
from datetime import datetime
from typing import Any, NamedTuple

from pasaj.supervision.view import words
from pasaj.supervision.view.crossing import closed_by, crossing_status
from pasaj.supervision.view.history import Occupations, dated
from pasaj.supervision.view.stations import Gone, Stations
from pasaj.supervision.view.status import (
    Block,
    Cause,
    Crossing,
    Links,
    Node,
    Point,
    Route,
    Section,
    Signal,
    Station,
    Status,
    Store,
    Train,
)
from pasaj.supervision.view.timers import Timing
from pasaj.supervision.view.track import section_status, signal_status, why_at_stop
from pasaj.v1 import link_pb2, track_pb2
from pasaj.wire import topics
from pasaj.wire.listing import Listing
from pasaj.wire.logic import News, refresh
from pasaj.wire.topics import Channel, Network, Topic


class Trains(NamedTuple):
    """None while their reports are silent."""

    listed: list[Train] | None


Thing = Crossing | Section | Signal | Block | Route | Gone | Point | Station | Trains | Node

_LISTS = {topics.SECTIONS: "sections", topics.STATUS: "crossings", topics.OVERVIEW: "crossings"}
_LISTS |= {topics.LINESIDE: "signals", topics.ASPECTS: "signals"}
_NOT_FREE = {"occupied": "occupied", "unknown": "section_unknown"}  # the cause that a section's state gives


class Picture:
    """`hear` and `hear_own_health` return the things that they renewed. In a picture of the `past`, a report that is
    missing is no fault: its node may have been working. One that is not `explained` says nothing of why a signal is at
    stop and little of why a road is closed, and so keeps no `sections`."""

    def __init__(self, network: Network, *, past: bool = False, explained: bool = True) -> None:
        self._plan, self._past, self._explained = network.plan, past, explained
        line = network.plan.line
        self._crossings = {crossing.id: crossing for crossing in line.crossings}
        self._owned: dict[str, dict[str, None]] = defaultdict(dict)  # a node is believed only about what is its own
        for section in line.sections:
            self._owned[topics.concentrator_of(section)][section.id] = None
        for crossing in line.crossings:
            self._owned[topics.controller_of(crossing)][crossing.id] = None
        self._listings: dict[tuple[Topic, str], Listing] = {}  # by sender
        self._rbc_orders: dict[str, Any] = {}
        self._all_but_demands: dict[str, bytes] = {}  # of each crossing's status
        self._lineside = network.channel(topics.LINESIDE, "field")
        self._timings = {crossing.id: Timing(crossing) for crossing in line.crossings}
        self._occupations = Occupations(self._plan.layout)
        self._closing: dict[str, list[str]] = defaultdict(list)  # by section: the crossings whose causes have named it
        self._stopping: dict[str, list[str]] = defaultdict(list)  # and the signals
        for name, block in self._plan.blocks.items() if explained else ():
            for each in block.sections:
                self._stopping[each].append(name)
        self._links: dict[str, Links | None] = {}
        self._latches_lost: dict[str, bool] = {}
        self._missing: dict[str, set[Channel]] = defaultdict(set)
        for channel in network.heard_by("supervision"):
            if channel.topic not in (topics.HEALTH, topics.NOTES, topics.FINDINGS):
                self._missing[channel.sender].add(channel)

        self.crossings = {name: self._crossing(name) for name in self._crossings}
        sections = self._plan.layout.sections if explained else {}
        self.sections = {name: section_status(each, None) for name, each in sections.items()}
        self.stations = Stations(self._plan)
        self.trains = Trains(None)
        self.signals = {signal.id: self._signal(signal.id) for signal in line.signals}
        self.blocks = {name: Block(id=name, direction="unknown") for name in self._plan.blocked}
        self.nodes = {name: self._node(name) for name in network.own_nodes}

    @property
    def silent(self) -> list[str]:
        return [name for name, node in self.nodes.items() if node.state == "silent"]

    def status(self, now: datetime, store: Store, automatic_route_setting: bool) -> Status:
        return Status.model_construct(
            time=now,
            crossings=list(self.crossings.values()),
            sections=list(self.sections.values()),
            signals=list(self.signals.values()),
            blocks=list(self.blocks.values()),
            stations=list(self.stations.stations.values()),
            routes=list(self.stations.routes.values()) if self.stations.heard else None,
            points=list(self.stations.points.values()),
            trains=self.trains.listed,
            automatic_route_setting=automatic_route_setting,
            nodes=list(self.nodes.values()),
            store=store,
        )

    def hear(
        self, channel: Channel, news: News | None, now: datetime, only: Collection[str] | None = None
    ) -> list[Thing]:
        """With `only`, a message of sections, crossings or signals speaks of just these ids, and the others stay."""
        if channel.topic in (topics.NOTES, topics.FINDINGS):
            return []
        if channel.topic is topics.OVERVIEW:
            self._latches_lost[channel.sender] = news is not None and news.message.latches_lost
        was_heard = not self._missing[channel.sender]
        came_or_went = (channel in self._missing[channel.sender]) != (news is None)
        if channel.topic is topics.HEALTH:
            self._links[channel.sender] = _links(news.message) if news else None
        elif news is None:
            self._missing[channel.sender].add(channel)
        else:
            self._missing[channel.sender].discard(channel)
        same = channel.topic not in (topics.HEALTH, topics.OVERVIEW) and was_heard == (
            not self._missing[channel.sender]
        )
        return [
            *([] if same else self._renew_node(channel.sender)),
            *self._read(channel, news, now, only),
            *self._read_stations(channel, news, now, came_or_went),
        ]

    def hear_own_health(self, health: link_pb2.Health) -> list[Thing]:
        self._links["supervision"] = _links(health)
        return self._renew_node("supervision")

    def _read(
        self, channel: Channel, news: News | None, now: datetime, only: Collection[str] | None
    ) -> Iterator[Thing]:
        topic = channel.topic
        if topic not in _LISTS:
            return
        owned, named = self._owned[channel.sender], None if only is None else sorted(only)
        listing = self._listing(topic, channel.sender)
        if topic is topics.SECTIONS:
            sections = self._plan.layout.sections
            changed = {n: section_status(sections[n], listing.get(n)) for n in listing.hear(news, owned, named)}
            yield from changed.values()
            if self._explained:
                self.sections |= changed
                yield from self._explain_anew(self._occupations.hear_sections(changed, now), now)
        elif topic is topics.STATUS:
            for name in listing.hear(news, owned, named):
                yield from self._hear_status(name, listing.get(name), news, now)
        elif topic is topics.OVERVIEW:
            renewed, orders = listing.hear(news, self._crossings, named), news.message.rbc.crossings if news else ()
            renewed += refresh(self._rbc_orders, self._crossings, {each.id: copy(each) for each in orders})
            for name in dict.fromkeys(renewed):
                yield self._renew_crossing(self._crossing(name), now)
        else:
            for name in listing.hear(news, self.signals, named):
                yield self._renew_signal(name, now)
        if topic is topics.ASPECTS:
            yield from self._renew_blocks(
                {each.stretch: each.direction for each in (news.message.blocks if news else ())}
            )

    def _hear_status(self, name: str, report: Any, news: News | None, now: datetime) -> Iterator[Crossing]:
        """Most changes are only of what closes the road, as a train moves on."""
        causes, before = closed_by(report), self._all_but_demands.pop(name, None)
        if report is not None:
            report.ClearField("demands")
            self._all_but_demands[name] = report.SerializeToString()
        if report is None or before != self._all_but_demands[name]:
            self._timings[name].hear(report, news, now)
            yield self._renew_crossing(self._crossing(name), now)
        elif self._explained:
            yield self._renew_crossing(self.crossings[name].model_copy(update={"closed_by": causes}), now)

    def _read_stations(self, channel: Channel, news: News | None, now: datetime, came_or_went: bool) -> Iterator[Thing]:
        if channel.topic is topics.OVERVIEW:
            was_heard = self.stations.heard
            renewed = list(self.stations.hear(news, now))
            yield from renewed
            starts = [self._plan.routes[each.id].start.id for each in renewed if isinstance(each, Route | Gone)]
            for name in starts if was_heard == self.stations.heard else self.signals:
                yield self._renew_signal(name, now)
        if channel.topic is topics.OVERVIEW or (channel.topic is topics.LINESIDE and came_or_went):
            yield from self.stations.renew_points(self._lineside not in self._missing["field"])
        elif channel.topic is topics.TRAINS:
            listed = [Train(id=each.id, section=each.section) for each in news.message.trains] if news else None
            if listed != self.trains.listed:
                self.trains = Trains(listed)
                yield self.trains
                yield from self._explain_anew(self._occupations.hear_trains(listed), now)

    def _listing(self, topic: Topic, sender: str) -> Listing:
        if (topic, sender) not in self._listings:
            self._listings[topic, sender] = Listing(topic, _LISTS[topic])
        return self._listings[topic, sender]

    def _explain_anew(self, sections: set[str], now: datetime) -> Iterator[Crossing | Signal]:
        for name in sorted({name for section in sections for name in self._closing.get(section, ())}):
            crossing = self.crossings[name]
            if (causes := self._occupations.explain(crossing.closed_by)) != crossing.closed_by:
                self.crossings[name] = crossing.model_copy(update={"closed_by": causes})
                yield self.crossings[name]
        for name in sorted({name for section in sections for name in self._stopping.get(section, ())}):
            if (signal := self.signals[name]).stopped_by and signal != self._renew_signal(name, now):
                yield self.signals[name]

    def _renew_crossing(self, crossing: Crossing, now: datetime) -> Crossing:
        name, before = crossing.id, self.crossings[crossing.id]
        if self._explained:
            causes = dated(crossing.closed_by, None if before.warning is None else before.closed_by, now)
            crossing.closed_by = self._explain(causes, name, self._closing)
        self.crossings[name] = crossing
        return crossing

    def _renew_signal(self, name: str, now: datetime) -> Signal:
        before, signal = self.signals[name].stopped_by, self._signal(name)
        if signal.stopped_by:
            silent = [cause for cause in before if cause.kind == "interlocking_silent"]
            seen = not silent or [cause.kind for cause in signal.stopped_by] == ["interlocking_silent"]
            causes = dated(signal.stopped_by, before if seen else None, now)
            signal.stopped_by = self._explain(causes, name, self._stopping)
        self.signals[name] = signal
        return signal

    def _explain(self, causes: list[Cause], name: str, followers: dict[str, list[str]]) -> list[Cause]:
        for cause in causes:
            if cause.part and cause.part in self.sections and name not in followers[cause.part]:
                followers[cause.part].append(name)
        return self._occupations.explain(causes)

    def _crossing(self, name: str) -> Crossing:
        report = self._listing(topics.STATUS, topics.controller_of(self._crossings[name])).get(name)
        overview, order = self._listing(topics.OVERVIEW, "interlocking").get(name), self._rbc_orders.get(name)
        return crossing_status(
            self._plan, self._crossings[name], report, overview, self._timings[name], order, self._past
        )

    def _signal(self, name: str) -> Signal:
        proof = self._listing(topics.LINESIDE, "field").get(name)
        order = self._listing(topics.ASPECTS, "interlocking").get(name)
        if not self._explained:
            return signal_status(name, proof, order, [])
        if (block := self._plan.blocks.get(name)) is None:
            return signal_status(name, proof, order, why_at_stop(order, self._of_route(name), []))
        states = ((each, self.sections[each].state) for each in block.sections if order and order.block_occupied)
        in_block = [words.cause(_NOT_FREE[state], each) for each, state in states if state in _NOT_FREE]
        return signal_status(name, proof, order, why_at_stop(order, [], in_block))

    def _of_route(self, signal: str) -> list[Cause]:
        if route := self.stations.ahead_of(signal):
            return route.stopped_by
        return [words.cause("no_route" if self.stations.heard else "interlocking_silent")]

    def _renew_blocks(self, directions: Mapping[str, int]) -> Iterator[Block]:
        for name, before in self.blocks.items():
            if (direction := words.word(track_pb2.Direction, directions.get(name, 0))) != before.direction:
                self.blocks[name] = Block(id=name, direction=direction)
                yield self.blocks[name]

    def _node(self, name: str) -> Node:
        if self._missing[name]:
            return Node(id=name, state="silent", links=None)
        return Node(
            id=name, state="heard", links=self._links.get(name), latches_lost=self._latches_lost.get(name, False)
        )

    def _renew_node(self, name: str) -> list[Thing]:
        before, self.nodes[name] = self.nodes[name], self._node(name)
        return [] if self.nodes[name] == before else [self.nodes[name]]


def _links(health: link_pb2.Health) -> Links:
    rejections = {words.word(link_pb2.Rejection, each.cause): each.count for each in health.rejections}
    lists = {name: list(getattr(health, name)) for name in ("silent", "mismatched", "lost_brokers")}
    return Links(rejections=rejections, **lists)
