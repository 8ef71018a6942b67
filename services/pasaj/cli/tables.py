"""Tables for a terminal. Users' text stays text, and nothing is cut off to fit."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A heading that starts with '>' is that of a column of numbers."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for heading in headings:
        table.add_column(Text(heading.removeprefix(">")), justify="right" if heading.startswith(">") else "left")
    for row in rows:
        table.add_row(*map(Text, row))
    console = Console(width=1000, height=25)  # without a height, Rich takes a dumb terminal for 80 columns
    for line in console.render_lines(table, pad=False):  # Rich's own printing ends with status 1 on a closed pipe
        print("".join(segment.text for segment in line).rstrip())
