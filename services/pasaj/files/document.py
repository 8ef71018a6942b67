"""A YAML file as a typed value, remembering the line of each part."""

import re
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails
from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode
from ruamel.yaml.reader import ReaderError

from pasaj.files.errors import UserError
from pasaj.files.text import read_text, tidy
from pasaj.files.values import Record

Place = tuple[str | int, ...]
Problem = tuple[Place, str]
R = TypeVar("R", bound=Record)

_MOST_ALIASED_CHARACTERS = 500_000
_DEEPEST = 20
_MOST_PROBLEMS = 20
# Text copied from a web page or a word processor: spaces that YAML takes for letters, and marks with no width.
_PLAIN_SPACES = str.maketrans("\xa0\u2007\u2009\u202f", "    ", "\xad\u200b\u2060\ufeff")
# The parser's words for the commonest slips, and ours.
_SLIPS = {
    "found character '\\t'": "a tab is not allowed here; use spaces",
    "found character '`'": "a line cannot start with '`'; remove the Markdown fence",
    "found another document": "a second document starts here; a file holds only one",
    "mapping values are not allowed": "unexpected ':'; check the indentation here and the ': ' on the line above, "
    "or put text that holds a colon in quotes",
}
_SHAPES = {
    "model_type": "expected keys with values",
    "dict_type": "expected keys with values",
    "tuple_type": "expected a list, such as [a, b]",
    "string_type": "expected one value",
    "float_type": "expected a number",
    "int_type": "expected a whole number",
    "int_parsing": "expected a whole number",
    "too_short": "must not be empty",
    "string_too_short": "must not be empty",
    "string_pattern_mismatch": "may hold only letters without diacritics, digits, '-' and '_'",
}


class Document:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._lines: dict[Place, int] = {(): 1}
        self._empty: set[Place] = set()  # keys with no value
        text = read_text(path).translate(_PLAIN_SPACES)
        self._room = 2 * len(text) + _MOST_ALIASED_CHARACTERS
        self._content = self._plain(self._compose(text), ())

    def parse(self, model: type[R]) -> R:
        try:
            return model.model_validate(self._content)
        except ValidationError as error:
            # A list whose only item is wrong also counts as empty, which would mislead.
            details = [each for each in error.errors() if each["type"] != "too_short" or not each["input"]]
            raise self._error(_explain(each, self._empty) for each in details) from None

    def refuse(self, problems: Iterable[Problem]) -> None:
        """Raise if there are any."""
        if found := list(problems):
            raise self._error(found)

    def locate(self, place: Place) -> str:
        """FILE:LINE of a part, or of the nearest one around it."""
        place = tuple(step.lower() if isinstance(step, str) else step for step in place)
        while place not in self._lines:
            place = place[:-1]
        return f"{self._path}:{self._lines[place]}"

    def _error(self, problems: Iterable[Problem]) -> UserError:
        lines = [f"{self.locate(place)}: {cause}" for place, cause in problems]
        if len(lines) > _MOST_PROBLEMS:
            lines[_MOST_PROBLEMS:] = [f"{self._path}: and {len(lines) - _MOST_PROBLEMS} more"]
        return UserError("\n".join(lines))

    def _at(self, node: Node, cause: str) -> UserError:
        return UserError(f"{self._path}:{node.start_mark.line + 1}: {cause}")

    def _compose(self, text: str) -> Node:
        try:
            with warnings.catch_warnings(action="ignore"):
                root: Node | None = YAML(typ="safe", pure=True).compose(text)
        except MarkedYAMLError as error:
            line = error.problem_mark.line + 1
            context = f" ({error.context}, line {error.context_mark.line + 1})" if error.context_mark else ""
            cause = next((ours for its, ours in _SLIPS.items() if its in error.problem), error.problem + context)
            raise UserError(f"{self._path}:{line}: not valid YAML: {cause}") from None
        except ReaderError as error:
            line = text.count("\n", 0, error.position) + 1
            raise UserError(f"{self._path}:{line}: holds a control character; is this a text file?") from None
        except (YAMLError, RecursionError, ValueError, OverflowError, AssertionError) as error:
            cause = "nested too deeply" if isinstance(error, RecursionError) else error
            raise UserError(f"{self._path}:1: not valid YAML: {cause}") from None
        if root is None:
            raise UserError(f"{self._path}:1: the file is empty")
        return root

    def _plain(self, node: Node, place: Place) -> object:
        self._room -= 1 + len(node.value)
        if self._room < 0:
            raise self._at(node, f"aliases repeat more than the limit of {_MOST_ALIASED_CHARACTERS} characters")
        if len(place) > _DEEPEST:
            raise self._at(node, f"nested too deeply: the limit is {_DEEPEST} levels, counting aliases")
        self._lines.setdefault(place, node.start_mark.line + 1)
        if isinstance(node, MappingNode):
            return self._mapping(node, place)
        if isinstance(node, SequenceNode):
            return [self._plain(item, (*place, index)) for index, item in enumerate(node.value)]
        return None if node.tag == "tag:yaml.org,2002:null" else self._text(node)

    def _text(self, node: Node) -> str:
        try:  # JSON escapes some characters as two halves
            return tidy(node.value.encode("utf-16", "surrogatepass").decode("utf-16")).strip()
        except UnicodeDecodeError:
            raise self._at(node, "an escape stands for half a character") from None

    def _mapping(self, node: MappingNode, place: Place) -> dict[str, object]:
        merged: dict[str, object] = {}
        values: dict[str, object] = {}
        for key, value in _with_decimal_commas(node.value):
            if not isinstance(key, ScalarNode):
                raise self._at(key, "a key must be a single word")
            name = self._text(key)
            if name in values:
                raise self._at(key, f"the key '{name}' is given twice")
            self._lines[(*place, name.lower())] = key.start_mark.line + 1
            content = self._plain(value, (*place, name.lower()))
            sources = content if isinstance(content, list) else [content]
            if name == "<<" and all(isinstance(source, dict) for source in sources):
                for source in reversed(sources):  # the first wins
                    merged |= source
            else:
                if content is None:
                    self._empty.add((*place, name.lower()))
                values[name] = content
        return merged | values


def _with_decimal_commas(pairs: list[tuple[Node, Node]]) -> list[tuple[Node, Node]]:
    """Between braces YAML reads `width_m: 8,5` as a width of 8 and a key 5. Join them again."""
    joined: list[tuple[Node, Node]] = []
    for key, value in pairs:
        if joined and value.value == "" and re.fullmatch(r"\d+", str(key.value)):
            name, whole = joined[-1]
            if isinstance(whole, ScalarNode) and whole.end_mark.index + 1 == key.start_mark.index:
                joined[-1] = name, ScalarNode(whole.tag, f"{whole.value},{key.value}", whole.start_mark, key.end_mark)
                continue
        joined.append((key, value))
    return joined


def _explain(error: ErrorDetails, empty: set[Place]) -> Problem:
    place, kind = error["loc"], error["type"]
    name = next((step for step in reversed(place) if isinstance(step, str)), "the file")
    if kind == "key":
        return (*place, error["ctx"]["key"]), error["msg"]
    if kind == "missing":
        return place, f"the key '{name}' {'has no value' if place in empty else 'is missing'}"
    if kind == "value_error":
        return place, f"{name}: {error['ctx']['error']}"
    cause = _SHAPES.get(kind) or error["msg"].replace("Input should", "must").replace("String should", "must")
    given = error["input"]
    if isinstance(given, float):
        return place, f"{name}: {cause}, not {given:.12g}"
    return place, f"{name}: {cause}" + (f", not {given[:40]!r}" if isinstance(given, str) and given else "")
