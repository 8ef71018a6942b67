"""A table of any length as XLSX, in pieces.

XlsxWriter keeps a sheet in a temporary file and gives nothing until its end, so a long table would keep its reader
waiting, and could fill a disk that holds latches. This writes the few parts that a plain table needs, as it goes.
"""

import functools
import io
import math
import re
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import chain, islice
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZIP_DEFLATED, ZipFile

from pasaj.files.sheet import ROWS_A_PIECE, Cell

MOST_ROWS = 1_048_576  # of a sheet, with its headings
_MOST_SHEET_BYTES = 2**30  # Excel does not always open a ZIP64 file
_LONGEST_TEXT = 32_767
_DAY_ZERO, _DAY = datetime.fromisoformat("1899-12-30"), timedelta(days=1)
_NOT_XML = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
MEDIA_TYPE = f"{_TYPE}.sheet"
_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_FONT = '<sz val="11"/><name val="Calibri"/></font>'
_TEXT, _TIME, _HEADING = 1, 2, 3  # the styles below, after that of numbers
_STYLES = (
    f'<styleSheet {_MAIN}><numFmts count="1"><numFmt numFmtId="164" formatCode="{{}} hh:mm:ss.000"/></numFmts>'
    f'<fonts count="2"><font>{_FONT}<font><b/>{_FONT}</fonts><fills count="2">'
    '<fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="4"><xf/>'
    '<xf numFmtId="49" applyNumberFormat="1"/><xf numFmtId="164" applyNumberFormat="1"/>'
    '<xf fontId="1" applyFont="1" applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


class _Outlet(io.RawIOBase):
    """It cannot seek, so ZipFile never goes back to what was written."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []

    def write(self, piece: bytes) -> int:  # type: ignore[override]
        self._pieces.append(bytes(piece))
        return len(piece)

    def take(self) -> bytes:
        pieces, self._pieces = self._pieces, []
        return b"".join(pieces)


def as_xlsx(
    title: str, headings: Sequence[tuple[str, int]], rows: Iterator[Sequence[Cell]], *, romanian: bool
) -> Iterator[bytes]:
    """Each of at most 26 headings has its column's width. What one sheet cannot hold goes on in the next."""
    outlet, names, ahead = _Outlet(), list[str](), list(islice(rows, 1))
    with ZipFile(outlet, "w", ZIP_DEFLATED, compresslevel=1) as book:
        while ahead or not names:
            names.append(f"{title} {len(names) + 1}" if names else title)
            with book.open(f"xl/worksheets/sheet{len(names)}.xml", "w") as sheet:
                for text in _sheet(headings, chain(ahead, rows)):
                    sheet.write(text.encode())
                    yield outlet.take()
            ahead = list(islice(rows, 1))
        for path, text in _other_parts(names, r"dd\.mm\.yyyy" if romanian else r"yyyy\-mm\-dd").items():
            book.writestr(path, _XML + text)
    yield outlet.take()


def _sheet(headings: Sequence[tuple[str, int]], rows: Iterator[Sequence[Cell]]) -> Iterator[str]:
    letters = [chr(ord("A") + index) for index in range(len(headings))]
    widths = (f'<col min="{n}" max="{n}" width="{w + 2}" customWidth="1"/>' for n, (_, w) in enumerate(headings, 1))
    top = (f'<c r="{at}1" s="{_HEADING}"{_text(text)}' for at, (text, _) in zip(letters, headings, strict=True))
    yield (
        f'{_XML}<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
        f'<cols>{"".join(widths)}</cols><sheetData><row r="1">{"".join(top)}</row>'
    )
    number, size = 1, 0
    while size < _MOST_SHEET_BYTES and (batch := list(islice(rows, min(ROWS_A_PIECE, MOST_ROWS - number)))):
        text = "".join(_row(letters, row, number + index) for index, row in enumerate(batch, 1))
        number, size = number + len(batch), size + len(text)
        yield text
    yield f'</sheetData><autoFilter ref="A1:{letters[-1]}{number}"/></worksheet>'


def _row(letters: list[str], row: Sequence[Cell], number: int) -> str:
    cells = []
    for letter, cell in zip(letters, row, strict=True):
        if isinstance(cell, datetime):
            cells.append(f'<c r="{letter}{number}" s="{_TIME}"><v>{(cell - _DAY_ZERO) / _DAY}</v></c>')
        elif isinstance(cell, str):
            cells.append(cell and f'<c r="{letter}{number}" s="{_TEXT}"{_text(cell)}')
        elif cell is not None and math.isfinite(cell):
            cells.append(f'<c r="{letter}{number}"><v>{round(cell, 5)}</v></c>')
    return f'<row r="{number}">{"".join(cells)}</row>'


@functools.lru_cache(maxsize=1024)
def _text(text: str) -> str:
    """The rest of its cell. Such a string is never a formula."""
    written = _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(text[:_LONGEST_TEXT]))
    return f' t="inlineStr"><is><t xml:space="preserve">{written}</t></is></c>'


def _other_parts(names: list[str], date: str) -> dict[str, str]:
    parts = {f"worksheets/sheet{n + 1}.xml": "worksheet" for n in range(len(names))} | {"styles.xml": "styles"}
    sheets = (f'<sheet name={quoteattr(name)} sheetId="{n}" r:id="rId{n}"/>' for n, name in enumerate(names, 1))
    typed = {**parts, "workbook.xml": "sheet.main"}
    types = (f'<Override PartName="/xl/{path}" ContentType="{_TYPE}.{kind}+xml"/>' for path, kind in typed.items())
    return {
        "xl/styles.xml": _STYLES.format(date),
        "xl/workbook.xml": (
            f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
            f"<sheets>{''.join(sheets)}</sheets></workbook>"
        ),
        "xl/_rels/workbook.xml.rels": _relations(parts),
        "_rels/.rels": _relations({"xl/workbook.xml": "officeDocument"}),
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
            '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            f'<Default Extension="xml" ContentType="application/xml"/>{"".join(types)}</Types>'
        ),
    }


def _relations(parts: dict[str, str]) -> str:
    each = (
        f'<Relationship Id="rId{n}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
        for n, (path, kind) in enumerate(parts.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{"".join(each)}</Relationships>'
