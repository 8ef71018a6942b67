"""What a crossing's equipment does with no fresh outputs, be it simulated or behind a gateway (ruling C8)."""

from collections.abc import Mapping

from pasaj.line import cfr
from pasaj.line.lamps import road_lamps
from pasaj.line.model import Crossing
from pasaj.v1 import equipment_pb2 as pb
from pasaj.wire.logic import Moment


def closing_alone(
    crossing: Crossing, since_s: float | None, down_since_s: Mapping[str, float | None], trailed: bool, moment: Moment
) -> pb.CrossingOutputs:
    """The normal sequence from `since_s`, so that no car is trapped, with the fault signals lit. Each pair of booms
    waits its delay after the pair before it is down (BAT 47, 57, 58)."""
    outputs = pb.CrossingOutputs(warning=True)
    for pair in crossing.booms:
        due = since_s is not None and moment.reached(since_s + crossing.lowering_delay_s)
        setattr(outputs, f"{pair}_booms_up", not due)
        down_s = down_since_s[pair]
        since_s = None if since_s is None or down_s is None else max(since_s, down_s)
    if since_s is None or not crossing.booms or trailed:
        outputs.bell_strikes_per_minute = cfr.BELL_STRIKES_PER_MINUTE
    for lamp in (each for each in road_lamps(crossing) if each.role != "white"):
        outputs.lamps.add(id=lamp.id, flashes_per_minute=lamp.flashes_per_minute, second_half=lamp.second_half)
    return outputs
