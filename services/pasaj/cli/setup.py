"""`pasaj init`: the secrets of a line, and the configuration of its broker."""

import shlex
from typing import Annotated

import typer

from pasaj.cli.options import DEFAULT_STATE, LineFile, Plaintext, StateFolder
from pasaj.files.errors import UserError

app = typer.Typer(no_args_is_help=True)


@app.command()
def init(
    line: LineFile,
    state: StateFolder = DEFAULT_STATE,
    listen: Annotated[str, typer.Option(metavar="ADDRESS", help="Where the broker listens.")] = "127.0.0.1",
    broker_port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="The broker's port.", show_default="1883, or 8883 with TLS")
    ] = None,
    tls: Annotated[
        list[str] | None,
        typer.Option(metavar="HOST", help="Use TLS, for this name or address of the broker. May be repeated."),
    ] = None,
    desk: Annotated[
        list[str] | None,
        typer.Option(metavar="HOST", help="Make a certificate for this name or address of the desk. May be repeated."),
    ] = None,
    allow_plaintext: Plaintext = False,
) -> None:
    """Write a line's keys, a broker account for each node, and configuration for NATS and Mosquitto.

    Keys, accounts and the certificate authorities that exist are kept."""
    from pasaj.design.plan import read_plan
    from pasaj.hosts.broker import Listener, nats_program, write_mosquitto, write_nats
    from pasaj.hosts.ports import ip_address, is_loopback
    from pasaj.hosts.state import State
    from pasaj.hosts.tls import host_names, issue
    from pasaj.wire.topics import Network

    network, anywhere = Network(read_plan(line)), ip_address(listen).is_unspecified
    names, desk_names = host_names(tls or (), "--tls"), host_names(desk or (), "--desk")
    if not (tls or allow_plaintext or is_loopback(listen)):
        raise UserError(f"--listen: {listen} is beyond loopback; add --tls HOST, or --allow-plaintext to do without")
    kept = State(state)
    folder = state.resolve() / "broker"
    listener = Listener(listen, broker_port or (8883 if tls else 1883), folder / "broker.pem" if tls else None)
    made, accounts = kept.make_keys(network), kept.make_accounts(network)
    # An authority of its own: browsers need not trust the broker's, and `tls/ca.pem` changes whom nodes trust.
    desk_authority, desk_certificate = state / "desk/ca.pem", state / "desk/desk.pem"
    with kept.lock("init", wait=True):
        desk_expiry = issue("desk", desk_authority, desk_certificate, desk_names) if desk else None
        expiry = issue("broker", kept.authority, listener.certificate, names) if listener.certificate else None
        nats, mosquitto = write_nats(folder, listener, accounts), write_mosquitto(folder, listener, accounts)
    host = tls[0] if tls else "HOST" if anywhere else listen
    shown = f"[{host}]" if ":" in host else host
    print(f"Made {made} keys. The broker has {len(accounts)} accounts. Start one of:")
    for command in ((nats_program(), "--config", nats), ("mosquitto", "-c", mosquitto)):
        print(" ", shlex.join(map(str, command)))
    print(f"Nodes connect with --broker {'mqtts' if tls else 'mqtt'}://{shown}:{listener.port}")
    print(f"From {state}, a node needs only keys/NODE.json, accounts/NODE.json{' and tls/ca.pem' if tls else ''}.")
    if expiry:
        print(f"The broker's certificate ends on {expiry:%Y-%m-%d}. Run this again before then.")
    if desk_expiry:
        print(f"Serve the desk with --certificate {shlex.quote(str(desk_certificate))}")
        print(f"Browsers must trust {desk_authority}. The desk's certificate ends on {desk_expiry:%Y-%m-%d}.")
