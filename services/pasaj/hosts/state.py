"""The state folder: keys, latches and the event database of one line."""

import fcntl
import json
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pasaj.files.errors import UserError
from pasaj.hosts.mqtt import Broker
from pasaj.wire.link import Keys
from pasaj.wire.topics import Network

_KEY_BYTES = 32


class State:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.database = folder / "supervision.db"
        self.keys_folder = folder / "keys"
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            for name in ("latches", "locks"):
                (folder / name).mkdir(mode=0o700, exist_ok=True)
        except OSError as error:
            raise UserError(f"{folder}: cannot be used as the state folder: {error.strerror}") from None

    @contextmanager
    def lock(self, name: str, *, wait: bool = False) -> Iterator[None]:
        with (self.folder / "locks" / name).open("w") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise UserError(f"{self.folder}: {name} is already running on this state folder") from None
            yield

    def read_latches(self, node: str) -> str | None:
        """None if the node has never stored any. A file that cannot be read is as good as a damaged one."""
        try:
            return (self.folder / "latches" / f"{node}.json").read_text("utf-8", "replace")
        except FileNotFoundError:
            return None
        except OSError:
            return ""

    def write_latches(self, node: str, content: str) -> None:
        _write(self.folder / "latches" / f"{node}.json", content)

    def make_keys(self, network: Network, *, first_use_only: bool = False) -> int:
        """Adds the keys that are missing, and returns how many. A node's file holds only the keys that it shares."""
        with self.lock("keys", wait=True):
            if first_use_only and self.keys_folder.exists():
                return 0
            self.keys_folder.mkdir(mode=0o700, exist_ok=True)
            held = {node: self._read_keys(node) for node in network.nodes}
            known = {pair: key for keys in held.values() for pair, key in keys.items()}
            made = {pair: secrets.token_bytes(_KEY_BYTES) for pair in network.pairs if pair not in known}
            for node, keys in held.items():
                wanted = keys | {pair: key for pair, key in (known | made).items() if node in pair}
                if wanted != keys:
                    rows = [{"sender": s, "receiver": r, "key": key.hex()} for (s, r), key in sorted(wanted.items())]
                    _write(self.keys_folder / f"{node}.json", json.dumps({"format": 1, "keys": rows}, indent=1) + "\n")
            return len(made)

    def keys_of(self, network: Network, node: str) -> Keys:
        keys = self._read_keys(node)
        for sender, receiver in network.pairs:
            if node in (sender, receiver) and (sender, receiver) not in keys:
                raise UserError(
                    f"{self.keys_folder / node}.json: no key from {sender} to {receiver}; "
                    "run 'pasaj keys' where all the keys are kept, and copy this node's file here"
                )
        return keys

    def brokers_for(self, node: str, brokers: list[Broker]) -> list[Broker]:
        return brokers

    def _read_keys(self, node: str) -> dict[tuple[str, str], bytes]:
        path = self.keys_folder / f"{node}.json"
        try:
            file = json.loads(path.read_bytes())
            keys = {(row["sender"], row["receiver"]): bytes.fromhex(row["key"]) for row in file["keys"]}
            if file["format"] != 1 or any(len(key) != _KEY_BYTES for key in keys.values()):
                raise ValueError(path)
        except FileNotFoundError:
            return {}
        except OSError as error:
            raise UserError(f"{path}: cannot be read: {error.strerror}") from None
        except (ValueError, KeyError, TypeError):
            raise UserError(f"{path}: not a key file of format 1; delete it and run 'pasaj keys'") from None
        return keys


def _write(path: Path, content: str) -> None:
    """Whole or not at all, readable by its owner alone, and on the disk when this returns."""
    draft = path.with_suffix(".new")
    try:
        with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w", encoding="utf-8") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
    except OSError as error:
        raise UserError(f"{path}: cannot be written: {error.strerror}") from None
