"""What can be asked. The API's parameters and the command line's options are both checked by these."""

from collections.abc import Collection
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, Field

from pasaj.diagnosis.findings import KINDS
from pasaj.diagnosis.trends import Quantity
from pasaj.files.errors import UserError
from pasaj.files.values import nearest
from pasaj.supervision.queries.period import FORMS
from pasaj.supervision.queries.words import ALARM_KINDS
from pasaj.supervision.view.events import Kind

Language = Literal["ro", "en"]
_KINDS = "Repeat it for several."


class QuestionError(UserError):
    def __init__(self, name: str, cause: str, status: int = 422, word: str = "invalid_request") -> None:
        super().__init__(f"{name}: {cause}")
        self.status, self.word = status, word


def no_such(what: str, name: str, known: Collection[str]) -> str:
    return f"No {what} '{name[:100]}'{nearest(name[:100], known)}"


def _one_of(known: Collection[str]) -> AfterValidator:
    def check(kind: str) -> str:
        if kind not in known:
            raise ValueError(no_such("kind", kind, known))
        return kind

    return AfterValidator(check)


class Place(BaseModel, extra="forbid"):
    crossing: str | None = Field(default=None, description="It takes in the sections of its approaches.")
    section: str | None = None


class Question(Place):
    start: str | None = Field(default=None, alias="from", description=f"{FORMS}.")
    end: str | None = Field(default=None, alias="to", description="Likewise. A bare date takes in that whole day.")
    before: str | None = Field(default=None, description="The `next` of the page before.")
    limit: int = Field(default=100, ge=1, le=1000)
    format: Literal["json", "csv", "xlsx"] = Field(default="json", description="A file has every row, oldest first.")
    language: Language = Field(default="ro", description="Of a file.")


class EventQuestion(Question):
    kind: list[Kind] = Field(default=[], description=_KINDS)
    subject: str | None = None
    limit: int = Field(default=100, ge=1, le=10_000)


class PassageQuestion(Question):
    missed: bool = Field(default=False, description="Only those that missed a limit.")


class AlarmQuestion(Question):
    kind: list[Annotated[str, _one_of({*ALARM_KINDS, *KINDS})]] = Field(default=[], description=_KINDS)
    open: bool = Field(default=False, description="Only those that are still active.")


class FindingQuestion(Question):
    kind: list[Annotated[str, _one_of(KINDS)]] = Field(default=[], description=_KINDS)
    open: bool = Field(default=False, description="Only those that still last.")


class TrendQuestion(Question):
    kind: list[Quantity] = Field(default=[], description=_KINDS)
    open: bool = Field(default=False, description="Only crossings and sections with an early warning now.")
    points: int = Field(default=400, ge=10, le=2000, description="The most in one series. A file has every hour.")
