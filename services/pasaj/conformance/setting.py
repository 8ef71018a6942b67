"""What a test needs around it: keys, the kit, a broker and the vendor's program."""

import asyncio
import json
import re
import sys
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from pasaj.conformance.examiner import Terms
from pasaj.conformance.link import ADAPTER
from pasaj.conformance.live import Session
from pasaj.conformance.program import Program
from pasaj.conformance.verdicts import Finding
from pasaj.design.territory import Territory
from pasaj.hosts import processes
from pasaj.hosts.broker import broker_command
from pasaj.hosts.mqtt import Broker
from pasaj.hosts.ports import LOOPBACK, listen
from pasaj.hosts.private import write_private
from pasaj.hosts.state import State
from pasaj.standin.kit import kit
from pasaj.wire.topics import Network


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


class Setting(ExitStack):
    def __init__(self, network: Network, territory: Territory, state: State) -> None:
        super().__init__()
        self._network, self._territory, self._state = network, territory, state
        self.enter_context(state.lock(ADAPTER))
        self._scratch = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="pasaj-conformance-")))

    def start_broker(self, port: int) -> Broker:
        with listen(port, "--broker-port") as probe:
            port = probe.getsockname()[1]
        command = broker_command(self._scratch, port, self._state.make_accounts(self._network))
        child = processes.Child("broker", command)
        self.callback(processes.end, [child])
        child.keep_running()
        return Broker(LOOPBACK, port)

    def examine(self, broker: Broker, command: Sequence[str], wait_s: float, whole_delay: bool) -> list[Finding]:
        state, words = self._state, self._words(broker)
        session = Session(
            self._network, self._territory, state.keys_of(self._network, ADAPTER), *state.brokers_for(ADAPTER, [broker])
        )
        if command:
            program = Program([re.sub(r"\{(\w+)}", lambda m: words.get(m[1], m[0]), word) for word in command])
            self.callback(program.kill)
            return asyncio.run(
                session.run(Terms(program.start, wait_s, whole_delay), program.start, lambda: program.status)
            )
        unneeded = ("data",) if broker.tls else ("data", "ca")
        given = "".join(f"\n  {name:8}{value}" for name, value in words.items() if name not in unneeded)
        terms = Terms(lambda: _say("Now kill your interlocking, and start it again."), wait_s, whole_delay)
        return asyncio.run(session.run(terms, lambda: _say(f"Start your interlocking with:{given}"), lambda: None))

    def _words(self, broker: Broker) -> dict[str, str]:
        state, name = self._state, f"{self._territory.node}.json"
        state.make_keys(self._network)
        paths = {
            "kit": state.folder / "kits" / name,
            "keys": state.keys_folder / name,
            "account": state.accounts_folder / name,
            "ca": state.authority,
            "data": self._scratch / "data",
        }
        paths["data"].mkdir()
        write_private(paths["kit"], json.dumps(kit(self._network, self._territory), indent=1) + "\n")
        host = f"[{broker.host}]" if ":" in broker.host else broker.host
        address = f"mqtt{'s' * broker.tls}://{host}:{broker.port}"
        return {"broker": address} | {word: str(path.absolute()) for word, path in paths.items()}
