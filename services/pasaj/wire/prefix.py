"""What comes before a protobuf field of bytes, and before the body of an MQTT packet: the two are written alike."""

from functools import lru_cache

_OF_BYTES = 2  # protobuf's wire type


@lru_cache(maxsize=4096)
def prefix(first: int, size: int) -> bytes:
    """One byte, and then the size, seven bits at a time."""
    made = bytearray((first,))
    while size > 0x7F:
        made.append(size & 0x7F | 0x80)
        size >>= 7
    made.append(size)
    return bytes(made)


def tag(number: int) -> int:
    """The first byte of a protobuf field of bytes, for the numbers up to 15."""
    return number << 3 | _OF_BYTES
