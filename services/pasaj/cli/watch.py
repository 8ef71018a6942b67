"""`pasaj watch`: live frames, decoded and judged. It publishes nothing."""

import logging
import os
import queue
import signal
import threading
from collections.abc import Callable, Coroutine
from datetime import datetime
from typing import Annotated

import typer

from pasaj.cli.options import (
    DEFAULT_STATE,
    Brokers,
    LineFile,
    Plaintext,
    StateFolder,
    check_node,
    parse_brokers,
)
from pasaj.files.errors import UserError
from pasaj.hosts.logs import start_logging

app = typer.Typer(no_args_is_help=True)
log = logging.getLogger(__name__)

_MOST_WAITING = 1024


@app.command()
def watch(
    line: LineFile,
    broker: Brokers = None,
    allow_plaintext: Plaintext = False,
    state: StateFolder = DEFAULT_STATE,
    node: Annotated[str | None, typer.Option(help="Use this node's account and keys, and see only its topics.")] = None,
    kind: Annotated[list[str] | None, typer.Option(help="Only this kind of topic, such as 'status'.")] = None,
    sender: Annotated[list[str] | None, typer.Option(help="Only this node's frames.")] = None,
    ids: Annotated[list[str] | None, typer.Option("--id", help="Only this crossing, section, signal or route.")] = None,
    rejected: Annotated[bool, typer.Option("--rejected", help="Only frames that a receiver rejects.")] = False,
    every: Annotated[bool, typer.Option("--all", help="Every frame, not only changes.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
) -> None:
    """Print a line's frames as they change, and why a receiver rejects any. It sends nothing."""
    import secrets

    from pasaj.cli import watched
    from pasaj.design.plan import read_plan
    from pasaj.hosts.accounts import WATCHER, rights_of
    from pasaj.hosts.live import now_s
    from pasaj.hosts.mqtt import Connection
    from pasaj.hosts.state import State
    from pasaj.wire.observer import Observer
    from pasaj.wire.topics import Network

    network, brokers = Network(read_plan(line)), parse_brokers(broker, allow_plaintext)
    if len(brokers) > 1:
        raise UserError("--broker: watch one broker at a time")
    check_node(node, network.nodes)
    for name in sender or ():
        check_node(name, network.nodes, "--sender")
    kinds, known = [each.lower() for each in kind or ()], sorted({each.topic.kind for each in network.channels})
    if unknown := [each for each in kinds if each not in known]:
        raise UserError(f"--kind: the line's kinds are {', '.join(known)}, not {unknown[0]}")
    start_logging("watch")
    kept = State(state).of_line(network)
    keys = {name: kept.key_files.follow(name) for name in ([node] if node else network.nodes)}
    if not any(keys.values()):
        log.warning("no keys in %s: frames are decoded, but not judged", kept.keys_folder)
    observer, sieve = Observer(network, keys), watched.Sieve(kinds, sender or (), ids or (), rejected, every)
    output = _Output()

    def receive(topic: str, content: bytes) -> None:
        seen = observer.see(topic, content, now_s())
        if sieve.passes(seen, now_s()):
            output.add((watched.as_json if as_json else watched.as_text)(seen, datetime.now().astimezone()))

    account = node or WATCHER
    (chosen,), topics = kept.brokers_for(account, brokers), rights_of(network, account).read
    output.run(Connection(chosen, f"pasaj-watch-{secrets.token_hex(8)}", topics, receive, output.miss).run)


class _Output:
    """Frames are read in a thread of their own, so that a paused terminal never makes us a slow subscriber."""

    def __init__(self) -> None:
        self._lines: queue.Queue[str | Exception] = queue.Queue(_MOST_WAITING)
        self._missed = 0

    def add(self, line: str) -> None:
        try:
            self._lines.put_nowait(line)
        except queue.Full:
            self.miss()

    def miss(self) -> None:
        self._missed += 1

    def run(self, listen: Callable[[], Coroutine[None, None, None]]) -> None:
        """Until SIGINT or SIGTERM."""
        import asyncio

        def read() -> None:
            try:
                asyncio.run(listen())
            except Exception as error:
                self._lines.put(error)

        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda number, frame: os._exit(0))  # a flush could wait for ever on a full pipe
        threading.Thread(target=read, daemon=True).start()
        told = 0
        while isinstance(line := self._lines.get(), str):
            print(f"{line}\n", end="", flush=True)  # in one write, so that no log line comes between
            if self._missed > told and self._lines.empty():
                told = self._missed
                log.warning("fell behind: %d frames are not shown so far", told)
        raise line
