"""Fields to bits and back. Whatever does not fit is refused by its name: nothing is wrapped, cut off or skipped."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from pasaj.etcs import layouts
from pasaj.etcs.layouts import Layout, Variable
from pasaj.files.errors import UserError

Fields = dict[str, int]  # in the order of the wire
_Source = Callable[[str, Variable], int]


class EtcsError(UserError):
    def __init__(self, field: str, cause: str) -> None:
        super().__init__(f"{field}: {cause}")
        self.field, self.cause = field, cause


class Message(NamedTuple):
    fields: Fields
    packets: list[Fields]


def encode_packet(fields: Mapping[str, int]) -> bytes:
    """With zero bits up to a whole byte. L_PACKET may be left out."""
    return _padded(_packet_bits(fields))


def encode_message(fields: Mapping[str, int], packets: Sequence[Mapping[str, int]] = ()) -> bytes:
    """L_MESSAGE and each L_PACKET may be left out."""
    header = _bits(layouts.MESSAGE_HEADER, {"L_MESSAGE": 0, **fields})
    body = "".join(map(_packet_bits, packets))
    _check_content(fields["NID_MESSAGE"], packets)
    length = (len(header) + len(body) + 7) // 8
    _check_length("L_MESSAGE", fields.get("L_MESSAGE", length), length, "bytes")
    return _padded(_bits(layouts.MESSAGE_HEADER, {**fields, "L_MESSAGE": length}) + body)


def decode_packet(content: bytes) -> Fields:
    reader = _Reader(content)
    fields = reader.packet()
    reader.end("L_PACKET")
    return fields


def decode_message(content: bytes) -> Message:
    reader = _Reader(content)
    fields = _walk(layouts.MESSAGE_HEADER, reader.take)
    _one_of("NID_MESSAGE", fields["NID_MESSAGE"], layouts.MESSAGES)
    _check_length("L_MESSAGE", fields["L_MESSAGE"], len(content), "bytes")
    packets: list[Fields] = []
    while reader.left >= 8:
        try:
            packets.append(reader.packet())
        except EtcsError as error:
            raise EtcsError(error.field, f"{error.cause} (packet {len(packets) + 1} of the message)") from None
    reader.end("L_MESSAGE")
    _check_content(fields["NID_MESSAGE"], packets)
    return Message(fields, packets)


class _Reader:
    def __init__(self, content: bytes) -> None:
        self._bits = "".join(f"{byte:08b}" for byte in content)
        self.left = len(self._bits)

    def take(self, key: str, variable: Variable) -> int:
        if self.left < variable.bits:
            raise EtcsError(key, f"truncated: it has {variable.bits} bits, and {self.left} are left")
        start, self.left = len(self._bits) - self.left, self.left - variable.bits
        return int(self._bits[start : start + variable.bits], 2)

    def packet(self) -> Fields:
        before = self.left
        number = self.take("NID_PACKET", layouts.NID_PACKET)
        self.left = before
        fields = _walk(_layout_of(number), self.take)
        _check_length("L_PACKET", fields["L_PACKET"], before - self.left, "bits")
        return fields

    def end(self, length: str) -> None:
        if self.left >= 8:
            raise EtcsError(length, f"{self.left} bits follow the last field")
        if "1" in self._bits[len(self._bits) - self.left :]:
            raise EtcsError("padding", "the bits after the last field must be zero")


def _walk(layout: Layout, source: _Source) -> Fields:
    """Encoding and decoding both go this way, so they agree on what is present and what is valid."""
    fields: Fields = {}
    seen: Counter[str] = Counter()

    def visit(variables: Layout) -> None:
        for variable in variables:
            key = layouts.repeated(variable.name, seen[variable.name])
            seen[variable.name] += 1
            value = fields[key] = source(key, variable)
            if type(value) is not int or not 0 <= value < 1 << variable.bits:
                raise EtcsError(key, f"{value!r} does not fit: it holds 0 to {(1 << variable.bits) - 1}")
            if value in variable.spare:
                raise EtcsError(key, f"{value} is not a valid value")
            for _ in range(value if variable.then else 0):
                visit(variable.then)

    visit(layout)
    return fields


def _bits(layout: Layout, given: Mapping[str, int]) -> str:
    widths = {}

    def look_up(key: str, variable: Variable) -> int:
        if key not in given:
            raise EtcsError(key, "is missing")
        widths[key] = variable.bits
        return given[key]

    fields = _walk(layout, look_up)
    if extra := [key for key in given if key not in fields]:
        raise EtcsError(extra[0], "has no place among these fields")
    return "".join(f"{value:0{widths[key]}b}" for key, value in fields.items())


def _packet_bits(fields: Mapping[str, int]) -> str:
    layout = _layout_of(fields.get("NID_PACKET"))
    length = len(_bits(layout, {**fields, "L_PACKET": 0}))
    _check_length("L_PACKET", fields.get("L_PACKET", length), length, "bits")
    return _bits(layout, {**fields, "L_PACKET": length})


def _padded(bits: str) -> bytes:
    return (int(bits, 2) << -len(bits) % 8).to_bytes((len(bits) + 7) // 8)


def _layout_of(number: int | None) -> Layout:
    return (*layouts.PACKET_HEADER, *layouts.PACKETS[_one_of("NID_PACKET", number, layouts.PACKETS)])


def _one_of(name: str, number: int | None, known: Collection[int]) -> int:
    if number is None or number not in known:
        raise EtcsError(name, f"must be one of {', '.join(map(str, known))}, not {number}")
    return number


def _check_length(name: str, stated: int, actual: int, unit: str) -> None:
    if stated != actual:
        raise EtcsError(name, f"says {stated} {unit}, but there are {actual}")


def _check_content(message: int, packets: Sequence[Mapping[str, int]]) -> None:
    first, optional = layouts.MESSAGES[_one_of("NID_MESSAGE", message, layouts.MESSAGES)]
    numbers = tuple(packet["NID_PACKET"] for packet in packets)
    if numbers[: len(first)] != first:
        raise EtcsError("NID_PACKET", f"message {message} must start with packet {first[0]}")
    for place, number in enumerate(numbers[len(first) :], len(first) + 1):
        if number not in optional:
            raise EtcsError("NID_PACKET", f"{number} cannot be packet {place} of message {message}")
