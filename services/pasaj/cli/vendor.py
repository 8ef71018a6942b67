"""`pasaj vendor` and `pasaj standin`: for a station that another maker's interlocking works."""

import json
from typing import Annotated

import typer

from pasaj.cli.options import DEFAULT_STATE, Brokers, LineFile, Plaintext, StateFolder, parse_brokers, start_logging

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


@app.command()
def standin(
    line: LineFile,
    name: VendorId,
    broker: Brokers = None,
    allow_plaintext: Plaintext = False,
    state: StateFolder = DEFAULT_STATE,
) -> None:
    """Run a stand-in for a vendor's interlocking, until the real one is connected."""
    from pasaj.cli.wiring import Wiring
    from pasaj.design.plan import read_plan
    from pasaj.design.territory import territory_of
    from pasaj.hosts.state import State
    from pasaj.wire.topics import Network

    plan = read_plan(line)
    node, brokers = territory_of(plan, name).node, parse_brokers(broker, allow_plaintext)
    start_logging(node)
    with Wiring(Network(plan), State(state), brokers) as wiring:
        wiring.add_node(node)
        wiring.run()
