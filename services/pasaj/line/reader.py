"""Reads a line file."""

from pathlib import Path

from pasaj.files.document import Document
from pasaj.line.checks import problems
from pasaj.line.model import Line


def parse_line(document: Document) -> Line:
    line = document.parse(Line)
    document.refuse(problems(line))
    return line


def read_line(path: Path) -> Line:
    return parse_line(Document(path))
