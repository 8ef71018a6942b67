"""An event as the API gives it."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from pasaj.supervision.view.status import Severity

Kind = Literal["crossing", "section", "signal", "block", "node", "fault", "alarm", "command", "login"]


class Happening(BaseModel):
    kind: Kind
    subject: str = Field(description="The id of the crossing, section, signal, track or node, or the user's name.")
    name: str = Field(description="What changed, such as `warning`, `mains` or `BIB`.")
    value: str = Field(description="What it became, such as `yes`, `raised` or `accepted`.")
    text: str
    severity: Severity = "none"
    user: str | None = None
    command_id: str | None = None


class Event(Happening):
    id: int = Field(description="Rises with each event.")
    time: datetime = Field(description="When supervision learned of it.")
    source_time: datetime | None = Field(description="On the clock of the node that reported it.")
