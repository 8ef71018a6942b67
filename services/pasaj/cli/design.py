"""`pasaj design` and `pasaj topics`: what follows from a line file."""

import json
import os
from pathlib import Path
from typing import Annotated

import typer

from pasaj.cli.options import LineFile
from pasaj.files.errors import UserError
from pasaj.report.words import Language


def design(
    line: LineFile,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    xlsx: Annotated[Path | None, typer.Option(metavar="FILE", help="Write CFR's tables as a workbook.")] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write CFR's tables as CSV.")] = None,
    html: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a printable page with drawings.")] = None,
    language: Annotated[Language, typer.Option(case_sensitive=False, help="Of the files written.")] = Language.EN,
) -> None:
    """Work out each approach's trigger section, warning time and guarding signals, and each station's routes."""
    from pasaj.cli.tables import print_table
    from pasaj.design.plan import read_plan
    from pasaj.report import data, terminal

    plan = read_plan(line)
    if xlsx or csv or html:
        from pasaj.report.page import as_html
        from pasaj.report.sheets import as_csv, as_xlsx

        wanted = [(path, make) for path, make in ((xlsx, as_xlsx), (csv, as_csv), (html, as_html)) if path]
        _write(line, [(path, make(plan, language)) for path, make in wanted])
    if as_json:
        print(json.dumps(data.report(plan), indent=1))
        return
    print(terminal.heading(plan))
    print_table(*terminal.table(plan))
    print("\n".join(terminal.notes(plan)))


def _write(line: Path, files: list[tuple[Path, bytes]]) -> None:
    for index, (path, _) in enumerate(files):
        if _same(path, line):
            raise UserError(f"{path} is the line file; name another file to write")
        if any(_same(path, other) for other, _ in files[:index]):
            raise UserError(f"{path} is named for two outputs; give each its own file")
    for path, content in files:
        try:
            path.write_bytes(content)
        except OSError as error:
            raise UserError(f"{path} cannot be written: {error.strerror}") from None


def _same(a: Path, b: Path) -> bool:
    """Also through a link, and before either exists."""
    try:
        return a.samefile(b)
    except OSError:
        return os.path.realpath(a) == os.path.realpath(b)


def topics(line: LineFile, as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False) -> None:
    """List a line's MQTT topics, who receives each, and the digest that its frames carry."""
    from pasaj.cli.tables import print_table
    from pasaj.design.plan import read_plan
    from pasaj.wire.topics import Network

    network = Network(read_plan(line))
    if as_json:
        listed = [
            {
                "topic": c.name,
                "payload": c.topic.message.DESCRIPTOR.full_name,
                "sender": c.sender,
                "receivers": c.receivers,
            }
            for c in network.channels
        ]
        print(json.dumps({"line": network.plan.line.id, "digest": network.digest.hex(), "topics": listed}, indent=1))
        return
    print(f"Digest: {network.digest.hex()}")
    rows = ((c.name, c.topic.message.DESCRIPTOR.name, ", ".join(c.receivers)) for c in network.channels)
    print_table(("Topic", "Payload", "Receivers"), rows)
