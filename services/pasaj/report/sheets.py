"""The tables as XLSX and CSV. In both, users' text stays text."""

import csv
import io
import textwrap
from itertools import groupby
from typing import Any

import xlsxwriter

from pasaj.design.plan import Plan
from pasaj.files.sheet import csv_text
from pasaj.report.closing import closing_tables
from pasaj.report.findings import findings
from pasaj.report.routes import route_tables
from pasaj.report.table import Cell, Column, Table
from pasaj.report.words import Language, sentence

_LINE_PT, _HIGHEST_ROW_PT = 15, 409


def _tables(plan: Plan, language: Language) -> list[Table]:
    found: list[list[Cell]] = [[sentence(each)] for each in findings(plan, language)]
    title, column = language.say("findings"), Column(language.say("finding"), 140)
    last = Table(title, title, [], [column], found or [[language.say("no findings")]])
    return [*closing_tables(plan, language), *route_tables(plan, language), last]


def as_csv(plan: Plan, language: Language) -> bytes:
    """One table under the other. Excel needs the byte-order mark, and in Romania semicolons and decimal commas."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if language is Language.RO else ",")
    writer.writerow([_csv_cell(f"{language.say('title')}: {plan.line.name}", language)])
    for table in _tables(plan, language):
        above = [[], [table.title], *([note] for note in table.notes), [column.title for column in table.columns]]
        for rows in (above, table.rows):
            writer.writerows([_csv_cell(cell, language) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _csv_cell(cell: Cell, language: Language) -> str:
    if isinstance(cell, int | float):
        return language.decimal(f"{cell:.1f}" if isinstance(cell, float) else str(cell))
    return csv_text("\n".join(cell) if isinstance(cell, list) else cell)


def as_xlsx(plan: Plan, language: Language) -> bytes:
    """A sheet for each closing table, one for the routes of all stations, and one for the findings."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        boxed = {"border": 1, "border_color": "#999999", "valign": "top", "text_wrap": True}
        styles = {
            "title": book.add_format({"bold": True, "font_size": 13}),
            "heading": book.add_format({**boxed, "bold": True, "bg_color": "#E8ECF1"}),
            "text": book.add_format({**boxed, "num_format": "@"}),
            "int": book.add_format(boxed),
            "float": book.add_format({**boxed, "num_format": "0.0"}),
        }
        for name, tables in groupby(_tables(plan, language), lambda table: table.sheet):
            sheet = book.add_worksheet(name)
            sheet.set_landscape()
            sheet.set_paper(9)  # A4
            sheet.fit_to_pages(1, 0)
            sheet.write_string(0, 0, plan.line.name, styles["title"])
            top = 1
            for table in tables:
                top = _write_table(sheet, top, table, styles) + 1
    return content.getvalue()


def _write_table(sheet: Any, top: int, table: Table, styles: dict[str, Any]) -> int:
    """Returns the next free row."""
    for index, text in enumerate((table.title, *table.notes)):
        sheet.write_string(top + index, 0, text, None if index else styles["title"])
    top += 1 + len(table.notes)
    for index, column in enumerate(table.columns):
        sheet.set_column(index, index, column.width + 1)
    headings: list[Cell] = [column.title for column in table.columns]
    for number, row in enumerate((headings, *table.rows), top):
        lines = 1
        for index, (column, cell) in enumerate(zip(table.columns, row, strict=True)):
            if isinstance(cell, int | float):
                sheet.write_number(number, index, round(cell, 1), styles[type(cell).__name__])
                continue
            items = cell if isinstance(cell, list) else [cell]
            sheet.write_string(number, index, "\n".join(items), styles["heading" if number == top else "text"])
            lines = max(lines, sum(len(textwrap.wrap(item, column.width)) for item in items))
        sheet.set_row(number, min(_HIGHEST_ROW_PT, lines * _LINE_PT + 2))  # not every reader fits a row by itself
    return top + 1 + len(table.rows)
