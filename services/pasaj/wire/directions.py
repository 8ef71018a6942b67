"""The line file's directions on the wire."""

from pasaj.line.model import Direction
from pasaj.v1 import track_pb2

TO_WIRE: dict[Direction, track_pb2.Direction] = {"up": track_pb2.DIRECTION_UP, "down": track_pb2.DIRECTION_DOWN}
FROM_WIRE: dict[int, Direction] = {number: direction for direction, number in TO_WIRE.items()}
