"""ETCS: bytes are refused by a field's name, or encode back to the very same bytes."""

from contextlib import suppress

from pasaj.etcs import codec
from pasaj.etcs.meanings import explain

_RESTRICTION = {"NID_PACKET": 65, "Q_DIR": 1, "Q_SCALE": 1, "NID_TSR": 3, "D_TSR": 900, "L_TSR": 40}
_PACKETS = [_RESTRICTION | {"Q_FRONT": 1, "V_TSR": 4}, {"NID_PACKET": 66, "Q_DIR": 1, "NID_TSR": 3}]
_HEADER = {"NID_MESSAGE": 24, "T_TRAIN": 1000, "M_ACK": 1, "NID_LRBG": 77}


def seeds() -> list[bytes]:
    return [*map(codec.encode_packet, _PACKETS), codec.encode_message(_HEADER, _PACKETS)]


def check(content: bytes) -> None:
    for each in (content, _with_length(content)):
        _round_trip(each)


def _with_length(content: bytes) -> bytes:
    """A fuzzer would seldom get past L_MESSAGE, the ten bits after the first byte."""
    if not 3 <= len(content) < 1024:
        return content
    return content[:1] + (len(content) << 6 | content[2] & 0x3F).to_bytes(2) + content[3:]


def _round_trip(content: bytes) -> None:
    packets, message = [], None
    with suppress(codec.EtcsError):
        packets.append(codec.decode_packet(content))
    if packets:
        assert codec.encode_packet(packets[0]) == content
    with suppress(codec.EtcsError):
        message = codec.decode_message(content)
    if message is not None:
        assert codec.encode_message(*message) == content
        packets += [message.fields, *message.packets]
    for fields in packets:
        assert [value for _, value, _ in explain(fields)] == list(fields.values())
