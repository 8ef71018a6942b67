"""An event as the API gives it."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from pasaj.supervision.view.status import Severity

Kind = Literal[
    "crossing",
    "section",
    "signal",
    "block",
    "route",
    "point",
    "station",
    "node",
    "fault",
    "alarm",
    "command",
    "route_setting",
    "maintenance",
    "note",
    "test",
    "login",
    "gap",
    "record",
]


class Happening(BaseModel):
    kind: Kind
    subject: str = Field(description="The id of what it is about, such as a crossing or a route, or the user's name.")
    name: str = Field(description="What changed, such as `warning`, `mains` or `BIB`.")
    value: str = Field(description="What it became, such as `yes`, `raised` or `accepted`.")
    text: str
    text_ro: str | None = None
    severity: Severity = "none"
    user: str | None = None
    command_id: str | None = None


class Event(Happening):
    text_ro: str = Field(description="The English, where none was stored.")
    id: int = Field(description="Rises with each event.")
    time: datetime = Field(description="When supervision learned of it, or for a node's report, stored it.")
    source_time: datetime | None = Field(description="On the clock of the node that reported it.")
