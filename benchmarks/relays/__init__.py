"""What benchmarks/reaction.py compares Pasaj with, and the end from which it measures all three."""

from typing import NamedTuple

HTTP = "HTTP"  # as a hop's source, a request; as its target, the response to that request


class Hop(NamedTuple):
    """On each message from the topic `source`, send `size` bytes to `target`."""

    source: str
    target: str
    size: int
