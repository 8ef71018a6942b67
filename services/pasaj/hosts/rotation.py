"""Replacing keys in three steps. Two ends that are at most one step apart hear each other, so no road closes."""

from collections.abc import Mapping, Sequence
from typing import Literal

from pasaj.files.errors import UserError
from pasaj.hosts.keys import Held, new_key
from pasaj.wire.link import Pair

Stage = Literal["add", "switch", "retire"]
Files = Mapping[str, Mapping[Pair, Held]]  # by node


def rotated(files: Files, pairs: Sequence[Pair], stage: Stage) -> dict[str, dict[Pair, Held]]:
    """The files after that step. A step that was cut short can be repeated; one out of turn is refused."""
    ends = {pair: [files[node][pair] for node in pair] for pair in pairs}
    if stage != "add" and not any(end.next or end.previous for both in ends.values() for end in both):
        raise UserError(f"--rotate {stage}: no rotation is under way; begin with --rotate add")
    after = {node: dict(held) for node, held in files.items()}
    for pair, both in ends.items():
        if due := _due_first(both, stage):
            raise UserError(f"--rotate {stage}: the key from {pair[0]} to {pair[1]} needs --rotate {due} first")
        coming = both[0].next or both[1].next or new_key()
        for node, end in zip(pair, both, strict=True):
            if stage == "add":
                after[node][pair] = Held(end.key, next=coming)
            elif stage == "retire":
                after[node][pair] = Held(end.key)
            elif end.next:
                after[node][pair] = Held(end.next, previous=end.key)
    return after


def _due_first(both: Sequence[Held], stage: Stage) -> Stage | None:
    added, switched = any(end.next for end in both), any(end.previous for end in both)
    if stage == "add":
        return None if not switched else "switch" if added else "retire"
    if added and not all(end.next or end.previous for end in both):
        return "add"
    return "switch" if stage == "retire" and added else None
