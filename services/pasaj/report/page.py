"""The whole design as one printable page, which needs no script and no other file."""

import re
from collections.abc import Iterator
from html import escape
from importlib import resources

from pasaj.design.plan import Plan
from pasaj.report.closing import closing_tables
from pasaj.report.drawing import drawing
from pasaj.report.findings import findings
from pasaj.report.routes import route_tables
from pasaj.report.runs import run_name
from pasaj.report.table import Cell, Table
from pasaj.report.words import Language, sentence

_JOINING_SPACE = re.compile(r"(?<=\d) (?=(m|s|km/h)\b)|(?<=\bWD) |(?<=\bkm) ")


def as_html(plan: Plan, language: Language) -> bytes:
    style = resources.files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    head = [
        f'<!doctype html>\n<html lang="{language}">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width">',
        _tag("title", f"{plan.line.name}: {language.say('title')}"),
        f"<style>\n{style}</style>",
    ]
    return "\n".join([*head, *_body(plan, language), "</html>\n"]).encode()


def _body(plan: Plan, language: Language) -> Iterator[str]:
    line, say = plan.line, language.say
    yield f"<header>{_tag('p', say('title'))}{_tag('h1', line.name)}{_tag('p', line.note) * bool(line.note)}</header>"
    for table in closing_tables(plan, language):
        yield from _table(table, language)
    yield _tag("h2", say("findings"))
    found = "".join(_tag("li", sentence(each)) for each in findings(plan, language))
    yield f"<ul>{found}</ul>" if found else _tag("p", say("no findings"))
    for table in route_tables(plan, language):
        yield from _table(table, language)
    if rows := plan.rows:
        yield _tag("h2", say("approaches")) + _tag("p", say("key"), "note")
        for number, row in enumerate(rows, 1):
            caption = _tag("figcaption", f"{number}. {run_name(row, language)}")
            yield f"<figure>{caption}{drawing(row, language)}</figure>"
    yield _tag("footer", say("footer", digest=plan.digest().hex()))


def _table(table: Table, language: Language) -> Iterator[str]:
    yield _tag("h2", table.title) + _tag("p", " ".join(table.notes), "note")
    whole = sum(column.width for column in table.columns)
    yield "<table>" + "".join(f'<col style="width:{column.width / whole:.1%}">' for column in table.columns)
    yield f"<thead><tr>{''.join(_tag('th', column.title) for column in table.columns)}</tr></thead>"
    yield from (f"<tr>{''.join(_cell(cell, language) for cell in row)}</tr>" for row in table.rows)
    yield "</table>"


def _cell(cell: Cell, language: Language) -> str:
    if isinstance(cell, list):
        return f"<td>{''.join(_tag('p', _joined(item)) for item in cell)}</td>"
    if isinstance(cell, str):  # a span keeps an id whole, where a browser would break it at its hyphen
        words = (_tag("span", word) if "-" in word else escape(word) for word in _joined(cell).split(" "))
        return f"<td>{' '.join(words)}</td>"
    return _tag("td", language.decimal(f"{cell:.1f}") if isinstance(cell, float) else str(cell), "number")


def _joined(text: str) -> str:
    """So that no line ends between a number and its unit."""
    return _JOINING_SPACE.sub("\N{NO-BREAK SPACE}", text)


def _tag(name: str, text: str, style: str = "") -> str:
    attribute = f' class="{style}"' if style else ""
    return f"<{name}{attribute}>{escape(text)}</{name}>"
