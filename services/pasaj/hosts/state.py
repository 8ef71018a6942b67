"""The state folder: keys, broker accounts, latches and the event database. In a network's, each line has a folder of
its own under `lines`, and the database and the certificates stay at the top."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from pasaj.files.errors import UserError
from pasaj.hosts.accounts import Login, Rights, make_accounts, read_login
from pasaj.hosts.keys import KeyFiles
from pasaj.hosts.lines import Lines
from pasaj.hosts.mqtt import Broker
from pasaj.hosts.private import write_private
from pasaj.hosts.rotation import Stage, rotated
from pasaj.wire.link import Keys
from pasaj.wire.topics import Network


class State:
    def __init__(self, folder: Path, top: Path | None = None) -> None:
        self.folder = folder
        self.database = folder / "supervision.db"
        self.keys_folder = folder / "keys"
        self.accounts_folder = folder / "accounts"
        self.authority = (top or folder) / "tls" / "ca.pem"
        self.key_files = KeyFiles(self.keys_folder)

    def of_line(self, network: Network) -> "State":
        lines = self.folder / "lines"
        return State(lines / network.plan.line.id, self.folder) if lines.is_dir() else self

    def of_lines(self, lines: Lines) -> dict[Network, "State"]:
        if lines.many:
            self.make_room_for_lines()
        return {network: self.of_line(network) for network in lines}

    def make_room_for_lines(self) -> None:
        if self.keys_folder.exists():  # to pass over it would be to forget its latches
            raise UserError(
                f"{self.folder}: holds the state of a lone line. If that is one of the network's, move keys, accounts, "
                f"latches and spool into {self.folder / 'lines'}/ITS-ID; if not, give another folder with --state"
            )
        self._make("lines")

    @contextmanager
    def lock(self, name: str, *, wait: bool = False) -> Iterator[None]:
        self._make("latches", "locks")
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
        write_private(self.folder / "latches" / f"{node}.json", content)

    def make_keys(self, network: Network, *, first_use_only: bool = False) -> int:
        """Adds the keys that are missing, and returns how many."""
        with self.lock("keys", wait=True):
            return 0 if first_use_only and self.keys_folder.exists() else self.key_files.make(network)

    def rotate_keys(self, network: Network, stage: Stage, only: str | None = None) -> list[str]:
        """One step for every key, or for those of one node. Returns the nodes whose files have changed."""
        with self.lock("keys", wait=True):
            files = {node: self.key_files.complete(node, network.pairs) for node in network.nodes}
            after = rotated(files, [pair for pair in network.pairs if only in (None, *pair)], stage)
            changed = [node for node in files if after[node] != files[node]]
            for node in changed:
                self.key_files.write(node, after[node])
            return changed

    def keys_of(self, network: Network, node: str) -> Keys:
        """They follow the node's file for as long as this object lives."""
        return self.key_files.follow(node, network.pairs)

    def make_accounts(self, network: Network) -> dict[Login, Rights]:
        with self.lock("accounts", wait=True):
            return make_accounts(self.accounts_folder, network)

    def make_secrets(self, lines: Lines) -> tuple[int, dict[Login, Rights]]:
        """Returns how many keys were missing, and every line's accounts."""
        made = 0
        accounts: dict[Login, Rights] = {}
        for network, kept in self.of_lines(lines).items():
            made += kept.make_keys(network)
            accounts |= kept.make_accounts(network)
        return made, accounts

    def brokers_for(self, node: str, brokers: list[Broker]) -> list[Broker]:
        """With the node's account where an address has no login, and trusting this folder's authority if it has one."""
        if login := read_login(self.accounts_folder, node):
            brokers = [
                each if each.user else replace(each, user=login.user, password=login.password) for each in brokers
            ]
        return [replace(each, authority=self.authority) for each in brokers] if self.authority.exists() else brokers

    def _make(self, *names: str) -> None:
        """Nothing is made until it is needed."""
        try:
            for each in (self.folder, *(self.folder / name for name in names)):
                each.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise UserError(f"{self.folder}: cannot be used as the state folder: {error.strerror}") from None
