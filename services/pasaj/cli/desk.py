"""`pasaj desk`."""

from functools import partial
from typing import Annotated

import typer

from pasaj.cli.options import (
    DEFAULT_LISTEN,
    DEFAULT_PORT,
    Certificate,
    Hosts,
    Key,
    LineFile,
    Listen,
    Plaintext,
    Port,
)
from pasaj.cli.store import DATABASE_VARIABLE
from pasaj.hosts.logs import start_logging

app = typer.Typer(no_args_is_help=True)

_Record = Annotated[
    str,
    typer.Option(
        envvar=DATABASE_VARIABLE,
        metavar="URL",
        help="A backup, what 'pasaj simulate --record' made, or any other database of Pasaj's. It is only read.",
        show_default=False,
    ),
]


@app.command()
def desk(
    line: LineFile,
    database: _Record,
    port: Port = DEFAULT_PORT,
    listen: Listen = DEFAULT_LISTEN,
    host: Hosts = None,
    certificate: Certificate = None,
    key: Key = None,
    allow_plaintext: Plaintext = False,
) -> None:
    """Open the desk on a stored record, for playback and maintenance. It needs no broker, and nothing is live."""
    from pasaj.cli.supervision import link_token
    from pasaj.cli.wiring import run_jobs
    from pasaj.design.plan import read_plan
    from pasaj.hosts import ports
    from pasaj.hosts.front import read_front
    from pasaj.supervision.recorder.virtual import is_simulated
    from pasaj.supervision.replay.record import open_record
    from pasaj.supervision.replay.service import serve_record
    from pasaj.wire.topics import Network

    start_logging("desk")
    network = Network(read_plan(line))
    front = read_front(listen, host or (), certificate, key, allow_plaintext)
    record = open_record(database, network.plan.line.id)
    try:
        with ports.listen(port, "--port", front.address) as listener:
            kind = "simulated" if is_simulated(record) else "stored"
            print(f"{network.plan.line.name}: a {kind} record. Nothing is live. Ctrl+C ends this.", flush=True)
            run_jobs([partial(serve_record, network, record, listener, front, link_token(front, listener))])
    finally:
        record.dispose()
