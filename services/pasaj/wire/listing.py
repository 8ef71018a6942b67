"""A payload's long list, of which few entries change at a time. Both ends work on the entries' bytes, so that a change
costs little more on a long line than on a short one, and no entry keeps a whole old message in memory."""

from collections.abc import Container, Iterable
from typing import Any

from google.protobuf.message import Message

from pasaj.wire.difference import Cut, Difference, difference
from pasaj.wire.entries import shape_of
from pasaj.wire.logic import News
from pasaj.wire.prefix import prefix, tag
from pasaj.wire.topics import Topic


class Listing:
    """What one sender lists in a field. Of entries that share an id, the last counts."""

    def __init__(self, topic: Topic, field: str) -> None:
        self._shape, self._field = shape_of(topic), topic.message.DESCRIPTOR.fields_by_name[field].number
        self._entries: dict[str, bytes] = {}
        self._cut: Cut | None = None  # a payload that lists just these, each once

    def get(self, name: str) -> Any:
        """None if it is not listed."""
        return self._shape.parse(self._field, self._entries[name]) if name in self._entries else None

    def hear(self, news: News | None, wanted: Container[str], only: Iterable[str] | None = None) -> list[str]:
        """The wanted ids whose entries have changed, come or gone. With `only`, the others stay as they are."""
        payload = news.payload or news.message.SerializeToString() if news else b""
        if only is None:
            told, names = self._difference(payload, news.change if news else None)
        else:
            told, names, self._cut = dict(self._listed(payload)), list(only), None
        changed = [name for name in names if name in wanted and self._entries.get(name) != told.get(name)]
        for name in names:
            if name not in told:
                self._entries.pop(name, None)
        self._entries |= told
        return changed

    def _difference(self, payload: bytes, known: Difference | None) -> tuple[dict[str, bytes], Iterable[str]]:
        """The entries that may be new, and the ids that may have changed."""
        before = self._cut or Cut()
        gone, come, cut, _ = known if known and known.since is before.runs else difference(before, payload)
        listed = self._listed(b"".join(come))
        left = dict(self._listed(b"".join(gone))) if self._cut else self._entries
        told = dict(listed)
        if len(told) < len(listed) or any(name in self._entries and name not in left for name in told):
            told, left, self._cut = dict(self._listed(payload)), self._entries, None  # an id stands twice
        else:
            self._cut = known.cut if known else cut  # so that the link's next difference is one from ours
        return told, told | left

    def _listed(self, payload: bytes) -> list[tuple[str, bytes]]:
        return [(self._shape.key(self._field, each), each) for each in self._shape.entries(payload, self._field)]


class Roll:
    """What we list in a field, in the order of `names`."""

    def __init__(self, kind: type[Message], field: str, names: Iterable[str]) -> None:
        self._kind, self._tag = kind, tag(kind.DESCRIPTOR.fields_by_name[field].number)
        self._entries = dict.fromkeys(names, b"")
        self._listed: bytes | None = None

    def put(self, name: str, entry: Message | None) -> bool:
        """None leaves it out. Returns whether that is a change."""
        before, content = self._entries[name], b""
        if entry is not None:
            content = entry.SerializeToString()
            content = prefix(self._tag, len(content)) + content
        if content != before:
            self._entries[name], self._listed = content, None
        return content != before

    def payload(self, **other_fields: Any) -> bytes:
        if self._listed is None:
            self._listed = b"".join(self._entries.values())  # protobuf adds to a list what is concatenated
        others = self._kind(**other_fields).SerializeToString() if any(other_fields.values()) else b""
        return self._listed + others
