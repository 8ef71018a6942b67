"""What supervision itself has to store, in the form that waits in its spool."""

from typing import Any

from pydantic import BaseModel
from sqlalchemy import Connection, delete

from pasaj.supervision.store.alarm_table import AlarmRow, OccurrenceRow
from pasaj.supervision.store.chain import storable
from pasaj.supervision.store.database import upsert
from pasaj.supervision.store.seals import UseRow
from pasaj.supervision.store.tables import table_of
from pasaj.supervision.view.events import Happening

# Tables whose rows are kept through the journal, so that they too outlast an absent database. Each has a `line`.
_KEPT = {str(model.__tablename__): model for model in (AlarmRow, OccurrenceRow, UseRow)}


class Put(BaseModel):
    table: str
    id: str
    row: dict[str, Any] | None  # None removes it

    def carry_out(self, connection: Connection, line: str) -> None:
        model = _KEPT[self.table]
        table = table_of(model)
        if self.row is None:
            connection.execute(delete(table).filter_by(line=line, id=self.id))
        else:
            row = self.row | {"line": line}
            upsert(connection, table, [storable(model.model_validate(row).model_dump(include=set(row)))])


class Own(BaseModel):
    event: Happening | None = None
    put: Put | None = None
