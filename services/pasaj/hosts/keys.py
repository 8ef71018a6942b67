"""Key files, one for each node, and how a running node follows its own. docs/interface.md has the format."""

import json
import logging
import secrets
import threading
import time
import weakref
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pasaj.files.errors import UserError
from pasaj.hosts.private import read_private, write_private
from pasaj.wire.link import KeyRing, Pair
from pasaj.wire.topics import Network

log = logging.getLogger(__name__)

POLL_S = 0.5
_KEY_BYTES = 32


class Held(NamedTuple):
    """What one end holds for a pair. It seals with `key`, and accepts any."""

    key: bytes
    next: bytes | None = None
    previous: bytes | None = None


def new_key() -> bytes:
    return secrets.token_bytes(_KEY_BYTES)


def accepted(held: Mapping[Pair, Held]) -> dict[Pair, tuple[bytes, ...]]:
    return {pair: tuple(filter(None, each)) for pair, each in held.items()}


class KeyFiles:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._followed: dict[str, _Followed] = {}

    def path(self, node: str) -> Path:
        return self.folder / f"{node}.json"

    def read(self, node: str) -> dict[Pair, Held]:
        content = read_private(self.path(node))
        if content is None:
            return {}
        try:
            file = json.loads(content)
            if file["format"] != 1:
                raise ValueError(node)
            return {(row["sender"], row["receiver"]): _held(row) for row in file["keys"]}
        except (ValueError, KeyError, TypeError, RecursionError):
            raise UserError(f"{self.path(node)}: not a key file of format 1; delete it and run 'pasaj keys'") from None

    def write(self, node: str, held: Mapping[Pair, Held]) -> None:
        rows = [
            {"sender": sender, "receiver": receiver} | {name: key.hex() for name, key in each._asdict().items() if key}
            for (sender, receiver), each in sorted(held.items())
        ]
        write_private(self.path(node), json.dumps({"format": 1, "keys": rows}, indent=1) + "\n")

    def make(self, network: Network) -> int:
        """Adds the keys that are missing, and returns how many. A node's file holds only the keys that it shares."""
        files = {node: self.read(node) for node in network.nodes}
        known = {pair: each for held in files.values() for pair, each in held.items()}
        made = {pair: Held(new_key()) for pair in network.pairs if pair not in known}
        wanted = {node: dict(held) for node, held in files.items()}
        for pair, each in (known | made).items():
            for node in filter(wanted.__contains__, pair):
                wanted[node].setdefault(pair, each)
        for node in (node for node in files if wanted[node] != files[node]):
            self.write(node, wanted[node])
        return len(made)

    def complete(self, node: str, pairs: Iterable[Pair]) -> dict[Pair, Held]:
        held = self.read(node)
        for sender, receiver in pairs:
            if node in (sender, receiver) and (sender, receiver) not in held:
                raise UserError(
                    f"{self.path(node)}: no key from {sender} to {receiver}; "
                    "run 'pasaj keys' where all the keys are kept, and copy this node's file here"
                )
        return held

    def follow(self, node: str, pairs: Iterable[Pair] = ()) -> KeyRing:
        """A ring that keeps up with the node's file, which must have its keys among `pairs`. A thread does that, so
        that a slow disk delays no frame."""
        stamp, needed = _stamp(self.path(node)), [pair for pair in pairs if node in pair]
        ring = KeyRing(accepted(self.complete(node, needed)))
        self._followed[node] = _Followed(ring, self.path(node), stamp)
        _following().append(weakref.ref(self))
        return ring

    def reload(self) -> None:
        for node, (ring, path, seen) in self._followed.copy().items():
            if (stamp := _stamp(path)) != seen:
                self._followed[node] = _Followed(ring, path, stamp)
                try:
                    ring.held = accepted(self.complete(node, ring))
                    log.info("%s has taken up its new key file", node)
                except UserError as error:
                    log.warning("%s keeps the keys that it has: %s", node, error)


class _Followed(NamedTuple):
    ring: KeyRing
    path: Path
    stamp: object


@cache
def _following() -> list[weakref.ref[KeyFiles]]:
    """One thread follows the files of all a process's lines."""
    owners: list[weakref.ref[KeyFiles]] = []

    def look() -> None:
        for files in filter(None, {owner() for owner in owners}):
            files.reload()

    def keep_looking() -> None:
        while True:
            time.sleep(POLL_S)
            look()

    threading.Thread(target=keep_looking, name="keys", daemon=True).start()
    return owners


def _stamp(path: Path) -> object:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_ctime_ns, status.st_size


def _held(row: dict[str, str]) -> Held:
    keys = {name: bytes.fromhex(row[name]) for name in Held._fields if name in row}
    if any(len(key) != _KEY_BYTES for key in keys.values()):
        raise ValueError("a key of the wrong length")
    return Held(**keys)
