"""A table, as every kind of file takes it."""

from typing import NamedTuple

Cell = int | float | str | list[str]  # a list is one item to a line


class Column(NamedTuple):
    heading: str
    width: int  # in characters, and as a share of the page
    unit: str = ""

    @property
    def title(self) -> str:
        return f"{self.heading} [{self.unit}]" if self.unit else self.heading


class Table(NamedTuple):
    sheet: str  # never users' text, since a spreadsheet restricts these names
    title: str
    notes: list[str]
    columns: list[Column]
    rows: list[list[Cell]]
