"""All that a vendor needs to configure its interlocking, as plain values. docs/vendors.md describes each key."""

from typing import Any

from pasaj.design.conflicts import conflict_table
from pasaj.design.overlaps import Overlap
from pasaj.design.routes import Route
from pasaj.design.territory import Territory
from pasaj.line.model import Crossing
from pasaj.wire import topics
from pasaj.wire.logic import milliseconds


def kit(network: topics.Network, territory: Territory) -> dict[str, Any]:
    line, signals = network.plan.line, network.plan.layout.signals
    conflicts = conflict_table(territory.routes.values())
    return {
        "format": 1,
        "line": line.id,
        "digest": network.digest.hex(),
        "node": territory.node,
        "peer": "interlocking",
        "publish": _topic(network.channel(topics.REQUESTS, territory.node)),
        "subscribe": _topic(network.channel(topics.REPORTS, "interlocking", territory.node)),
        "crossings": [_crossing(each, territory) for each in line.crossings if each.id in territory.crossings],
        "sections": list(territory.sections),
        "signals": [{"id": s, "kind": signals[s].kind, "facing": signals[s].facing} for s in territory.signals],
        "points": territory.points,
        "routes": [_route(route, territory, conflicts[name]) for name, route in territory.routes.items()],
    }


def _topic(channel: topics.Channel) -> dict[str, Any]:
    return {
        "topic": channel.name,
        "payload": channel.topic.message.DESCRIPTOR.full_name,
        "heartbeat_ms": milliseconds(topics.HEARTBEAT_S),
        "holds_ms": milliseconds(channel.topic.stale_s),
        "oldest_input_ms": milliseconds(channel.topic.oldest_input_s),
    }


def _crossing(crossing: Crossing, territory: Territory) -> dict[str, Any]:
    role = "commands" if crossing.id in territory.commands else "watches"
    return {"id": crossing.id, "kind": crossing.kind, "role": role, "taas_s": crossing.taas_s}


def _route(route: Route, territory: Territory, conflicts: list[str]) -> dict[str, Any]:
    return {
        "id": route.id,
        "station": route.station.id,
        "kind": route.kind,
        "signal": route.start.id,
        "direction": route.direction,
        "next_signal": route.next_signal,
        "speed_kmh": route.speed_kmh,
        "sections": route.path.sections,
        "destination_sections": route.path.sections[route.destination :],
        "approach_sections": territory.approach_sections[route.id],
        "stretch": route.stretch.id if route.stretch else None,
        "line_sections": route.line_sections,
        "points": {**route.flank.points, **route.path.lies},
        "crossings": list(dict.fromkeys(crossing.id for crossing, _ in route.path.crossings)),
        "overlaps": [_overlap(each) for each in route.overlaps.values()],
        "conflicts": conflicts,
        "overlap_hold_s": route.overlap_hold_s,
        "release_delay_s": route.station.release_delay_s,
    }


def _overlap(overlap: Overlap) -> dict[str, Any]:
    points = {**overlap.flank.points, **overlap.points}
    return {"name": overlap.name, "sections": overlap.sections, "points": points, "crossings": overlap.crossings}
