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
from pasaj.files.source import read_bytes
from pasaj.files.text import decode, shown
from pasaj.timetable import limits

T = TypeVar("T")

_TIME_TABLES = ("stop_times.txt", "calendar_dates.txt")
_ZIP_ENTRY = b"PK\x01\x02"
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
        return UserError(f"{self.place}: {shown(cause)}")


class Tables:
    """The files may be at the top, or in one folder inside."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._zip = None if path.is_dir() else _open_zip(path)
        files = [PurePosixPath(name) for name in self._names() if name.lower().endswith(".txt")]
        folders = {file.parent for file in files if file.name.lower() in ("trips.txt", "stop_times.txt")}
        if PurePosixPath() in folders:
            folders = {PurePosixPath()}
        if len(folders) > 1:
            names = shown(", ".join(sorted(map(str, folders))))
            raise UserError(f"{path}: holds several timetables ({names}); give one")
        self._files: dict[str, list[str]] = {}
        for file in files:
            if file.parent in folders:
                self._files.setdefault(file.name.lower(), []).append(str(file))

    def has(self, name: str) -> bool:
        return name in self._files

    def rows(self, name: str, *columns: str, optional: bool = False) -> Iterator[Row]:
        """The rows that are not blank. The header must have these columns."""
        if not self.has(name):
            if optional:
                return
            raise UserError(f"{self.path}: has no {name}; is this a GTFS timetable?")
        file, *others = self._files[name]
        if others:
            raise UserError(f"{self.path}: holds {name} twice; keep one")
        place = str(self.path / shown(file))
        most_rows = limits.MOST_TIME_ROWS if name in _TIME_TABLES else limits.MOST_OTHER_ROWS
        lines = _lines(decode(self._content(file, place), place), place, most_rows)
        if any(map(str.strip, lines)):
            yield from _rows(lines, place, columns)
        elif not optional:
            raise UserError(f"{place}:1: the file is empty")

    def _names(self) -> list[str]:
        if self._zip is not None:
            return self._zip.namelist()
        return [file.relative_to(self.path).as_posix() for at in ("*", "*/*") for file in self.path.glob(at)]

    def _content(self, name: str, place: str) -> bytes:
        if self._zip is None:
            return read_bytes(self.path / name, limits.LARGEST_TABLE_MIB)
        try:
            return _unzip(self._zip, name, place)
        except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, NotImplementedError, ValueError, OverflowError):
            raise UserError(f"{place}: cannot be read: the zip is damaged") from None


def _open_zip(path: Path) -> zipfile.ZipFile:
    content = read_bytes(path, limits.LARGEST_ZIP_MIB)
    # zipfile lists every member before it can be asked how many there are.
    if content.count(_ZIP_ENTRY) > limits.MOST_ZIP_MEMBERS:
        raise UserError(f"{path}: holds more than the limit of {limits.MOST_ZIP_MEMBERS:,} files")
    try:
        return zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError):
        raise UserError(f"{path}: is neither a folder of GTFS files nor a whole zip of them") from None


def _unzip(archive: zipfile.ZipFile, name: str, place: str) -> bytes:
    member = archive.getinfo(name)
    # zipfile expands the other methods without a bound, however little is asked for.
    if member.flag_bits & 1 or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise UserError(f"{place}: has a password or an unusual compression; unpack the zip and give its folder")
    if member.file_size > limits.LARGEST_TABLE_MIB * 2**20:
        raise UserError(f"{place}: larger than the limit of {limits.LARGEST_TABLE_MIB} MiB")
    with archive.open(member) as file:
        return file.read(member.file_size + 1)  # a member that expands to more than it declares fails its checksum


def _lines(text: str, place: str, most_rows: int) -> list[str]:
    """Less the zero bytes with which some exports pad a value."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "").rstrip()
    if text.count("\n") > most_rows:
        raise UserError(f"{place}: has more than the limit of {most_rows:,} rows")
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        if len(line) > limits.LONGEST_ROW:
            raise UserError(f"{place}:{number}: longer than the limit of {limits.LONGEST_ROW:,} characters")
    return lines


def _words(line: str) -> list[str]:
    return [re.sub(r"[\s-]+", "_", word.strip().strip('"').strip()) for word in re.split("[,;\t|]", line.lower())]


def _header(lines: list[str], place: str, columns: tuple[str, ...]) -> tuple[list[str], int]:
    """The names of the columns, and the number of their line."""
    top = lines[: _MOST_LINES_ABOVE_HEADER + 1]
    first = max(top, key=lambda line: (len(set(columns) & set(_words(line))), bool(line.strip())))
    header, number = _words(first), top.index(first) + 1
    if len(header) > limits.MOST_COLUMNS:
        raise UserError(f"{place}:{number}: has more than the limit of {limits.MOST_COLUMNS} columns")
    for column in (*columns, *filter(None, header)):
        if header.count(column) != 1:
            cause = "is given twice" if column in header else "is missing"
            raise UserError(f"{place}:{number}: the column '{shown(column)}' {cause}")
    return header, number


def _rows(lines: list[str], place: str, columns: tuple[str, ...]) -> Iterator[Row]:
    header, above = _header(lines, place, columns)
    delimiter = max(",;\t|", key=lines[above - 1].count)
    for number, line in enumerate(lines[above:], above + 1):
        cells = next(csv.reader([f"{line}\n"], delimiter=delimiter, skipinitialspace=True))
        row = Row(f"{place}:{number}", dict(zip(header, map(str.strip, cells), strict=False)))
        if cells and cells[-1].endswith("\n"):
            raise row.error("a quotation mark is not closed on this line")
        if "".join(cells[len(header) :]).strip():
            raise row.error(f"has {len(cells)} values, but the header has {len(header)}")
        if any(row.cells.values()):
            yield row
