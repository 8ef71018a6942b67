"""Makes a page that needs nothing from elsewhere. A child that is a string stays text."""

import base64
import hashlib
from collections.abc import Iterable
from html import escape
from pathlib import Path
from typing import Literal, TypeAlias

from pasaj.supervision.view.texts import Text

Language = Literal["en", "ro"]

_STYLE = (Path(__file__).parent / "report.css").read_text(encoding="utf-8")
_SOURCES = (
    f"default-src 'none'; style-src 'sha256-{base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()}'"
)
POLICY = f"{_SOURCES}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

Content: TypeAlias = "Tag | Text | str | Iterable[Content] | None"


class Tag:
    """`Tag("td.number", ...)` has the class `number`. An underscore in an attribute's name is a hyphen."""

    def __init__(self, name: str, *children: Content, **attributes: object) -> None:
        self.name, *classes = name.split(".")
        self.attributes = {"class": " ".join(classes), **attributes} if classes else attributes
        self.children = children


def written(content: Content, language: Language) -> str:
    match content:
        case None:
            return ""
        case str():
            return escape(content)
        case Text():
            return escape(getattr(content, language))
        case Tag():
            values = {
                name.replace("_", "-"): written(value if isinstance(value, Text) else str(value), language)
                for name, value in content.attributes.items()
            }
            attributes = "".join(f' {name}="{value}"' for name, value in values.items())
            return f"<{content.name}{attributes}>{written(content.children, language)}</{content.name}>"
    return "".join(written(each, language) for each in content)


def page(title: Text, body: Content, language: Language) -> str:
    return (
        f'<!doctype html>\n<html lang="{language}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{_SOURCES}">'
        f"{written(Tag('title', title), language)}<style>{_STYLE}</style></head>"
        f"<body>{written(Tag('main', body), language)}</body></html>\n"
    )
