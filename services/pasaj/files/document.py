"""A YAML file as a typed value, remembering the line of each part."""

from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from pasaj.files.errors import UserError
from pasaj.files.limits import MOST_PROBLEMS_SHOWN
from pasaj.files.text import read_text, shown
from pasaj.files.tree import Node, TreeError, read_tree
from pasaj.files.values import Record

Place = tuple[str | int, ...]
Problem = tuple[Place, str]
R = TypeVar("R", bound=Record)

_MOST_PROBLEMS_COUNTED = 200  # each may cost a search for the nearest id
_SHAPES = {
    "model_type": "expected keys with values",
    "dict_type": "expected keys with values",
    "tuple_type": "expected a list, such as [a, b]",
    "string_type": "expected one value",
    "float_type": "expected a number",
    "int_type": "expected a whole number",
    "int_parsing": "expected a whole number",
    "bool_parsing": "expected true or false",
    "bool_type": "expected true or false",
    "too_short": "must not be empty",
    "string_too_short": "must not be empty",
    "string_pattern_mismatch": "may hold only letters without diacritics, digits, '-' and '_'",
}


class Document:
    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            self._root = read_tree(read_text(path))
        except TreeError as error:
            raise UserError(f"{path}:{error.line}: {shown(error.cause)}") from None

    def parse(self, model: type[R]) -> R:
        try:
            return model.model_validate(_plain(self._root))
        except ValidationError as error:
            # A list whose only item is wrong also counts as empty, which would mislead.
            details = (e for e in error.errors(include_url=False) if e["type"] != "too_short" or not e["input"])
            raise self._error(_explain(each, self._find(each["loc"])[1]) for each in details) from None

    def refuse(self, problems: Iterable[Problem]) -> None:
        """Raise if there are any."""
        if found := list(islice(problems, _MOST_PROBLEMS_COUNTED)):
            raise self._error(found)

    def locate(self, place: Place) -> str:
        """FILE:LINE of a part, or of the nearest one around it."""
        return f"{self._path}:{self._find(place)[0]}"

    def _find(self, place: Place) -> tuple[int, bool]:
        """The line, and whether the part itself is there."""
        node, line = self._root, 1
        for step in place:
            if (inner := _inner(node, step)) is None:
                return line, False
            node, line = inner, inner.line
        return line, True

    def _error(self, problems: Iterable[Problem]) -> UserError:
        found = list(islice(problems, _MOST_PROBLEMS_COUNTED))
        lines = [f"{self.locate(place)}: {shown(cause)}" for place, cause in found[:MOST_PROBLEMS_SHOWN]]
        if more := len(found) - len(lines):
            lines.append(f"{self._path}: and {'at least ' * (len(found) == _MOST_PROBLEMS_COUNTED)}{more} more")
        return UserError("\n".join(lines))


def _inner(node: Node, step: str | int) -> Node | None:
    if isinstance(node.value, dict) and isinstance(step, str):
        in_any_case = (each for name, each in node.value.items() if name.lower() == step.lower())
        return node.value.get(step) or next(in_any_case, None)
    if isinstance(node.value, list) and isinstance(step, int) and step < len(node.value):
        item: Node = node.value[step]
        return item
    return None


def _plain(node: Node) -> object:
    if isinstance(node.value, dict):
        return {name: _plain(each) for name, each in node.value.items()}
    return [_plain(each) for each in node.value] if isinstance(node.value, list) else node.value


def _explain(error: ErrorDetails, written: bool) -> Problem:
    place, kind = error["loc"], error["type"]
    name = next((step for step in reversed(place) if isinstance(step, str)), "the file")
    if kind == "key":
        return (*place, error["ctx"]["key"]), error["msg"]
    if kind == "missing":
        return place, f"the key '{name}' {'has no value' if written else 'is missing'}"
    if kind == "value_error":
        return place, f"{name}: {error['ctx']['error']}"
    cause = _SHAPES.get(kind) or error["msg"].replace("Input should", "must").replace("String should", "must")
    given = error["input"]
    if isinstance(given, float):
        return place, f"{name}: {cause}, not {given:.12g}"
    return place, f"{name}: {cause}" + (f", not {given[:40]!r}" if isinstance(given, str) and given else "")
