"""A payload's long list, of which few entries change at a time. Both ends work on the entries' bytes, so that a change
costs little more on a long line than on a short one, and no entry keeps a whole old message in memory."""

import operator
from collections.abc import Container, Iterable
from itertools import compress
from typing import Any

from google.protobuf.message import Message

from pasaj.wire.entries import shape_of
from pasaj.wire.logic import News
from pasaj.wire.prefix import prefix, tag
from pasaj.wire.topics import Topic


class Listing:
    """What one sender lists in a field. Of entries that share an id, the last counts."""

    def __init__(self, topic: Topic, field: str) -> None:
        self._shape, self._field = shape_of(topic), topic.message.DESCRIPTOR.fields_by_name[field].number
        self._entries: dict[str, bytes] = {}  # in the sender's order

    def get(self, name: str) -> Any:
        """None if it is not listed."""
        return self._shape.parse(self._field, self._entries[name]) if name in self._entries else None

    def hear(self, news: News | None, wanted: Container[str], only: Iterable[str] | None = None) -> list[str]:
        """The wanted ids whose entries have changed, come or gone. With `only`, the others stay as they are."""
        listed = self._listed(news) if news else []
        if only is None and (changed := self._replace_in_place(listed)) is not None:
            return [name for name in changed if name in wanted]
        before, told = self._entries, {self._shape.key(self._field, each): each for each in listed}
        names = list(told | before if only is None else only)
        changed = [name for name in names if name in wanted and before.get(name) != told.get(name)]
        self._entries = told if only is None else before | told
        for name in set(names) - told.keys():
            self._entries.pop(name, None)
        return changed

    def _listed(self, news: News) -> list[bytes]:
        return news.entries or self._shape.entries(news.payload or news.message.SerializeToString(), self._field)

    def _replace_in_place(self, listed: list[bytes]) -> list[str] | None:
        """Unless the ids or their order have changed."""
        if len(listed) != len(self._entries):
            return None
        differ = list(map(operator.ne, self._entries.values(), listed))
        changes = dict(zip(compress(self._entries, differ), compress(listed, differ), strict=True))
        if any(self._shape.key(self._field, entry) != name for name, entry in changes.items()):
            return None
        self._entries |= changes
        return list(changes)


class Roll:
    """What we list in a field, in the order of `names`."""

    def __init__(self, kind: type[Message], field: str, names: Iterable[str]) -> None:
        self._kind, self._tag = kind, tag(kind.DESCRIPTOR.fields_by_name[field].number)
        self._entries = dict.fromkeys(names, b"")

    def put(self, name: str, entry: Message | None) -> bool:
        """None leaves it out. Returns whether that is a change."""
        before, content = self._entries[name], b""
        if entry is not None:
            content = entry.SerializeToString()
            content = prefix(self._tag, len(content)) + content
        self._entries[name] = content
        return content != before

    def payload(self, **other_fields: Any) -> bytes:
        listed = b"".join(self._entries.values())  # protobuf adds to a list what is concatenated
        return listed + self._kind(**other_fields).SerializeToString() if any(other_fields.values()) else listed
