"""The list of alarms that every desk shares, and each one's way through the states of ISA-18.2."""

import json
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import Any, get_args
from zoneinfo import ZoneInfo

from sqlalchemy import Engine

from pasaj.diagnosis.findings import KINDS, LASTING, Finding
from pasaj.supervision.alarms.alarm import Alarm, Key, Priority
from pasaj.supervision.alarms.found import key_of, text_of
from pasaj.supervision.alarms.installation import DOUBLED, Installation
from pasaj.supervision.alarms.survey import LINK_FAULTS, Survey
from pasaj.supervision.alarms.territory import Territory
from pasaj.supervision.alarms.wording import new_alarm
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.store.alarm_table import AlarmRow, read_alarms
from pasaj.supervision.view.event_texts import FAULT
from pasaj.supervision.view.events import Happening
from pasaj.supervision.view.layout import Layout
from pasaj.supervision.view.status import Status
from pasaj.supervision.view.texts import Text
from pasaj.wire.topics import service_of

# How long a cause must last. Nodes fall silent, and come back, at slightly different moments.
_NODE_DELAY = timedelta(seconds=2)
_LINK_DELAY = timedelta(seconds=3)
_VENDOR_DELAY = timedelta(seconds=6)  # the interlocking reports on its links every 2 s
_DOUBLED_DELAY = timedelta(seconds=10)  # a restart, too, leaves a few frames of the boot before
_BROKER_DELAY = timedelta(seconds=10)  # a cluster can take 7 s to let a client in
_CLOCK_DELAY = timedelta(seconds=15)  # until every node has been compared, ours may be the wrong one
_START_DELAY = timedelta(seconds=30)  # for a node that has not been heard since supervision started

_RANKS = {priority: rank for rank, priority in enumerate(get_args(Priority))}
_UNSHELVED = {"shelved_until": None, "shelved_by": None}
_UNACKNOWLEDGED = {"acknowledged": False, "acknowledged_by": None}
_EVENTS = {
    **FAULT,
    "noted": Text("Noted: {}", "Consemnat: {}"),
    "acknowledged": Text("Acknowledged: {}", "Alarmă confirmată: {}"),
    "shelved": Text("Shelved for {1} min: {0}. Reason: {2}", "Alarmă suspendată {1} min: {0}. Motiv: {2}"),
    "unshelved": Text("Unshelved: {}", "Alarmă reactivată: {}"),
    "shelf_expired": Text("Shelving expired: {}", "Suspendarea alarmei a expirat: {}"),
}
_ONLY_ALARMS = ("all_silent", "store_failing", "interlocking_latches_lost", "doubled", "clock_wrong", "broker_lost")
_REMEMBERED = {"priority", "since", "text", "text_ro"}


class AlarmBook:
    """Making one reads the database. After that nothing waits for it."""

    def __init__(self, engine: Engine, journal: Journal, layout: Layout) -> None:
        self.installation = Installation()
        self._journal = journal
        self._territory = Territory(layout)
        self._zone = ZoneInfo(layout.time_zone)
        self._now = datetime.now(UTC)  # until the first update
        self._alarms: dict[Key, Alarm] = {}
        self._findings: dict[Key, Finding] = {}  # of the alarms that diagnosis found
        self._first_seen: dict[Key, datetime] = {}
        self._never_heard: set[str] | None = None
        self._listed: list[Alarm] | None = None
        self._revision = 0
        for row in read_alarms(engine, layout.id, journal.unwritten("alarm")):
            key = Key._make((row.scope, row.subject, row.kind, row.part))
            if row.finding:
                self._findings[key] = Finding(*json.loads(row.finding))
            state = row.model_dump(include={"active", "acknowledged_by", "shelved_until", "shelved_by"})
            acknowledged = {"acknowledged": row.acknowledged_by is not None}
            self._alarms[key] = self._new(key, row.since, row.covers).model_copy(update=state | acknowledged)

    def update(self, status: Status) -> bool:
        """Whether the list has changed. Delays and shelves run on `status.time`, so call it as time passes, too."""
        revision, now = self._revision, status.time
        self._now, survey = now, Survey(status, self._territory)
        survey.found |= self.installation.causes(status)
        self._never_heard = survey.silent if self._never_heard is None else self._never_heard & survey.silent
        self._first_seen = {key: min(now, self._first_seen.get(key, now)) for key in survey.found}
        for key, covers in survey.found.items():
            alarm = self._alarms.get(key)
            if alarm and alarm.active:
                if alarm.covers != covers:
                    self._change(key, covers=covers)
            elif now - self._first_seen[key] >= self._delay(key, survey):
                self._raise(key, self._first_seen[key], covers)
        for key, alarm in list(self._alarms.items()):
            if alarm.shelved_until and alarm.shelved_until <= now:
                self._end_shelving(key, "shelf_expired", None)
            unfound = alarm.active and not alarm.finding and key not in survey.found
            if unfound and not survey.may_hold(key) and not self.installation.may_hold(key):
                self._clear(key, now)
        return self._revision != revision

    def findings(self) -> list[str]:
        """The keys of those whose alarms are active."""
        return [finding.key for key, finding in self._findings.items() if self._alarms[key].active]

    def take(self, new: Sequence[Finding], known: Sequence[Finding], now: datetime) -> bool:
        """Whether the list has changed. `known` has what has become of `findings`, and any others that last."""
        revision, self._now, latest = self._revision, now, {each.key: each for each in known}
        for key in [key for key in self._findings if self._alarms[key].active]:
            self._follow(key, latest.get(self._findings[key].key))
        for finding in new:
            self._take(finding, replace=True)
        for finding in (each for each in known if each.ended_s is None):
            self._take(finding, replace=False)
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
            self._remember(key, acknowledged=self._now, acknowledged_by=user)
            self._change(key, acknowledged=True, acknowledged_by=user)
            if key in self._findings and key.kind not in LASTING:  # what has happened cannot return to normal
                self._clear(key, self._now)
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
        if key.kind == "broker_lost":
            return _BROKER_DELAY
        if key.kind == "clock_wrong":
            return _CLOCK_DELAY
        if key == DOUBLED:
            return _DOUBLED_DELAY
        if key.kind in ("node_silent", "all_silent"):
            if key.subject in survey.silent_vendors:
                return _VENDOR_DELAY
            nodes = {key.subject} if key.kind == "node_silent" else survey.silent
            return _START_DELAY if nodes <= (self._never_heard or set()) else _NODE_DELAY
        return _NODE_DELAY if key.scope == "node" else timedelta()

    def _take(self, finding: Finding, *, replace: bool) -> None:
        key = key_of(finding)
        if KINDS[finding.kind].priority == "note":
            self._tell(key, "noted", text_of(finding, self._zone))
            return
        if (alarm := self._alarms.get(key)) and alarm.active:
            if not (replace and alarm.finding) or self._findings[key].key == finding.key:
                return
            self._clear(key, self._now)
        self._raise(key, datetime.fromtimestamp(finding.since_s, UTC), 0, finding)
        self._follow(key, finding)

    def _follow(self, key: Key, finding: Finding | None) -> None:
        """None is one that the database no longer has, as after a restore."""
        if finding and finding != self._findings[key]:
            self._findings[key] = finding
            en, ro = text_of(finding, self._zone)
            self._change(key, text=en, text_ro=ro)
        if key.kind in LASTING and (finding is None or finding.ended_s is not None):
            self._clear(key, datetime.fromtimestamp(finding.ended_s or 0, UTC) if finding else self._now)

    def _raise(self, key: Key, since: datetime, covers: int, finding: Finding | None = None) -> None:
        shelf = self._alarms[key].model_dump(include=set(_UNSHELVED)) if key in self._alarms else {}
        self._findings.pop(key, None)
        self._findings |= {key: finding} if finding else {}
        self._alarms[key] = self._new(key, since, covers)
        self._remember(key, cleared=None)
        self._change(key, **shelf)
        if finding or _has_no_other_event(key):
            self._record(key, "raised")

    def _clear(self, key: Key, at: datetime) -> None:
        if self._alarms[key].active:
            if key in self._findings or _has_no_other_event(key):
                self._record(key, "cleared")
            self._remember(key, cleared=at)
            self._change(key, active=False)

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
            row["finding"] = json.dumps(self._findings[key]) if alarm.finding else None
            self._journal.put("alarm", alarm.id, row)
        else:
            del self._alarms[key]
            self._findings.pop(key, None)
            self._journal.put("alarm", alarm.id, None)

    def _new(self, key: Key, since: datetime, covers: int) -> Alarm:
        return new_alarm(key, self._findings.get(key), self._zone, since, covers, self._territory.places_of(key))

    def _remember(self, key: Key, **what: Any) -> None:
        """In the history, which has a row for each time that an alarm was raised."""
        alarm = self._alarms[key]
        name = f"{alarm.id}-{round(alarm.since.timestamp() * 1000)}"
        row = {"id": name, **key._asdict(), **alarm.model_dump(include=_REMEMBERED), **what}
        self._journal.put("alarm_history", name, row)

    def _record(self, key: Key, what: str, user: str | None = None, *details: object) -> None:
        alarm = self._alarms[key]
        self._tell(key, what, Text(alarm.text, alarm.text_ro).at(None if alarm.finding else key.part), user, *details)

    def _tell(self, key: Key, what: str, text: Text, user: str | None = None, *details: object) -> None:
        en, ro = _EVENTS[what].of(text, *details)
        self._journal.record(
            Happening(kind="alarm", subject=key.subject, name=key.kind, value=what, text=en, text_ro=ro, user=user)
        )


def _has_no_other_event(key: Key) -> bool:
    """The causes of the rest are events already."""
    return key.kind in _ONLY_ALARMS or (key.scope, service_of(key.subject)) == ("node", "vendor")


def _order(alarm: Alarm) -> tuple[object, ...]:
    shelved = alarm.shelved_until is not None
    return shelved, not alarm.active, _RANKS[alarm.priority], alarm.acknowledged, -alarm.since.timestamp(), alarm.id
