"""YAML text as a tree of texts, within the limits. ruamel.yaml parses; its own tree takes five times the memory."""

import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.reader import ReaderError

from pasaj.files import limits
from pasaj.files.text import tidy

# One of these comes before each key's value and each item of a list.
_PUNCTUATION = (",", ":", "[", "{", "?", "- ", "-\n", "-\r", "-\t")
_LONG_RUN = re.compile(rf"(?<![^\r\n,])[^\r\n,]{{{2 * limits.LONGEST_TEXT}}}")
_TOO_LONG = f"a text is longer than the limit of {limits.LONGEST_TEXT:,} characters"
_TOO_DEEP = f"nested too deeply: the limit is {limits.DEEPEST} levels, counting aliases"
_NULLS = ("", "~", "null", "Null", "NULL")
# The parser's words for the commonest slips, and ours.
_SLIPS = {
    "found character '\\t'": "a tab is not allowed here; use spaces",
    "found character '`'": "a line cannot start with '`'; remove the Markdown fence",
    "mapping values are not allowed": "unexpected ':'; check the indentation here and the ': ' on the line above, "
    "or put text that holds a colon in quotes",
}


class Node(NamedTuple):
    line: int
    value: "str | list[Node] | dict[str, Node] | None"  # a mapping's values bear the lines of their keys
    size: int = 1  # in values, with aliases expanded
    depth: int = 0


class TreeError(Exception):
    def __init__(self, line: int, cause: str) -> None:
        self.line, self.cause = line, cause


def read_tree(text: str) -> Node:
    # The parser needs seconds for each megabyte, so what is plainly too much is refused before it starts.
    if sum(map(text.count, _PUNCTUATION)) > limits.MOST_PARTS:
        raise TreeError(1, f"has more than the limit of {limits.MOST_PARTS:,} keys and items")
    if run := _LONG_RUN.search(text):
        raise TreeError(text.count("\n", 0, run.start()) + 1, _TOO_LONG)
    with warnings.catch_warnings(action="ignore"):
        return _Builder(text).document()


def _events(text: str) -> Iterator[Any]:
    try:
        yield from YAML(typ="safe", pure=True).parse(text)
    except MarkedYAMLError as error:
        context = f" ({error.context}, line {error.context_mark.line + 1})" if error.context_mark else ""
        cause = next((ours for its, ours in _SLIPS.items() if its in error.problem), error.problem + context)
        raise TreeError(error.problem_mark.line + 1, f"not valid YAML: {cause}") from None
    except ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise TreeError(line, "holds a control character; is this a text file?") from None
    except (YAMLError, ValueError, OverflowError, AssertionError) as error:
        raise TreeError(1, f"not valid YAML: {error}") from None


class _Builder:
    def __init__(self, text: str) -> None:
        self._text = text
        self._events = _events(text)
        self._anchors: dict[str, Node] = {}
        self._aliased = 0

    def document(self) -> Node:
        next(self._events)
        if isinstance(next(self._events), events.StreamEndEvent):
            raise TreeError(1, "the file is empty")
        root = self._node(next(self._events), 0)
        next(self._events)
        if not isinstance(after := next(self._events), events.StreamEndEvent):
            raise TreeError(_line(after), "not valid YAML: a second document starts here; a file holds only one")
        return root

    def _node(self, event: Any, level: int) -> Node:
        if isinstance(event, events.AliasEvent):
            return self._alias(event, level)
        if level > limits.DEEPEST:
            raise TreeError(_line(event), _TOO_DEEP)
        if isinstance(event, events.ScalarEvent):
            null = not event.style and event.value in _NULLS and event.implicit[0]
            node = Node(_line(event), None if null else _scalar(event), 1 + len(event.value) // 100)
        elif isinstance(event, events.SequenceStartEvent):
            items = [self._node(each, level + 1) for each in self._members(event)]
            node = _holding(event, items, items)
        else:
            values = self._mapping(event, level + 1)
            node = _holding(event, values, list(values.values()))
        if event.anchor is not None:
            self._anchors[event.anchor] = node
        return node

    def _alias(self, event: Any, level: int) -> Node:
        if (node := self._anchors.get(event.anchor)) is None:
            raise TreeError(_line(event), f"not valid YAML: the alias *{event.anchor} has no whole value above it")
        if level + node.depth > limits.DEEPEST:
            raise TreeError(_line(event), _TOO_DEEP)
        self._aliased += node.size
        if self._aliased > limits.MOST_ALIASED_VALUES:
            raise TreeError(
                _line(event), f"aliases repeat more than the limit of {limits.MOST_ALIASED_VALUES:,} values"
            )
        return node._replace(line=_line(event))

    def _members(self, start: Any) -> Iterator[Any]:
        """The first event of each item or key. The caller takes the rest."""
        for count, event in enumerate(self._events, 1):
            if isinstance(event, events.CollectionEndEvent):
                return
            if count > limits.LONGEST_LIST:
                raise TreeError(_line(start), f"a list has more than the limit of {limits.LONGEST_LIST:,} items")
            yield event

    def _mapping(self, start: Any, level: int) -> dict[str, Node]:
        values: dict[str, Node] = {}
        last_name, last = "", start
        for key in self._members(start):
            name = _scalar(key) if isinstance(key, events.ScalarEvent) else self._node(key, level).value
            if not isinstance(name, str):
                raise TreeError(_line(key), "a key must be a single word")
            value = next(self._events)
            if start.flow_style and ":" not in self._text[key.end_mark.index : value.start_mark.index]:
                values[last_name] = _with_decimals(values.get(last_name), last, key, name)
                if last.anchor is not None:
                    self._anchors[last.anchor] = values[last_name]
                continue
            if name in values:
                raise TreeError(_line(key), f"the key '{name}' is given twice")
            values[name] = self._node(value, level)._replace(line=_line(key))
            last_name, last = name, value
        return _merged(values)


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _holding(event: Any, value: list[Node] | dict[str, Node], parts: list[Node]) -> Node:
    depth = max((part.depth + 1 for part in parts), default=0)
    return Node(_line(event), value, 1 + sum(part.size for part in parts), depth)


def _scalar(event: Any) -> str:
    text: str = event.value
    if len(text) > limits.LONGEST_TEXT:
        raise TreeError(_line(event), _TOO_LONG)
    try:  # JSON escapes some characters as two halves
        return (text if text.isascii() else tidy(text.encode("utf-16", "surrogatepass").decode("utf-16"))).strip()
    except UnicodeDecodeError:
        raise TreeError(_line(event), "an escape stands for half a character") from None


def _with_decimals(whole: Node | None, before: Any, key: Any, word: str) -> Node:
    """Between braces YAML reads `width_m: 8,5` as a width of 8 and a key 5 with no colon. Only digits that touch the
    comma on both sides can be nothing but a number."""
    plain = isinstance(before, events.ScalarEvent) and not before.style and not key.style
    if whole and plain and word.isdecimal() and before.value[-1:].isdecimal():
        if before.end_mark.index + 1 == key.start_mark.index:
            return whole._replace(value=f"{whole.value},{word}")
        cause = f"is '{whole.value}, {word}' one number? Between braces a comma ends a value"
        raise TreeError(_line(key), f"{cause}; write a decimal point in place of the decimal comma")
    advice = "put a space after the colon" if ":" in word else "put text that holds a comma in quotes"
    raise TreeError(_line(key), f"'{word}' stands between braces with no ': ' and value; {advice}")


def _merged(values: dict[str, Node]) -> dict[str, Node]:
    """`<<` supplies the keys that a mapping lacks, in any letter case. Of several sources the first wins."""
    if (merge := values.pop("<<", None)) is None:
        return values
    taken = {name.lower() for name in values}
    for source in merge.value if isinstance(merge.value, list) else [merge]:
        if not isinstance(source.value, dict):
            raise TreeError(merge.line, "'<<' takes keys with values, or a list of such")
        values |= {name: node for name, node in source.value.items() if name.lower() not in taken}
        taken.update(name.lower() for name in source.value)
    return values
