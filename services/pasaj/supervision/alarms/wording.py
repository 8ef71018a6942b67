"""An alarm as it is when it is raised."""

from datetime import datetime, tzinfo

from pasaj.diagnosis.findings import KINDS, Finding
from pasaj.supervision.alarms.alarm import Alarm, Key
from pasaj.supervision.alarms.catalogue import LONGEST_SHELF_MINUTES, describe
from pasaj.supervision.alarms.found import ADVICE, text_of
from pasaj.supervision.alarms.spares import spare_for


def new_alarm(
    key: Key, finding: Finding | None, zone: tzinfo, since: datetime, covers: int, places: list[str]
) -> Alarm:
    if finding and (priority := KINDS[key.kind].priority) != "note":
        text, advice = text_of(finding, zone), ADVICE[key.kind]
    else:
        priority, text, advice = describe(key)
    spare = spare_for(key.kind, key.part)
    return Alarm(
        id=key.id,
        kind=key.kind,
        subject=key.subject,
        part=key.part,
        finding=finding is not None,
        priority=priority,
        active=True,
        acknowledged=False,
        acknowledged_by=None,
        shelved_until=None,
        shelved_by=None,
        longest_shelf_minutes=LONGEST_SHELF_MINUTES[priority],
        since=since,
        covers=covers,
        places=places,
        text=text.en,
        text_ro=text.ro,
        advice=advice.en,
        advice_ro=advice.ro,
        bring=spare.en if spare else None,
        bring_ro=spare.ro if spare else None,
    )
