"""Reads a line file."""

from pathlib import Path

from pasaj.files.document import Document
from pasaj.line.checks import problems
from pasaj.line.model import Line


def read_line(path: Path) -> Line:
    document = Document(path)
    line = document.parse(Line)
    document.refuse(problems(line))
    return line
