"""The kinds of value in a user's file. Every scalar arrives as text, so an id such as 023 keeps its zero."""

import difflib
import re
from bisect import bisect_left
from collections.abc import Iterable
from sys import intern
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic_core import PydanticCustomError

_NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_KILOMETRE_POST = re.compile(r"(?:km\.?\s*)?(-?\d+)\s*\+\s*(\d{1,3})(?:[.,](\d+))?", re.IGNORECASE | re.ASCII)
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DASHES = str.maketrans("\u2212\u2013", "--")  # what a word processor makes of a minus
_MOST_COMPARED = 200
_given: dict[frozenset[str], set[str]] = {}


def nearest(word: str, known: Iterable[str]) -> str:
    """The tail of a message about an unknown word. One that lacks only its ending, as `speed` does, is the nearest."""
    words = sorted(known)
    if len(words) > _MOST_COMPARED:  # of a whole network's ids, only its neighbours in the alphabet
        words = words[max(0, bisect_left(words, word) - _MOST_COMPARED // 2) :][:_MOST_COMPARED]
    longer = [each for each in words if each.startswith(f"{word}_")]
    same = [each for each in words if each.lower() == word.lower()]
    matches = same or difflib.get_close_matches(word[:100], longer or words, n=1, cutoff=0)
    return f"; the nearest is '{matches[0]}'" if matches else "; there is none"


def _number(value: object) -> object:
    if not isinstance(value, str):
        return value
    if not _NUMBER.fullmatch(value := value.translate(_DASHES)):
        raise ValueError(f"'{value}' is not a number")
    if "," in value and _THOUSANDS_OR_DECIMALS.fullmatch(value):
        raise ValueError(f"'{value}' could be {value.replace(',', '')} or {value.replace(',', '.')}; write one of them")
    return float(value.replace(",", "."))


def _position(value: object) -> object:
    if not isinstance(value, str):
        return value
    value = " ".join(value.translate(_DASHES).split())
    if post := _KILOMETRE_POST.fullmatch(value):
        # Joined, not added: 1+000.1 must be the very number that 1000.1 is, or sections would not meet.
        return float(f"{post[1]}{post[2]:0>3}.{post[3] or 0}")
    if _THOUSANDS_OR_DECIMALS.fullmatch(value):
        raise ValueError(f"'{value}' could be kilometres or metres; write a kilometre post, such as 14+200")
    if not _NUMBER.fullmatch(value):
        raise ValueError(f"'{value}' is not a position; write a kilometre post, such as 14+200, or metres")
    return _number(value)


def _printable(name: str) -> str:
    if not name.isprintable():
        raise ValueError(f"{name!r} holds a character that cannot be printed")
    return intern(name)


def kilometre_post(position_m: float) -> str:
    """14200 as 14+200, to a tenth of a metre."""
    kilometres, tenths = divmod(round(abs(position_m) * 10), 10_000)
    return f"{'-' if position_m < 0 else ''}{kilometres}+{tenths / 10:05.1f}".removesuffix(".0")


ANY_CASE = BeforeValidator(lambda value: value.lower() if isinstance(value, str) else value)
Number = Annotated[float, BeforeValidator(_number), Field(allow_inf_nan=False)]
Position = Annotated[float, BeforeValidator(_position), Field(allow_inf_nan=False, ge=-1e7, le=1e7)]
Id = Annotated[str, Field(min_length=1, max_length=100), AfterValidator(_printable)]


class Lean(BaseModel):
    """For what a network has by the ten thousand. Pydantic's note of the fields that were given takes more memory than
    they do, so equal notes are shared."""

    def model_post_init(self, context: Any, /) -> None:
        given = self.__pydantic_fields_set__
        object.__setattr__(self, "__pydantic_fields_set__", _given.setdefault(frozenset(given), given))


class Record(Lean):
    """A mapping of a user's file. Keys are in any letter case, and an empty value is an absent one."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        known = [field.alias or name for name, field in cls.model_fields.items()]
        values = {}
        for key, value in given.items():
            if key.lower() not in known:
                cause = f"unknown key '{key}'{nearest(key.lower(), known)}"
                raise PydanticCustomError("key", "{cause}", {"key": key, "cause": cause})
            if key.lower() in values:
                raise PydanticCustomError("key", "the key '{key}' is given twice", {"key": key})
            values[key.lower()] = value
        return {key: value for key, value in values.items() if value is not None}
