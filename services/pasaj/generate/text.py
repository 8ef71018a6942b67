"""Invented values as YAML, with a line for each section, signal, point, crossing and train."""

from collections.abc import Iterator

from pasaj.generate.kinds import Values


def as_yaml(values: Values) -> str:
    """Nothing is quoted: no invented text needs it."""
    return "\n".join(["# Invented by pasaj generate.", *_lines(values), ""])


def _lines(values: Values) -> Iterator[str]:
    for key, value in values.items():
        if not isinstance(value, list):
            yield f"{key}: {value}"
            continue
        yield f"{key}:"
        for item in value:
            nested = any(isinstance(each, list) for each in item.values())
            first, *rest = _lines(item) if nested else ["{" + ", ".join(_lines(item)) + "}"]
            yield f"  - {first}"
            yield from (f"    {line}" for line in rest)
