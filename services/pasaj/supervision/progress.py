"""The recent commands, each followed until the field reports it done."""

from collections.abc import Iterator
from datetime import datetime
from typing import Literal, NamedTuple

from pydantic import BaseModel, Field

from pasaj.supervision.view.picture import Picture
from pasaj.supervision.view.status import Crossing

_MOST_LISTED = 50
_REPORT_S = 2.0  # a report may trail a command's result by this much
_OVERTAKEN = {
    "reason": "It was no longer in force before the field reported it done",
    "reason_ro": "A încetat înainte ca terenul să confirme executarea",
}


class Command(BaseModel, frozen=True):
    id: str
    subject: str
    name: str
    release: bool
    user: str
    why: str | None = Field(description="The reason that its sender gave for a sealed command.")
    time: datetime
    state: Literal["sent", "accepted", "refused", "unconfirmed", "done"]
    reason: str | None = Field(default=None, description="Why it was not accepted, or will not be done.")
    reason_ro: str | None = None
    titles: tuple[str, str] = Field(exclude=True)  # for its events, in English and Romanian


class _Seen(NamedTuple):
    done: bool
    in_force: bool  # or not known


class Progress:
    def __init__(self) -> None:
        self._commands: dict[str, Command] = {}  # the oldest first
        self._accepted_s: dict[str, float] = {}  # of those that are followed
        self._tests: dict[str, str] = {}  # by command: the id of its lamp test, which a vendor gives one of its own

    def listed(self) -> list[Command]:
        return list(reversed(self._commands.values()))

    def note(self, command: Command, now_s: float) -> None:
        self._commands[command.id] = command
        if command.state == "accepted":
            self._accepted_s[command.id] = now_s
        if len(self._commands) > _MOST_LISTED:
            settled = (name for name in self._commands if name not in self._accepted_s and name != command.id)
            oldest = next(settled, next(iter(self._commands)))
            del self._commands[oldest]
            self._accepted_s.pop(oldest, None)
            self._tests.pop(oldest, None)

    def follow(self, picture: Picture, now_s: float) -> Iterator[Command]:
        """Yields those that are done now."""
        for name, accepted_s in list(self._accepted_s.items()):
            command = self._commands[name]
            seen = self._look_at_test(command, picture) if command.name == "lamp_test" else _look(command, picture)
            if seen.done:
                del self._accepted_s[name]
                self._commands[name] = command.model_copy(update={"state": "done"})
                yield self._commands[name]
            elif not seen.in_force and now_s > accepted_s + _REPORT_S:
                del self._accepted_s[name]
                self._commands[name] = command.model_copy(update=_OVERTAKEN)

    def _look_at_test(self, command: Command, picture: Picture) -> _Seen:
        test = picture.crossings[command.subject].lamp_test
        if test and test.state == "running":
            self._tests.setdefault(command.id, test.id)
        state = test.state if test and test.id == self._tests.get(command.id, command.id) else None
        return _Seen(state == "done", state == "running")


def _look(command: Command, picture: Picture) -> _Seen:
    stations = picture.stations
    if command.name in ("normal", "reverse"):
        point = stations.points[command.subject]
        return _Seen(point.lie == command.name, point.moving is not False)
    if command.name not in ("set", "cancel", "force_release"):
        return _look_at_crossing(command, picture.crossings[command.subject])
    if not stations.heard:
        return _Seen(done=False, in_force=True)
    stage = route.stage if (route := stations.routes.get(command.subject)) else None
    if command.name == "set":
        return _Seen(stage in ("clear", "in_use", "arrived"), stage == "waiting")
    return _Seen(stage is None, stage == "releasing")


def _look_at_crossing(command: Command, crossing: Crossing) -> _Seen:
    if command.name == "BIS":
        return _Seen(not crossing.desk_bell, crossing.bis is None)
    latched = {"BIB": crossing.bib, "BAF": crossing.baf, "BDB": crossing.bdb}[command.name]
    if command.release or latched is None:
        return _Seen(latched is False, latched is None)
    if command.name == "BIB":
        return _Seen(latched and crossing.secured, latched)
    road_open = not crossing.warning and {crossing.entry_booms, crossing.exit_booms} <= {"up", None}
    granted = crossing.opening is not None and crossing.opening.state == "granted"
    # A BDB with nothing to set aside never shows as latched.
    return _Seen(road_open and (granted if latched else command.name == "BDB"), latched)
