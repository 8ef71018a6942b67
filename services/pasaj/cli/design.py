"""`pasaj design` and `pasaj topics`: what follows from a line file."""

import json
from typing import Annotated

import typer

from pasaj.cli.options import LineFile


def design(line: LineFile, as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False) -> None:
    """Work out each approach's trigger section, warning time and guarding signals."""
    from pasaj.cli.tables import print_table
    from pasaj.design.plan import read_plan
    from pasaj.design.report import HEADINGS, notes, report, table_row

    plan = read_plan(line)
    if as_json:
        print(json.dumps(report(plan), indent=1))
        return
    systems = " and ".join(plan.line.train_control).upper()
    dfus_m = {row.dfu_m for row in plan.rows}
    dfu = f", DFu {dfu_m:g} m" if len(dfus_m) == 1 and (dfu_m := dfus_m.pop()) else ""
    print(f"{plan.line.name}: design speed {plan.line.speed_kmh:g} km/h, {systems}{dfu}")
    print_table(HEADINGS, map(table_row, plan.rows))
    print(*notes(plan), sep="\n")


def topics(line: LineFile) -> None:
    """List a line's MQTT topics, who receives each, and the digest that its frames carry."""
    from pasaj.cli.tables import print_table
    from pasaj.design.plan import read_plan
    from pasaj.wire.topics import Network

    network = Network(read_plan(line))
    print(f"Digest: {network.digest.hex()}")
    rows = ((c.name, c.topic.message.DESCRIPTOR.name, ", ".join(c.receivers)) for c in network.channels)
    print_table(("Topic", "Payload", "Receivers"), rows)
