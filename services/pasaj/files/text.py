"""The one place where a user's bytes become text."""

import codecs
import re
import unicodedata
from pathlib import Path

from pasaj.files.errors import UserError

_CEDILLA_TO_COMMA = str.maketrans("şţŞŢ", "șțȘȚ")
_ROMANIAN = frozenset("ăâîşţĂÂÎŞŢ„”“«»–—…\xa0")
_LARGEST_FILE_BYTES = 32 * 2**20


def tidy(text: str) -> str:
    """One spelling for letters that people type in several ways."""
    return unicodedata.normalize("NFC", text).translate(_CEDILLA_TO_COMMA)


def decode(content: bytes, place: str) -> str:
    """Read UTF-8, UTF-16, UTF-32 or, failing those, Windows-1250, the code page of a Romanian Windows."""
    encoding = _encoding(content)
    try:
        return tidy(content.decode(encoding).removeprefix("\ufeff"))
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
    if b"\0" in content[:2]:
        return "utf-16-le" if content[0] else "utf-16-be"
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
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST_FILE_BYTES + 1)
    except OSError as error:
        raise UserError(f"{path}: cannot be read: {error.strerror}") from error
    if len(content) > _LARGEST_FILE_BYTES:
        raise UserError(f"{path}: larger than the limit of {_LARGEST_FILE_BYTES // 2**20} MiB")
    return decode(content, str(path))
