"""A payload as separate entries (one crossing's status, one section, one signal), and back."""

from collections.abc import Iterable, Mapping
from functools import cache
from sys import intern
from typing import Any

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.descriptor import Descriptor, FieldDescriptor

from pasaj.wire.topics import Topic

Place = tuple[int, str]  # the field's number and the entry's key, as in NotedEntry
REST = 0


class Shape:
    """Of one topic's payload. It follows the message's descriptor, so a new field is recorded with no change here."""

    def __init__(self, topic: Topic) -> None:
        self._message = topic.message
        fields: Iterable[Any] = topic.message.DESCRIPTOR.fields
        self._fields = {f.number: f for f in fields if f.type in (f.TYPE_MESSAGE, f.TYPE_STRING)}
        inner = {number: field.message_type for number, field in self._fields.items() if field.message_type}
        self._classes = {number: message_factory.GetMessageClass(each) for number, each in inner.items()}
        self._ids = {number: each.fields[0].name for number, each in inner.items() if _begins_with_id(each)}
        # The same bytes, read as lists of byte strings: protobuf then splits and joins them without parsing an entry.
        file = descriptor_pb2.FileDescriptorProto(name="raw.proto", syntax="proto3")
        raw, kinds = file.message_type.add(name="Raw"), descriptor_pb2.FieldDescriptorProto
        for number, field in self._fields.items():
            raw.field.add(name=field.name, number=number, type=kinds.TYPE_BYTES, label=kinds.LABEL_REPEATED)
        pool = descriptor_pool.DescriptorPool()
        pool.Add(file)
        self._raw = message_factory.GetMessageClass(pool.FindMessageTypeByName("Raw"))

    def split(self, payload: bytes) -> dict[int, list[bytes]]:
        """By field, those that it has."""
        raw, found = self._raw.FromString(payload), {}
        for field, values in raw.ListFields():
            found[field.number] = values[:]
            raw.ClearField(field.name)
        return found | {REST: [rest]} if (rest := raw.SerializeToString()) else found

    def entries(self, payload: bytes, number: int) -> list[bytes]:
        return getattr(self._raw.FromString(payload), self._fields[number].name)[:]  # type: ignore[no-any-return]

    def join(self, entries: Mapping[Place, bytes]) -> Any:
        """The payload's message."""
        raw = self._raw()
        for (number, _), value in entries.items():
            if number in self._fields:
                getattr(raw, self._fields[number].name).append(value)
        return self._message.FromString(raw.SerializeToString() + entries.get((REST, ""), b""))

    def name(self, number: int) -> str:
        return str(self._fields[number].name) if number in self._fields else ""

    def parse(self, number: int, value: bytes) -> Any:
        """An entry's message, or its text. For REST, a payload that holds nothing else."""
        if number not in self._fields:
            return self._message.FromString(value)
        return self._classes[number].FromString(value) if number in self._classes else value.decode()

    def key(self, number: int, value: bytes) -> str:
        if number == REST or not self._fields[number].is_repeated:
            return ""
        entry = self.parse(number, value)
        if isinstance(entry, str):
            return entry
        return intern(getattr(entry, self._ids[number])) if number in self._ids else ""


def _begins_with_id(entry: Descriptor) -> bool:
    first: Any = next(iter(entry.fields), None)
    return first is not None and first.type == FieldDescriptor.TYPE_STRING and not first.is_repeated


@cache
def shape_of(topic: Topic) -> Shape:
    return Shape(topic)
