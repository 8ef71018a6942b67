"""Notes on a fault. Each is an event, so it is only ever added, and the chain vouches for it."""

from datetime import datetime
from typing import Annotated, Self

from pydantic import BaseModel, Field, StringConstraints, model_validator
from sqlalchemy import Engine, select

from pasaj.supervision.store.chain import storable
from pasaj.supervision.store.tables import EVENTS
from pasaj.supervision.view.events import Happening
from pasaj.supervision.view.texts import Text

_NOTE = Text("Note", "Notă")


class About(BaseModel, extra="forbid"):
    """As in an alarm or a fault."""

    kind: str | None = Field(default=None, pattern=r"^[a-z0-9_]{1,64}$", description="Such as `red_lamp`.")
    part: str | None = Field(default=None, min_length=1, max_length=200, description="Such as `road1.red2`.")

    @model_validator(mode="after")
    def _part_has_a_kind(self) -> Self:
        if self.part and not self.kind:
            raise ValueError("a part needs the kind of its fault")
        return self

    @property
    def name(self) -> str:
        return ":".join(filter(None, (self.kind, self.part)))


class NewNote(About):
    subject: str = Field(description="The id of a crossing, section, point or node.")
    text: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000)]

    def happening(self, user: str) -> Happening:
        en, ro = (f"{lead}: {self.text}" for lead in _NOTE.at(self.name))
        return Happening(
            kind="note", subject=self.subject, name=self.name, value=self.text, text=en, text_ro=ro, user=user
        )


class NoteQuery(About):
    subject: str | None = None
    before: int | None = Field(default=None, ge=1, lt=2**63, description="The `next` of the page before.")
    limit: int = Field(default=100, ge=1, le=1000)


class Note(BaseModel):
    id: int = Field(description="That of its event.")
    time: datetime
    user: str
    subject: str
    kind: str | None
    part: str | None
    text: str


class Notes(BaseModel):
    notes: list[Note] = Field(description="The newest first.")
    next: int | None = Field(description="The cursor for older notes, if there are any.")


def read_notes(engine: Engine, line: str, query: NoteQuery) -> Notes:
    """A kind without a part matches all its parts."""
    wanted = storable({"subject": query.subject, "name": query.name})
    found = select(EVENTS).where(EVENTS.c.kind == "note", EVENTS.c.line == line)
    if query.subject is not None:
        found = found.where(EVENTS.c.subject == wanted["subject"])
    if query.part:
        found = found.where(EVENTS.c.name == wanted["name"])
    elif query.kind:
        found = found.where((EVENTS.c.name + ":").startswith(f"{query.kind}:", autoescape=True))
    if query.before is not None:
        found = found.where(EVENTS.c.id < query.before)
    with engine.connect() as connection:
        rows = connection.execute(found.order_by(EVENTS.c.id.desc()).limit(query.limit + 1)).all()
    notes = []
    for row in rows[: query.limit]:
        kind, _, part = row.name.partition(":")
        about = {"subject": row.subject, "kind": kind or None, "part": part or None}
        notes.append(Note(id=row.id, time=row.at, user=row.user, text=row.value, **about))
    return Notes(notes=notes, next=notes[-1].id if len(rows) > len(notes) else None)
