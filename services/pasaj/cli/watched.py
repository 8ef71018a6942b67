"""Which frames `pasaj watch` shows, and how."""

import json
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime

from google.protobuf import json_format, text_format
from google.protobuf.message import Message

from pasaj.v1.link_pb2 import Rejection
from pasaj.wire.observer import Seen

_AGAIN_S = 5.0
_MOST_REMEMBERED = 10_000
_NAMING_FIELDS = ("id", "section", "crossing", "stretch")


@dataclass
class Sieve:
    kinds: Collection[str] = ()
    senders: Collection[str] = ()
    ids: Collection[str] = ()
    only_rejected: bool = False
    every: bool = False
    _states: dict[str, Message | None] = field(default_factory=dict)
    _rejected_s: dict[object, float] = field(default_factory=dict)

    def passes(self, seen: Seen, now_s: float) -> bool:
        """With `ids`, it also takes the other entries out of the payload."""
        kind, sender = (seen.channel.topic.kind, seen.channel.sender) if seen.channel else (None, None)
        if (self.kinds and kind not in self.kinds) or (self.senders and sender not in self.senders):
            return False
        wanted = not self.ids or (seen.message is not None and _narrow(seen.message, self.ids))
        if seen.rejected:
            return self.every or self._new_rejection(seen, now_s)
        changed = seen.topic not in self._states or self._states[seen.topic] != seen.message
        self._states[seen.topic] = seen.message
        return wanted and not self.only_rejected and (self.every or changed)

    def _new_rejection(self, seen: Seen, now_s: float) -> bool:
        key = (seen.topic, *((name, error.why) for name, error in seen.rejected.items()))
        if key in self._rejected_s and now_s < self._rejected_s[key] + _AGAIN_S:
            return False
        if len(self._rejected_s) >= _MOST_REMEMBERED:
            self._rejected_s.clear()
        self._rejected_s[key] = now_s
        self._states.pop(seen.topic, None)  # so that the next sound frame shows
        return True


def _narrow(message: Message, ids: Collection[str]) -> bool:
    for described, value in message.ListFields():
        if described.is_repeated and described.message_type and not described.message_type.GetOptions().map_entry:
            for index in reversed(range(len(value))):
                entry = getattr(value[index], "status", value[index])
                if not any(getattr(entry, name, None) in ids for name in _NAMING_FIELDS):
                    del value[index]
        else:
            message.ClearField(described.name)
    return bool(message.ListFields())


def _cause(number: Rejection) -> str:
    return Rejection.Name(number).removeprefix("REJECTION_").lower()


def as_text(seen: Seen, at: datetime) -> str:
    head = f"{at:%H:%M:%S}.{at.microsecond // 1000:03} {seen.topic.split('/', 3)[-1]}"
    words = [head, *([f"#{seen.envelope.sequence}"] if seen.envelope else [])]
    by_reason: dict[str, list[str]] = {}
    for receiver, error in seen.rejected.items():
        by_reason.setdefault(f"{_cause(error.cause)}: {error.why}", []).append(receiver)
    words += [f"REJECTED by {', '.join(receivers)} ({reason})" for reason, receivers in by_reason.items()]
    if not seen.rejected and not seen.accepted:
        words.append("(not judged)")
    if seen.message is not None:
        words.append(text_format.MessageToString(seen.message, as_one_line=True, as_utf8=True) or "(empty)")
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in " ".join(words))


def as_json(seen: Seen, at: datetime) -> str:
    def plain(message: Message | None) -> dict[str, object] | None:
        return None if message is None else json_format.MessageToDict(message, preserving_proto_field_name=True)

    envelope = plain(seen.envelope)
    return json.dumps(
        {
            "at": at.isoformat(timespec="milliseconds"),
            "topic": seen.topic,
            "accepted": seen.accepted,
            "rejected": {
                name: {"cause": _cause(error.cause), "why": error.why} for name, error in seen.rejected.items()
            },
            "unjudged": seen.unjudged,
            "envelope": envelope and {name: value for name, value in envelope.items() if name != "payload"},
            "payload": plain(seen.message),
        }
    )
