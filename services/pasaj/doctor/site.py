"""What this machine has of one line."""

from contextlib import suppress
from pathlib import Path

from pasaj.files.errors import UserError
from pasaj.hosts.accounts import WATCHER
from pasaj.hosts.keys import Held
from pasaj.hosts.state import State
from pasaj.wire.link import Pair
from pasaj.wire.topics import Network


class Site(State):
    def __init__(self, network: Network, top: Path, many: bool) -> None:
        line = network.plan.line.id
        super().__init__(top / "lines" / line if many or (top / "lines").is_dir() else top, top)
        self.network = network
        self.prefix = f"{line}/" if many else ""  # of a node's name, as a user gives it
        self.nodes: list[str] = []  # whose files should be here
        self.listeners: list[str] = []  # whose accounts we listen with
        self.keys: dict[str, dict[Pair, Held]] = {}  # of those whose files can be read

    def settle(self, only: str | None) -> None:
        """The account that watches marks the place where all the keys are kept. Elsewhere, a node is here if it has
        left any trace."""
        centre, traces = self.has_account(WATCHER), ("keys/{}.json", "accounts/{}.json", "latches/{}.json", "locks/{}")
        here = [n for n in self.network.nodes if centre or any((self.folder / t.format(n)).exists() for t in traces)]
        self.nodes = [only] if only else here
        own = only or (not centre and any(map(self.has_account, here)))
        self.listeners = self.nodes if own else [WATCHER]
        for node in self.nodes:
            with suppress(UserError):
                self.keys[node] = self.key_files.read(node)

    def has_account(self, name: str) -> bool:
        return (self.accounts_folder / f"{name}.json").exists()
