"""A table as CSV, in pieces. Users' text stays text in a spreadsheet."""

import csv
import functools
import io
import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import islice

Cell = str | float | datetime | None  # a time is local, without a zone
ROWS_A_PIECE = 250

_MONTH = r"(jan|ian|feb|mar|apr|ma[iy]|[ij]u[nl]|aug|sep|oct|no[iv]|dec)[a-z]*"
# What a spreadsheet would read as a number, a date, a time or a truth value. A kilometre post is none of them.
_NOT_LEFT_AS_TEXT = re.compile(
    rf"(?!\d+\+\d{{3}})(?=.*\d)([\d\s.,:/%()$€+-]|(?<=\d)e|(?<=\d) ?[ap]m?|{_MONTH})+|true|false?|adev[aă]rat", re.I
)
_LONGEST_VALUE = 40


@functools.lru_cache(maxsize=1024)
def csv_text(text: str) -> str:
    if text.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{text}"
    return f'="{text}"' if len(text) <= _LONGEST_VALUE and _NOT_LEFT_AS_TEXT.fullmatch(text) else text


def plain(cell: Cell, *, romanian: bool) -> str:
    """As it is written where that language is spoken. Five decimals tell 99.993 % from what misses it."""
    if isinstance(cell, datetime):
        return f"{cell:%d.%m.%Y %H:%M:%S}" if romanian else cell.isoformat(" ", "seconds")
    if isinstance(cell, float):
        return f"{round(cell, 5) + 0.0:.5f}".rstrip("0").rstrip(".").replace(".", "," if romanian else ".")
    return "" if cell is None else str(cell)


def as_csv(headings: Sequence[str], rows: Iterator[Sequence[Cell]], *, romanian: bool) -> Iterator[bytes]:
    """Excel needs the byte-order mark, and in Romania semicolons and decimal commas."""
    text = io.StringIO("\ufeff")
    text.read()
    writer = csv.writer(text, delimiter=";" if romanian else ",")
    writer.writerow(headings)
    while True:
        for row in islice(rows, ROWS_A_PIECE):
            writer.writerow([csv_text(c) if isinstance(c, str) else plain(c, romanian=romanian) for c in row])
        if not text.tell():
            return
        yield text.getvalue().encode(errors="replace")
        text.seek(0)
        text.truncate()
