"""The one place where a user's bytes become text."""

import codecs
import unicodedata
from pathlib import Path

from pasaj.files.errors import UserError

_CEDILLA_TO_COMMA = str.maketrans("şţŞŢ", "șțȘȚ")
_LARGEST_FILE_BYTES = 32 * 2**20


def tidy(text: str) -> str:
    """One spelling for letters that people type in several ways."""
    return unicodedata.normalize("NFC", text).translate(_CEDILLA_TO_COMMA)


def decode(content: bytes, place: str) -> str:
    """Read UTF-8, UTF-16 or, failing those, Windows-1250, the code page of a Romanian Windows."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in content[:2]:
        encodings = ["utf-16-le" if content[0] else "utf-16-be"]
    else:
        encodings = ["utf-8-sig", "cp1250"]
    for encoding in encodings:
        try:
            return tidy(content.decode(encoding))
        except UnicodeDecodeError:
            continue
    raise UserError(f"{place}: this is not a text file; save it as UTF-8")


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST_FILE_BYTES + 1)
    except OSError as error:
        raise UserError(f"{path}: cannot be read: {error.strerror}") from error
    if len(content) > _LARGEST_FILE_BYTES:
        raise UserError(f"{path}: larger than the limit of {_LARGEST_FILE_BYTES // 2**20} MiB")
    return decode(content, str(path))
