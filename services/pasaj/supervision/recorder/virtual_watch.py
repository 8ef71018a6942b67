"""What supervision itself adds to a record in virtual time: the nodes that it hears, commands, and the alarm list."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any, Protocol

from pasaj.supervision.alarms.book import AlarmBook
from pasaj.supervision.commands import CrossingCommand, PointCommand, RouteCommand
from pasaj.supervision.diagnostics.announcing import announce
from pasaj.supervision.dispatch import Dispatch, Result, Submission
from pasaj.supervision.logic import Supervisor
from pasaj.supervision.progress import Command
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.recorder.own import Own
from pasaj.supervision.recorder.virtual import Batches
from pasaj.supervision.store.seals import Use
from pasaj.supervision.view.layout import layout_of
from pasaj.supervision.view.lookout import Lookout
from pasaj.supervision.view.picture import Picture
from pasaj.supervision.view.status import Store
from pasaj.v1.command_pb2 import CommandResult
from pasaj.v1.record_pb2 import Note
from pasaj.wire.node import Node

USER = "scenario"
_WHY = "Simulated"
_POLL_S = 0.5


class _Host(Protocol):
    now_s: float
    epoch_s: float
    nodes: dict[str, Node]
    on_flush: Callable[[], None]

    def at(self, time_s: float, call: Callable[[], None]) -> None: ...

    def note(self, name: str, note: Note) -> None: ...


class _Journal(Journal):
    """It has no spool and no thread: what it is given joins the nodes' notes at once."""

    def __init__(self, host: _Host) -> None:
        self._host = host

    def unwritten(self, table: str) -> dict[str, dict[str, Any] | None]:
        return {}

    def _keep(self, own: Own | None) -> None:
        self._host.note("supervision", Note(own=own.model_dump_json(exclude_defaults=True) if own else None))


class VirtualWatch:
    """For one start of the supervision node, and ends with it. It only listens, so the run is the same without it."""

    def __init__(self, batches: Batches, host: _Host, supervisor: Supervisor) -> None:
        batches.commit()  # the book reads what the last start left
        self._host, self._node = host, host.nodes["supervision"]
        self._batches, self._commits = batches, 0
        self._line = supervisor.network.plan.line.id
        self._journal = _Journal(host)
        self._picture = Picture(supervisor.network)
        self._lookout = Lookout(self._picture, self._journal.record, lambda: self._now)
        self._book = AlarmBook(batches.recorder.engine, self._journal, layout_of(supervisor.network.plan))
        self._sent: dict[str, tuple[Command, bool]] = {}  # and whether it is sealed
        on_result = supervisor.on_result
        self._dispatch = Dispatch(supervisor, lambda: host.now_s, lambda: None, self._journal)
        supervisor.on_result, supervisor.on_news = on_result, self._lookout.hear
        self._lookout.begin(supervisor.latest)
        host.on_flush = self._catch_up
        self._poll()

    def sent(self, name: str, subject: str, command: CrossingCommand | RouteCommand | PointCommand) -> None:
        sealed = isinstance(command, CrossingCommand) or command.name == "force_release"
        sent = Submission(subject, command, USER, _WHY if sealed else None, name).sent(self._now)
        self._sent[name] = sent, sealed
        self._dispatch.note(sent)

    def answered(self, answer: CommandResult) -> None:
        (sent, sealed), result = self._sent.pop(answer.id), Result.of(answer)
        self._dispatch.note(result.settle(sent))
        if sealed:
            use = Use.model_validate(sent.model_dump(include=set(Use.model_fields)) | {"result": result.result})
            self._journal.put("seal", use.id, use.model_dump())

    @property
    def _running(self) -> bool:
        return self._host.nodes.get("supervision") is self._node

    @property
    def _now(self) -> datetime:
        return datetime.fromtimestamp(round(self._host.now_s + self._host.epoch_s, 3), UTC)

    def _poll(self) -> None:
        if self._running:
            self._look()
            self._host.at(self._host.now_s + _POLL_S, self._poll)

    def _catch_up(self) -> None:
        if self._running:
            self._batches.commit()
            self._look()

    def _look(self) -> None:
        self._lookout.hear_own_health(self._node.health(self._host.now_s))
        self._dispatch.follow(self._picture)
        self._book.update(self._picture.status(self._now, Store(failing=False, dropped=0), True))
        if self._commits != self._batches.commits:
            self._commits = self._batches.commits
            announce(self._batches.recorder.engine, self._line, self._book, self._now)
