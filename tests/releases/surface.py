"""The public surface, as one name a line."""

import inspect
import re

import typer.main

from pasaj import client
from pasaj.cli.main import app


def surface(http):
    """`http` is a client of a running supervision, logged in."""
    metrics = re.findall(r"(?m)^# TYPE (\w+ \w+)", http.get("/metrics").text)
    return {
        *_command("pasaj", typer.main.get_command(app)),
        *_api(http.get("/openapi.json").json()),
        *(f"metric {each}" for each in metrics),
        *_client(),
    }


def _command(name, command):
    yield name
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for each in (each for each in command.params if not getattr(each, "hidden", False)):
        for word in [f"argument {arguments.index(each) + 1}"] if each in arguments else each.opts:
            yield f"{name} {word}"
            yield from (f"{name} {word} {choice}" for choice in each.type_descriptor.choices or ())
            yield from [f"{name} {word} ${each.envvar}"] * bool(each.envvar)
    for word, each in getattr(command, "commands", {}).items():
        if not each.hidden:
            yield from _command(f"{name} {word}", each)


def _api(document):
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            yield (route := f"{method.upper()} {path}")
            yield from (f"{route} {each['in']} {each['name']}" for each in operation.get("parameters", ()))
            yield from _shape(f"{route} takes", operation.get("requestBody"))
            yield from _shape(f"{route} gives", {k: v for k, v in operation["responses"].items() if k != "default"})
    for name, schema in document["components"]["schemas"].items():
        yield from _shape(f"schema {name}", schema)


def _shape(name, part):
    """Its fields, its choices and the schemas that it refers to."""
    for key, value in part.items() if isinstance(part, dict) else enumerate(part if isinstance(part, list) else ()):
        if key == "properties":
            for field, inner in value.items():
                yield f"{name}.{field}"
                yield from _shape(f"{name}.{field}", inner)
        elif key in ("enum", "const"):
            yield from (f"{name} = {each}" for each in (value if key == "enum" else [value]))
        elif key == "$ref":
            yield f"{name} {value.rpartition('/')[2]}"
        else:
            yield from _shape(name, value)


def _client():
    for name in client.__all__:
        yield f"pasaj.client.{name}"
        for word, member in vars(getattr(client, name)).items():
            if not word.startswith("_") or (word.endswith("__") and inspect.isfunction(member)):
                yield (whole := f"pasaj.client.{name}.{word}")
                parameters = inspect.signature(member).parameters if inspect.isfunction(member) else ()
                yield from (f"{whole}({each})" for each in parameters if each != "self")
