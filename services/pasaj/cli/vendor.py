"""`pasaj vendor`: for a station that another maker's interlocking works."""

import json
from typing import Annotated

import typer

from pasaj.cli.options import LineFile

app = typer.Typer(no_args_is_help=True)

VendorId = Annotated[str, typer.Argument(metavar="ID", help="The vendor's id in the line file.", show_default=False)]


@app.command()
def vendor(line: LineFile, name: VendorId) -> None:
    """Print, as JSON, all that a vendor needs to configure its interlocking. It holds no key."""
    from pasaj.design.plan import read_plan
    from pasaj.design.territory import territory_of
    from pasaj.standin.kit import kit
    from pasaj.wire.topics import Network

    plan = read_plan(line)
    print(json.dumps(kit(Network(plan), territory_of(plan, name)), indent=1))
