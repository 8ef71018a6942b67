"""The list of alarms that every desk shares, and each one's way through the states of ISA-18.2."""

from datetime import datetime, timedelta
from typing import Any, get_args

from sqlalchemy import Engine

from pasaj.supervision.alarms.alarm import Alarm, Key, Priority
from pasaj.supervision.alarms.catalogue import LONGEST_SHELF_MINUTES, describe
from pasaj.supervision.alarms.survey import LINK_FAULTS, Survey
from pasaj.supervision.alarms.territory import Territory
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.store.alarm_table import AlarmRow, read_alarms
from pasaj.supervision.view.event_texts import FAULT
from pasaj.supervision.view.events import Happening
from pasaj.supervision.view.layout import Layout
from pasaj.supervision.view.status import Status
from pasaj.supervision.view.texts import Text

# How long a cause must last. Nodes fall silent, and come back, at slightly different moments.
_NODE_DELAY = timedelta(seconds=2)
_LINK_DELAY = timedelta(seconds=3)
_START_DELAY = timedelta(seconds=30)  # for a node that has not been heard since supervision started

_RANKS = {priority: rank for rank, priority in enumerate(get_args(Priority))}
_UNSHELVED = {"shelved_until": None, "shelved_by": None}
_UNACKNOWLEDGED = {"acknowledged": False, "acknowledged_by": None}
_EVENTS = {
    **FAULT,
    "acknowledged": Text("Acknowledged: {}", "Alarmă confirmată: {}"),
    "shelved": Text("Shelved for {1} min: {0}. Reason: {2}", "Alarmă suspendată {1} min: {0}. Motiv: {2}"),
    "unshelved": Text("Unshelved: {}", "Alarmă reactivată: {}"),
    "shelf_expired": Text("Shelving expired: {}", "Suspendarea alarmei a expirat: {}"),
}
_NO_OTHER_EVENT = ("all_silent", "store_failing")  # the causes of the rest are events already


class AlarmBook:
    """Making one reads the database. After that nothing waits for it."""

    def __init__(self, engine: Engine, journal: Journal, layout: Layout) -> None:
        self._journal = journal
        self._territory = Territory(layout)
        self._alarms: dict[Key, Alarm] = {}
        self._first_seen: dict[Key, datetime] = {}
        self._never_heard: set[str] | None = None
        self._listed: list[Alarm] | None = None
        self._revision = 0
        for row in read_alarms(engine, journal.unwritten("alarm")):
            key = Key._make((row.scope, row.subject, row.kind, row.part))
            state = row.model_dump(include={"active", "acknowledged_by", "shelved_until", "shelved_by"})
            acknowledged = {"acknowledged": row.acknowledged_by is not None}
            self._alarms[key] = self._new(key, row.since, row.covers).model_copy(update=state | acknowledged)

    def update(self, status: Status) -> bool:
        """Whether the list has changed. Delays and shelves run on `status.time`, so call it as time passes, too."""
        revision, now = self._revision, status.time
        survey = Survey(status, self._territory)
        self._never_heard = survey.silent if self._never_heard is None else self._never_heard & survey.silent
        self._first_seen = {key: min(now, self._first_seen.get(key, now)) for key in survey.found}
        for key, covers in survey.found.items():
            alarm = self._alarms.get(key)
            if alarm and alarm.active:
                if alarm.covers != covers:
                    self._change(key, covers=covers)
            elif now - self._first_seen[key] >= self._delay(key, survey):
                self._raise(key, covers)
        for key, alarm in list(self._alarms.items()):
            if alarm.shelved_until and alarm.shelved_until <= now:
                self._end_shelving(key, "shelf_expired", None)
            if alarm.active and key not in survey.found and not survey.may_hold(key):
                if key.kind in _NO_OTHER_EVENT:
                    self._record(key, "cleared")
                self._change(key, active=False)
        return self._revision != revision

    def listed(self) -> list[Alarm]:
        """The worst first. It is the same list until something changes."""
        if self._listed is None:
            self._listed = sorted(self._alarms.values(), key=_order)
        return self._listed

    def find(self, alarm_id: str) -> tuple[Key, Alarm] | None:
        return next(((key, alarm) for key, alarm in self._alarms.items() if alarm.id == alarm_id), None)

    def acknowledge(self, key: Key, user: str) -> Alarm | None:
        """Like `shelve` and `unshelve`, gives the alarm as it now is, or None if it has left the list."""
        if not self._alarms[key].acknowledged:
            self._record(key, "acknowledged", user)
            self._change(key, acknowledged=True, acknowledged_by=user)
        return self._alarms.get(key)

    def shelve(self, key: Key, user: str, minutes: int, reason: str, now: datetime) -> Alarm | None:
        self._record(key, "shelved", user, minutes, reason)
        self._change(key, shelved_until=now + timedelta(minutes=minutes), shelved_by=user)
        return self._alarms.get(key)

    def unshelve(self, key: Key, user: str) -> Alarm | None:
        if self._alarms[key].shelved_until:
            self._end_shelving(key, "unshelved", user)
        return self._alarms.get(key)

    def _delay(self, key: Key, survey: Survey) -> timedelta:
        if key.kind in LINK_FAULTS:
            return _LINK_DELAY
        if key.kind in ("node_silent", "all_silent"):
            nodes = {key.subject} if key.kind == "node_silent" else survey.silent
            return _START_DELAY if nodes <= (self._never_heard or set()) else _NODE_DELAY
        return _NODE_DELAY if key.scope == "node" else timedelta()

    def _raise(self, key: Key, covers: int) -> None:
        since = self._first_seen[key]
        if key not in self._alarms:
            self._alarms[key] = self._new(key, since, covers)
        self._change(key, active=True, since=since, covers=covers, **_UNACKNOWLEDGED)
        if key.kind in _NO_OTHER_EVENT:
            self._record(key, "raised")

    def _end_shelving(self, key: Key, how: str, user: str | None) -> None:
        """What is still active asks for attention anew."""
        self._record(key, how, user)
        self._change(key, **_UNSHELVED, **(_UNACKNOWLEDGED if self._alarms[key].active else {}))

    def _change(self, key: Key, **changes: Any) -> None:
        alarm = self._alarms[key] = self._alarms[key].model_copy(update=changes)
        self._listed = None
        self._revision += 1
        if alarm.active or alarm.shelved_until or not alarm.acknowledged:
            row = {"scope": key.scope, **alarm.model_dump(include=set(AlarmRow.model_fields))}
            self._journal.put("alarm", alarm.id, row)
        else:
            del self._alarms[key]
            self._journal.put("alarm", alarm.id, None)

    def _new(self, key: Key, since: datetime, covers: int) -> Alarm:
        priority, text, advice = describe(key)
        return Alarm(
            id=key.id,
            kind=key.kind,
            subject=key.subject,
            part=key.part,
            priority=priority,
            active=True,
            acknowledged=False,
            acknowledged_by=None,
            shelved_until=None,
            shelved_by=None,
            longest_shelf_minutes=LONGEST_SHELF_MINUTES[priority],
            since=since,
            covers=covers,
            places=self._territory.places_of(key),
            text=text.en,
            text_ro=text.ro,
            advice=advice.en,
            advice_ro=advice.ro,
        )

    def _record(self, key: Key, what: str, user: str | None = None, *details: object) -> None:
        alarm = self._alarms[key]
        en, ro = _EVENTS[what].of(Text(alarm.text, alarm.text_ro).at(key.part), *details)
        self._journal.record(
            Happening(kind="alarm", subject=key.subject, name=key.kind, value=what, text=en, text_ro=ro, user=user)
        )


def _order(alarm: Alarm) -> tuple[object, ...]:
    shelved = alarm.shelved_until is not None
    return shelved, not alarm.active, _RANKS[alarm.priority], alarm.acknowledged, -alarm.since.timestamp(), alarm.id
