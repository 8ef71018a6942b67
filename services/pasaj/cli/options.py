"""What several commands share."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pasaj.files.errors import UserError

if TYPE_CHECKING:
    from pasaj.hosts.mqtt import Broker

_DEFAULT_BROKER = "mqtt://127.0.0.1:1883"
_BROKER_VARIABLE = "PASAJ_BROKER"
_MOST_NAMED = 20

LineFile = Annotated[Path, typer.Argument(metavar="LINE", help="The line file.", show_default=False)]
LinesArgument = Annotated[
    Path, typer.Argument(metavar="LINE", help="The line file, or a folder of them: a network.", show_default=False)
]
StateFolder = Annotated[Path, typer.Option("--state", help="The folder for keys, latches and the event database.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="The desk's port. 0 takes any free one.")]
ScenarioOption = Annotated[
    Path | None,
    typer.Option(
        "--scenario", help="Trains and faults for the simulated field. For a network, a folder of such files."
    ),
]
TraceOption = Annotated[
    Path | None,
    typer.Option("--trace", help="Append what the simulated field sees to this file. For a network, a folder."),
]
Brokers = Annotated[
    list[str] | None,
    typer.Option(
        "--broker",
        envvar=_BROKER_VARIABLE,
        metavar="URL",
        help="mqtt://HOST:PORT, or mqtts:// for TLS. A node can use two at once.",
        show_default=_DEFAULT_BROKER,
    ),
]
Plaintext = Annotated[bool, typer.Option("--allow-plaintext", help="Go beyond loopback without TLS.")]
Listen = Annotated[str, typer.Option(metavar="ADDRESS", help="Where the desk listens.")]
Hosts = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME", help="A name of the desk that no certificate here gives. May be repeated."),
]
Certificate = Annotated[Path | None, typer.Option(help="Serve the desk over TLS, with this certificate (PEM).")]
Key = Annotated[Path | None, typer.Option(help="The certificate's key.", show_default="beside it, as .key")]

DEFAULT_LISTEN = "127.0.0.1"
DEFAULT_STATE = Path(".pasaj")
DEFAULT_PORT = 8300


def check_node(node: str | None, known: list[str], option: str = "--node", kind: str = "nodes") -> None:
    if node is not None and node not in known:
        more = f" and {len(known) - _MOST_NAMED} more" if len(known) > _MOST_NAMED else ""
        raise UserError(f"{option}: the line's {kind} are {', '.join(known[:_MOST_NAMED])}{more}, not {node}")


def parse_brokers(addresses: list[str] | None, allow_plaintext: bool) -> list["Broker"]:
    from pasaj.hosts.mqtt import Broker
    from pasaj.hosts.ports import is_loopback

    brokers = {address: Broker.parse(address) for address in addresses or [_DEFAULT_BROKER]}
    for address, broker in brokers.items():
        if broker.password and address not in os.environ.get(_BROKER_VARIABLE, "").split():
            raise UserError(
                f"--broker: every user of this machine can read a command line; put the password for {broker} "
                f"in {_BROKER_VARIABLE}, or use the accounts of 'pasaj init'"
            )
        if not (broker.tls or allow_plaintext or is_loopback(broker.host)):
            raise UserError(f"--broker: {broker} is beyond loopback; use mqtts://, or --allow-plaintext to do without")
    return list(dict.fromkeys(brokers.values()))
