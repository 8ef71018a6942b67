"""The one place where a user's bytes become text."""

import codecs
import re
import unicodedata
from pathlib import Path

from pasaj.files.errors import UserError
from pasaj.files.limits import LARGEST_FILE_MIB
from pasaj.files.source import read_bytes

# Text copied from a web page or a word processor has odd spaces, and marks with no width.
_PLAIN = dict.fromkeys("\xa0\u2007\u2009\u202f", " ") | dict.fromkeys("\xad\u200b\u200e\u200f\u2060\ufeff", "")
_CEDILLA_TO_COMMA = dict(zip("şţŞŢ", "șțȘȚ", strict=True))
_ROMANIAN = frozenset("ăâîşţĂÂÎŞŢ„”“«»–—…\xa0")
# Normalising takes the square of the length of a run of accents, so it is done in pieces that end with a whole letter.
_PIECE = re.compile(r".{1,200}[^\0-\x7f]{0,30}", re.DOTALL)
_LONGEST_CAUSE = 400


def tidy(text: str) -> str:
    """One spelling for letters that people type in several ways."""
    if text.isascii():
        return text
    text = "".join(unicodedata.normalize("NFC", piece[0]) for piece in _PIECE.finditer(_replaced(text, _PLAIN)))
    return _replaced(text, _CEDILLA_TO_COMMA)


def _replaced(text: str, table: dict[str, str]) -> str:
    for old, new in table.items():  # far quicker than str.translate
        text = text.replace(old, new)
    return text


def shown(cause: str) -> str:
    """A message that quotes a file, as one short line that cannot steer a terminal."""
    if len(cause) > _LONGEST_CAUSE:
        cause = f"{cause[: _LONGEST_CAUSE // 2]}...{cause[-_LONGEST_CAUSE // 2 :]}"
    return printable(cause)


def printable(text: str) -> str:
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def decode(content: bytes, place: str) -> str:
    """Read UTF-8, UTF-16, UTF-32 or, failing those, Windows-1250, the code page of a Romanian Windows."""
    encoding = _encoding(content)
    try:
        return tidy(content.decode(encoding))
    except UnicodeDecodeError as error:
        if encoding == "utf-8" and (text := _windows_1250(content)) is not None:
            return tidy(text)
        line = content[: error.start].decode(encoding).count("\n") + 1
        cause = f"the byte 0x{content[error.start]:02X} is not {encoding.upper()} text"
        raise UserError(f"{place}:{line}: {cause}; if this is a text file, save it as UTF-8") from None


def _encoding(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32-le" if content[0] else "utf-32-be"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16-le" if content[0] == 0xFF else "utf-16-be"
    # With no mark, the zero bytes of digits, spaces and Latin letters tell.
    even, odd = content[:200:2].count(0), content[1:200:2].count(0)
    if 8 * abs(even - odd) > len(content[:200]):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _windows_1250(content: bytes) -> str | None:
    """Nearly any bytes decode in a code page, so rule out damaged UTF-8 and other alphabets."""
    as_utf_8 = content.decode(errors="replace")
    damaged = as_utf_8.count("\ufffd")
    intact = len(as_utf_8) - len(as_utf_8.encode("ascii", "ignore")) - damaged
    text = content.decode("cp1250", errors="replace")
    foreign = any(not _ROMANIAN.issuperset(run[0]) for run in re.finditer(r"[^\0-\x7f]{4,}", text))
    return None if intact >= damaged or foreign or "\ufffd" in text else text


def read_text(path: Path) -> str:
    return decode(read_bytes(path, LARGEST_FILE_MIB), str(path))
