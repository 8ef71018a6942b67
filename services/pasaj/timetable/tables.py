"""The tables of a GTFS folder or zip, as rows that know their file and line."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple, TypeVar

from pasaj.files.errors import UserError
from pasaj.files.text import decode

T = TypeVar("T")

_LARGEST_TABLE_BYTES = 64 * 2**20
_MOST_LINES_ABOVE_HEADER = 10


class Row(NamedTuple):
    place: str
    cells: dict[str, str]

    def text(self, column: str) -> str:
        """Empty where the cell or its column is absent."""
        return self.cells.get(column, "")

    def need(self, column: str, parse: Callable[[str], T]) -> T:
        if not (text := self.text(column)):
            raise self.error(f"{column} is empty")
        try:
            return parse(text)
        except ValueError as error:
            raise self.error(f"{column}: {error}") from None

    def error(self, cause: str) -> UserError:
        return UserError(f"{self.place}: {cause}")


class Tables:
    """The files may be at the top, or in one folder inside."""

    def __init__(self, path: Path) -> None:
        self.path = path
        files = [PurePosixPath(name) for name in self._names()]
        folders = {file.parent for file in files if file.name.lower() in ("trips.txt", "stop_times.txt")}
        if PurePosixPath() in folders:
            folders = {PurePosixPath()}
        if len(folders) > 1:
            raise UserError(f"{path}: holds several timetables ({', '.join(sorted(map(str, folders)))}); give one")
        self._files = {file.name.lower(): str(file) for file in files if file.parent in folders}

    def has(self, name: str) -> bool:
        return name in self._files

    def rows(self, name: str, *columns: str, optional: bool = False) -> Iterator[Row]:
        """The rows that are not blank. The header must have these columns."""
        if not self.has(name):
            if optional:
                return
            raise UserError(f"{self.path}: has no {name}; is this a GTFS timetable?")
        place = str(self.path / self._files[name])
        text = decode(self._content(self._files[name], place), place)
        if text.strip():
            yield from _rows(text, place, columns)
        elif not optional:
            raise UserError(f"{place}:1: the file is empty")

    def _names(self) -> list[str]:
        try:
            if self.path.is_dir():
                return [file.relative_to(self.path).as_posix() for at in ("*", "*/*") for file in self.path.glob(at)]
            with zipfile.ZipFile(self.path) as archive:
                return archive.namelist()
        except OSError as error:
            raise UserError(f"{self.path}: cannot be read: {error.strerror}") from None
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise UserError(f"{self.path}: is neither a folder of GTFS files nor a whole zip of them") from None

    def _content(self, name: str, place: str) -> bytes:
        try:
            if self.path.is_dir():
                with (self.path / name).open("rb") as file:
                    content = file.read(_LARGEST_TABLE_BYTES + 1)
            else:
                content = _unzip(self.path, name, place)
        except (OSError, zipfile.BadZipFile, zlib.error, EOFError, KeyError, NotImplementedError, ValueError) as error:
            raise UserError(f"{place}: cannot be read: {getattr(error, 'strerror', None) or error}") from None
        if len(content) > _LARGEST_TABLE_BYTES:
            raise UserError(f"{place}: larger than the limit of {_LARGEST_TABLE_BYTES // 2**20} MiB")
        return content


def _unzip(path: Path, name: str, place: str) -> bytes:
    with zipfile.ZipFile(path) as archive:
        member = archive.getinfo(name)
        # zipfile expands the other methods without a bound, however little is asked for.
        if member.flag_bits & 1 or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UserError(f"{place}: has a password or an unusual compression; unpack the zip and give its folder")
        with archive.open(member) as file:
            return file.read(_LARGEST_TABLE_BYTES + 1)


def _words(line: str) -> list[str]:
    return [re.sub(r"[\s-]+", "_", word.strip().strip('"').strip()) for word in re.split("[,;\t|]", line.lower())]


def _rows(text: str, place: str, columns: tuple[str, ...]) -> Iterator[Row]:
    lines = io.StringIO(text, newline=None)
    top = [lines.readline() for _ in range(_MOST_LINES_ABOVE_HEADER + 1)]
    first = max(top, key=lambda line: (len(set(columns) & set(_words(line))), bool(line.strip())))
    header, above = _words(first), top.index(first)
    for column in columns:
        if header.count(column) != 1:
            cause = "is given twice" if column in header else "is missing"
            raise UserError(f"{place}:{above + 1}: the column '{column}' {cause}")
    lines.seek(sum(map(len, top[: above + 1])))
    reader = csv.reader(lines, delimiter=max(",;\t|", key=first.count), skipinitialspace=True)
    number = above + 2
    try:
        for cells in reader:
            row = Row(f"{place}:{number}", dict(zip(header, map(str.strip, cells), strict=False)))
            if any("\n" in cell.strip() for cell in cells):
                raise row.error("a quotation mark is not closed on this line")
            if "".join(cells[len(header) :]).strip():
                raise row.error(f"has {len(cells)} values, but the header has {len(header)}")
            if any(row.cells.values()):
                yield row
            number = above + 2 + reader.line_num
    except csv.Error as error:
        raise UserError(f"{place}:{number}: is a quotation mark not closed? ({error})") from None
