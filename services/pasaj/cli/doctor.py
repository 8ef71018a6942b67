"""`pasaj doctor`."""

import json
from collections import Counter
from typing import Annotated

import typer

from pasaj.cli.options import DEFAULT_STATE, Brokers, LinesArgument, Plaintext, StateFolder, check_node, parse_brokers
from pasaj.cli.store import Database
from pasaj.files.errors import UserError

app = typer.Typer(no_args_is_help=True)


@app.command()
def doctor(
    line: LinesArgument,
    broker: Brokers = None,
    allow_plaintext: Plaintext = False,
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
    node: Annotated[
        str | None, typer.Option(help="Use only this node's files and account; in a network, LINE/NODE.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the findings as JSON.")] = False,
) -> None:
    """Check brokers, keys, clocks, the database and line files. It changes nothing. Exit status 1 for a problem."""
    from pasaj.doctor.examine import examine, read_lines
    from pasaj.doctor.site import Site

    brokers = parse_brokers(broker, allow_plaintext)
    try:
        if state.exists() and not state.is_dir():
            raise UserError(f"--state: {state} is not a folder")
        networks, findings = read_lines(line)
        sites = [Site(network, state, line.is_dir()) for network in networks]
        if node is not None:
            by_node = {site.prefix + name: site for site in sites for name in site.network.nodes}
            if all(each.verdict == "ok" for each in findings):  # or it may be a node of the line that is unsafe
                check_node(node, list(by_node))
            sites = [by_node[node]] if node in by_node else []
        findings += examine(sites, node, brokers, state, database)
    except OSError as error:
        raise UserError(f"{error.filename or state}: cannot be read: {error.strerror}") from None
    counts = Counter(each.verdict for each in findings)
    if as_json:
        print(json.dumps({"findings": [each._asdict() for each in findings]}, indent=1))
    else:
        summary = f"Problems: {counts['problem']}. Passed: {counts['ok']}. Not checked: {counts['unchecked']}."
        print(*findings, summary, sep="\n")
    if counts["problem"]:
        raise typer.Exit(1)
