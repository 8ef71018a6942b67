"""A time of which the record knows nothing."""

from datetime import datetime
from typing import Literal, NamedTuple

from pasaj.supervision.view.events import Happening
from pasaj.supervision.view.texts import Text

Why = Literal["restart", "spool_lost", "notes_lost", "stalled"]
_WHY: dict[Why, Text] = {
    "restart": Text("the node was not running", "nodul nu a funcționat"),
    "spool_lost": Text("the node restarted without its spool", "nodul a repornit fără evenimentele păstrate"),
    "notes_lost": Text("{} notes were lost", "înregistrări pierdute: {}"),
    "stalled": Text("the node stood still", "nodul a fost blocat"),
}
_GAP = Text("Gap in the record for {} s: {}", "Lipsă în înregistrare timp de {} s: {}")


class Gap(NamedTuple):
    """Nothing is known of a node in between. It is found only at its end."""

    node: str
    why: Why
    since: datetime
    until: datetime
    lost: int = 0

    def happening(self) -> Happening:
        en, ro = _GAP.of(max(0, round((self.until - self.since).total_seconds())), _WHY[self.why].of(self.lost))
        return Happening(
            kind="gap", subject=self.node, name=self.why, value=self.until.isoformat(), text=en, text_ro=ro
        )
