"""What `pasaj query` prints and writes."""

import sys
import tempfile
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from sqlalchemy import Engine, select

from pasaj.cli.store import opened
from pasaj.cli.tables import print_table
from pasaj.design.plan import read_plan
from pasaj.files.errors import UserError
from pasaj.files.sheet import Cell, plain
from pasaj.supervision.queries import lists
from pasaj.supervision.queries.answers import Page
from pasaj.supervision.queries.columns import SERIES
from pasaj.supervision.queries.period import PeriodError
from pasaj.supervision.queries.questions import Question, QuestionError
from pasaj.supervision.queries.reading import Reading
from pasaj.supervision.queries.words import OTHER_LINE_FILE
from pasaj.supervision.store.database import file_of, shown
from pasaj.supervision.store.tables import CURSORS
from pasaj.supervision.view.texts import Text

_SIMULATED = Text("This record is simulated.", "Această înregistrare este simulată.")
_PERIOD = Text("From {} to {}", "De la {} până la {}")
_NONE = Text("None.", "Niciun rezultat.")
_MORE = Text("There is more: raise --limit, or add --before {}", "Mai sunt: măriți --limit sau adăugați --before {}")
_SKETCH_POINTS = 31


def answer(name: str, line: Path, state: Path, database: str | None, as_json: bool, **options: Any) -> None:
    files = {form: path for form in ("csv", "xlsx") if (path := options.pop(form))}
    if len(files) + as_json > 1:
        raise UserError("choose one of --json, --csv and --xlsx")
    if files and (options["limit"] or options["before"]):
        raise UserError("a file has every row, so --limit and --before do not apply; narrow it with --from and --to")
    form = next(iter(files), "json")
    options |= {"from": options.pop("start"), "to": options.pop("end"), "format": form}
    options["language"] = str(options.pop("language") or ("ro" if files else "en"))
    if name == "trends" and not as_json:
        options["points"] = _SKETCH_POINTS
    question, plan = _question(name, options), read_plan(line)
    with opened(state, database) as engine:
        _check_line(engine, plan.line.id, line)
        source = Reading(engine, plan)
        try:
            _warn_of_other_files(source, name, question)
            if files:
                _write(files[form], lists.export(source, name, question), line, file_of(engine.url))
            elif as_json:
                print(lists.page(source, name, question).model_dump_json(indent=1, ensure_ascii=True))
            else:
                _print(source, name, question, lists.page(source, name, question))
        except (PeriodError, QuestionError) as error:
            raise UserError(f"--{error}") from None


def _question(name: str, options: dict[str, Any]) -> Question:
    try:
        return lists.LISTS[name].question(**{key: value for key, value in options.items() if value is not None})
    except ValidationError as error:
        causes = (f"--{each['loc'][0]}: {each['msg'].removeprefix('Value error, ')}" for each in error.errors())
        raise UserError("; ".join(causes)) from None


def _check_line(engine: Engine, name: str, path: Path) -> None:
    """An empty answer from another line's record would look as if all was well."""
    with engine.connect() as connection:
        lines = sorted(connection.scalars(select(CURSORS.c.line).distinct()))
    if lines and name not in lines:
        raise UserError(f"{shown(engine.url)} is a record of the line {' and '.join(lines)}, but {path} is {name}")


def _warn_of_other_files(source: Reading, name: str, question: Question) -> None:
    with source.connected():
        others = source.other_line_files(lists.LISTS[name].period(source, source.period(question)))
    if others:
        print(OTHER_LINE_FILE.of(", ".join(others))[question.language == "ro"], file=sys.stderr)


def _write(path: Path, pieces: Iterator[bytes], *kept: Path | None) -> None:
    """A file appears whole, or what was there stays."""
    pieces = chain([next(pieces)], pieces)
    if str(path) == "-":
        sys.stdout.buffer.writelines(pieces)
        return
    try:
        if path.exists() and any(each and path.samefile(each) for each in kept):
            raise UserError(f"{path} is the line file or the database; name another file to write")
        if path.exists() and not path.is_file():  # such as a pipe
            with path.open("wb") as file:
                file.writelines(pieces)
            return
        target = path.resolve()
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".pasaj-") as folder:
            with Path(folder, "file").open("wb") as file:
                file.writelines(pieces)
            Path(folder, "file").replace(target)
    except OSError as error:
        raise UserError(f"{path} cannot be written: {error.strerror}") from None


def _print(source: Reading, name: str, question: Question, page: Page) -> None:
    romanian, rows = question.language == "ro", getattr(page, name)
    by_subject = name in ("trends", "availability")
    columns = [each for each in (SERIES if name == "trends" else lists.LISTS[name].columns) if each.brief]
    table = [lists.cells(source, columns, row, question.language) for row in (rows if by_subject else rows[::-1])]
    if page.simulated:
        print(_SIMULATED[romanian])
    if by_subject:
        ends = (plain(source.local(each), romanian=romanian) for each in (page.start, page.end) if each)
        print(_PERIOD.of(*ends)[romanian])
    if table:
        numbers = (any(isinstance(cell, int | float) for cell in cells) for cells in zip(*table, strict=True))
        headings = [">" * right + each.heading[romanian] for right, each in zip(numbers, columns, strict=True)]
        print_table(headings, (_shown(row, romanian) for row in table))
    else:
        print(_NONE[romanian])
    if page.next:
        print(_MORE.of(page.next)[romanian], file=sys.stderr)


def _shown(row: Sequence[Cell], romanian: bool) -> list[str]:
    """A person's note could hold a terminal's control codes."""
    texts = (plain(round(cell, 3) if isinstance(cell, float) else cell, romanian=romanian) for cell in row)
    return ["".join(each if each.isprintable() else " " for each in text) for text in texts]
