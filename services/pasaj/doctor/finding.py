"""What a check comes to."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

Verdict = Literal["ok", "remark", "unchecked", "problem"]

_MOST_NAMED = 8


class Finding(NamedTuple):
    check: str
    verdict: Verdict
    text: str
    names: tuple[str, ...] = ()  # the nodes or files that it is about
    advice: str = ""

    def __str__(self) -> str:
        more = f" and {len(self.names) - _MOST_NAMED} more" if len(self.names) > _MOST_NAMED else ""
        names = f": {', '.join(self.names[:_MOST_NAMED])}{more}" if self.names else ""
        verdict = self.verdict.upper() if self.verdict == "problem" else self.verdict
        return f"{verdict:<10}{self.check:<10}{self.text}{names}{f'. {self.advice}.' if self.advice else ''}"


def about(names: Iterable[str], check: str, verdict: Verdict, text: str, advice: str = "") -> Iterator[Finding]:
    """Nothing if there are no names."""
    if named := tuple(dict.fromkeys(names)):
        yield Finding(check, verdict, text, named, advice)


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
