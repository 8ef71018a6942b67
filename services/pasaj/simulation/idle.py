"""Skips the time in which nothing can happen, so that weeks of wear take seconds."""

import math

from pasaj.field.logic import Field
from pasaj.hosts.virtual import VirtualHost

_QUIET_S = 4.0  # after a change: it has reached every node, and has raised its alarm
_NOTICED_S = 35.0  # likewise for a node's silence
_LEAD_S = 1.0


def skip_idle(host: VirtualHost, field: Field, most_s: float) -> float:
    """Returns the whole seconds that it has skipped. The nodes' own clocks stand still meanwhile, which none can
    tell, since none is waiting for a time. The scenario, the wear and the wall clock go on."""
    quiet = host.now_s >= max(host.changed_s + _QUIET_S, host.upset_s + _NOTICED_S)
    if not (quiet and field.at_rest and host.idle(but="field")):
        return 0.0
    skipped_s = math.floor(min(most_s, field.next_s - host.now_s) - _LEAD_S)
    if skipped_s <= 0:
        return 0.0
    host.skip(skipped_s)
    field.skip(skipped_s)
    host.poke("field")
    return skipped_s
