"""Makes the logic of a service's node."""

from pasaj.concentrator.logic import Concentrator
from pasaj.controller.logic import Controller
from pasaj.interlocking.logic import Interlocking
from pasaj.standin.logic import StandIn
from pasaj.supervision.logic import Supervisor
from pasaj.wire.logic import Logic
from pasaj.wire.topics import Network, service_of


def start_logic(network: Network, node: str, stored: str | None, now_s: float) -> Logic:
    """`stored` is what the node last asked to have stored, or None."""
    match service_of(node):
        case "concentrator":
            return Concentrator(network, node)
        case "controller":
            return Controller(network, node, stored, now_s)
        case "interlocking":
            return Interlocking(network, stored, now_s)
        case "vendor":
            return StandIn(network, node, stored)
        case _:
            return Supervisor(network)
