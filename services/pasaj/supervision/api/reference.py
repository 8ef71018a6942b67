"""The API's reference page, rendered from its OpenAPI description. It has no script."""

import json
import re
from collections.abc import Iterable, Iterator
from html import escape
from typing import Any

_Json = dict[str, Any]
_LIMITS = {
    "minimum": "from {}",
    "exclusiveMinimum": "over {}",
    "maximum": "up to {}",
    "exclusiveMaximum": "under {}",
    "minLength": "length from {}",
    "maxLength": "length up to {}",
}


def reference_page(api: _Json) -> str:
    title = escape(api["info"]["title"])
    routes = [(method.upper(), path, each) for path, at in api["paths"].items() for method, each in at.items()]
    links = (f'<a href="#{escape(each["operationId"])}">{_route(method, path)}</a>' for method, path, each in routes)
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        f'<meta name="viewport" content="width=device-width, initial-scale=1"><title>{title}</title>'
        '<link rel="icon" href="/static/icon.svg"><link rel="stylesheet" href="/static/reference.css">'
        f'<nav aria-label="Routes">{"".join(links)}<a href="#models">Models</a></nav>'
        f"<main><h1>{title}</h1>{_paragraphs(api['info'])}"
        '<p><a href="openapi.json">The OpenAPI description</a> · <a href="./">The desk</a></p>'
        f"<h2>Routes</h2>{''.join(_operation(*each) for each in routes)}"
        f'<h2 id="models">Models</h2>{"".join(_model(*each) for each in api["components"]["schemas"].items())}'
        "</main></html>"
    )


def _route(method: str, path: str) -> str:
    return f'<b class="method">{method}</b> {escape(path)}'


def _operation(method: str, path: str, operation: _Json) -> str:
    heading = f'<section id="{escape(operation["operationId"])}"><h3>{_route(method, path)}</h3>'
    return f"{heading}{_paragraphs(operation)}{_table(_exchange(operation))}</section>"


def _exchange(operation: _Json) -> Iterator[tuple[str, str, str]]:
    for each in operation.get("parameters", ()):
        yield _field(each["name"], each["schema"], each["in"], required=each["required"])
    if "requestBody" in operation:
        yield "Body", _content(operation["requestBody"]), ""
    for status, answer in operation["responses"].items():
        yield "Error" if status == "default" else f"Answer {escape(status)}", _content(answer), ""


def _content(message: _Json) -> str:
    media = message.get("content", {}).items()
    kinds = (_type(each["schema"]) if kind == "application/json" else escape(kind) for kind, each in media)
    return " or ".join(kinds) or "no body"


def _model(name: str, schema: _Json) -> str:
    required = schema.get("required", ())
    rows = [_field(key, each, required=key in required) for key, each in schema.get("properties", {}).items()]
    body = _table(rows) if rows else f"<p>{_type(schema)}</p>"
    return f'<section id="model-{escape(name)}"><h3>{escape(name)}</h3>{_paragraphs(schema)}{body}</section>'


def _field(name: str, schema: _Json, where: str = "", *, required: bool) -> tuple[str, str, str]:
    optional = "optional" if schema.get("default") is None else f"default {_value(schema['default'])}"
    notes = ", ".join(filter(None, (where, "" if required else optional)))
    return f"<code>{escape(name)}</code> <small>{notes}</small>", _type(schema), _prose(schema.get("description", ""))


def _type(schema: _Json) -> str:
    match schema:
        case {"$ref": target}:
            name = escape(target.rpartition("/")[2])
            return f'<a href="#model-{name}">{name}</a>'
        case {"anyOf": choices} | {"oneOf": choices}:
            return " or ".join(map(_type, choices))
        case {"enum": values}:
            return " | ".join(map(_value, values))
        case {"const": value}:
            return _value(value)
        case {"items": item}:
            return f"list of {_type(item)}"
        case {"additionalProperties": dict(item)}:
            return f"map to {_type(item)}"
    limits = ", ".join(words.format(f"{schema[key]:g}") for key, words in _LIMITS.items() if key in schema)
    return escape(schema.get("format") or schema.get("type", "anything")) + (limits and f" <small>({limits})</small>")


def _table(rows: Iterable[tuple[str, str, str]]) -> str:
    cells = (f'<tr><th scope="row">{name}</th><td>{kind}</td><td>{text}</td></tr>' for name, kind, text in rows)
    return f"<table>{''.join(cells)}</table>"


def _value(value: object) -> str:
    return f"<code>{escape(json.dumps(value, ensure_ascii=False))}</code>"


def _paragraphs(described: _Json) -> str:
    return "".join(f"<p>{_prose(each)}</p>" for each in described.get("description", "").split("\n\n") if each)


def _prose(text: str) -> str:
    return re.sub("`([^`]+)`", r"<code>\1</code>", escape(text))
