"""`pasaj init`: the secrets of a line or a network, and the configuration of its brokers."""

import shlex
from typing import Annotated

import typer

from pasaj.cli.options import DEFAULT_STATE, LinesArgument, Plaintext, StateFolder
from pasaj.files.errors import UserError

app = typer.Typer(no_args_is_help=True)

_CLUSTER = "Join the brokers as a NATS cluster. Give it for each member: where the others reach it (port 6222)."


@app.command()
def init(
    line: LinesArgument,
    state: StateFolder = DEFAULT_STATE,
    listen: Annotated[str, typer.Option(metavar="ADDRESS", help="Where the broker listens.")] = "127.0.0.1",
    broker_port: Annotated[
        list[int] | None,
        typer.Option(
            min=1, max=65535, help="The broker's port. Repeat it for more brokers.", show_default="1883, with TLS 8883"
        ),
    ] = None,
    cluster: Annotated[list[str] | None, typer.Option(metavar="HOST[:PORT]", help=_CLUSTER)] = None,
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
    """Write keys, a broker account for each node, and configuration for NATS and Mosquitto.

    Keys, accounts and the certificate authorities that exist are kept."""
    from pasaj.hosts.broker import Listener, nats_program, write_mosquitto, write_nats
    from pasaj.hosts.cluster import broker_ports, cluster_settings, read_members
    from pasaj.hosts.lines import Lines
    from pasaj.hosts.ports import ip_address, is_loopback
    from pasaj.hosts.state import State
    from pasaj.hosts.tls import host_names, issue

    lines, anywhere, members = Lines(line), ip_address(listen).is_unspecified, read_members(cluster or ())
    names = host_names([*dict.fromkeys([*tls, *(each.host for each in members)])] if tls else (), "--tls")
    desk_names = host_names(desk or (), "--desk")
    if not (tls or allow_plaintext or is_loopback(listen)):
        raise UserError(f"--listen: {listen} is beyond loopback; add --tls HOST, or --allow-plaintext to do without")
    ports = broker_ports(members, broker_port or [8883 if tls else 1883], listen)
    kept = State(state.resolve())
    if not lines.many and (kept.folder / "lines").is_dir():  # the other lines would lose their accounts
        raise UserError(f"{state}: holds the state of a network, so give the folder of its line files, not {line}")
    made, accounts = kept.make_secrets(lines)
    # An authority of its own: browsers need not trust the broker's, and `tls/ca.pem` changes whom nodes trust.
    desk_authority, desk_certificate = state / "desk/ca.pem", state / "desk/desk.pem"
    told, expiry = [], None
    with kept.lock("init", wait=True):
        desk_expiry = issue("desk", desk_authority, desk_certificate, desk_names) if desk else None
        for number, port in enumerate(ports):
            folder = kept.folder / (f"broker-{number + 1}" if number else "broker")
            listener = Listener(listen, port, folder / "broker.pem" if tls else None)
            expiry = issue("broker", kept.authority, listener.certificate, names) if listener.certificate else None
            joined = cluster_settings(kept, members, number, listener) if members else {}
            starts = [(str(nats_program()), "--config", write_nats(folder, listener, accounts, **joined))]
            starts += [] if members else [("mosquitto", "-c", write_mosquitto(folder, listener, accounts))]
            told += [f"Broker {number + 1}:"] * (len(ports) > 1) + [f"  {shlex.join(map(str, c))}" for c in starts]
    hosts = [each.host for each in members] or tls or ["HOST" if anywhere else listen]
    shown = [f"[{host}]" if ":" in host else host for host in hosts]
    scheme = "mqtts" if tls else "mqtt"
    start = "each member" if members else "for each broker one of" if len(ports) > 1 else "one of"
    urls = [f"--broker {scheme}://{shown[min(at, len(shown) - 1)]}:{port}" for at, port in enumerate(ports[:2])]
    print(f"Made {made} keys. The broker has {len(accounts)} accounts. Start {start}:", *told, sep="\n")
    print(f"Nodes connect with {' '.join(urls)}")
    own = "lines/LINE/" if lines.many else ""
    files = f"{own}keys/NODE.json, {own}accounts/NODE.json{' and tls/ca.pem' if tls else ''}"
    print(f"From {state}, a node needs only {files}.")
    if expiry:
        print(f"The broker's certificate ends on {expiry:%Y-%m-%d}. Run this again before then.")
    if desk_expiry:
        print(f"Serve the desk with --certificate {shlex.quote(str(desk_certificate))}")
        print(f"Browsers must trust {desk_authority}. The desk's certificate ends on {desk_expiry:%Y-%m-%d}.")
