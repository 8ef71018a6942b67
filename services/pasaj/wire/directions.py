"""The line file's directions and lies on the wire."""

from pasaj.line.model import Direction, Lie
from pasaj.v1 import route_pb2, track_pb2

TO_WIRE: dict[Direction, track_pb2.Direction] = {"up": track_pb2.DIRECTION_UP, "down": track_pb2.DIRECTION_DOWN}
FROM_WIRE: dict[int, Direction] = {number: direction for direction, number in TO_WIRE.items()}
LIE_TO_WIRE: dict[Lie, route_pb2.Lie] = {"normal": route_pb2.LIE_NORMAL, "reverse": route_pb2.LIE_REVERSE}
LIE_FROM_WIRE: dict[int, Lie] = {number: lie for lie, number in LIE_TO_WIRE.items()}
