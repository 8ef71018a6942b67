"""An alarm as the API gives it, and what identifies one."""

import hashlib
import json
from datetime import datetime
from typing import Literal, NamedTuple

from pydantic import BaseModel, Field

Priority = Literal["high", "medium", "low"]
Scope = Literal["crossing", "section", "point", "node"]


class Key(NamedTuple):
    scope: Scope  # what the subject is
    subject: str
    kind: str
    part: str | None = None

    @property
    def id(self) -> str:
        return hashlib.sha256(json.dumps(self).encode()).hexdigest()[:16]


class Alarm(BaseModel, frozen=True):
    id: str = Field(description="The same whenever this alarm occurs.")
    kind: str = Field(description="A FaultKind of the contract, such as `mains`, or another, such as `node_silent`.")
    subject: str = Field(description="The id of a crossing, section, point or node.")
    part: str | None
    finding: bool = Field(description="Diagnosis found it in the record, and `kind` is that of a finding.")
    priority: Priority
    active: bool = Field(description="False once the cause is seen to be gone.")
    acknowledged: bool
    acknowledged_by: str | None
    shelved_until: datetime | None
    shelved_by: str | None
    longest_shelf_minutes: int
    since: datetime = Field(description="When supervision first saw this occurrence, or when a finding began.")
    covers: int = Field(description="How many consequences it stands for, which have no alarm of their own.")
    places: list[str] = Field(description="The stations and crossings that it concerns. Empty for the whole line.")
    text: str
    text_ro: str
    advice: str
    advice_ro: str
    bring: str | None = Field(description="The part that a maintainer should bring, where the alarm tells.")
    bring_ro: str | None
