"""`pasaj conformance`: tests a vendor's interlocking."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pasaj.cli.options import LineFile, Plaintext, parse_brokers
from pasaj.cli.vendor import VendorId
from pasaj.files.errors import UserError
from pasaj.hosts.logs import start_logging

if TYPE_CHECKING:
    from pasaj.conformance.verdicts import Finding

app = typer.Typer(no_args_is_help=True)

_MOST_CAUSES = 3
_COMMAND = "Starts your interlocking. {broker}, {kit}, {keys}, {account}, {ca} and {data} are replaced in it."


@app.command()
def conformance(
    line: LineFile,
    name: VendorId,
    command: Annotated[list[str] | None, typer.Argument(metavar="[-- COMMAND...]", help=_COMMAND)] = None,
    junit: Annotated[Path | None, typer.Option(help="Also write the verdicts to this file, as JUnit XML.")] = None,
    state: Annotated[Path, typer.Option(help="The folder for the test's keys.")] = Path(".pasaj-conformance"),
    # Not from PASAJ_BROKER, which is likely to name the broker of a line in service.
    broker: Annotated[str | None, typer.Option(metavar="URL", help="Use this broker, not the embedded one.")] = None,
    broker_port: Annotated[int, typer.Option(min=0, max=65535, help="The embedded broker's. 0 takes any.")] = 0,
    allow_plaintext: Plaintext = False,
    wait: Annotated[int, typer.Option(min=1, max=86400, help="Seconds for your interlocking to start.")] = 60,
    whole_delay: Annotated[bool, typer.Option("--whole-delay", help="Watch a forced release to its end.")] = False,
) -> None:
    """Play the crossings against a vendor's interlocking, and judge it. Status 1: a rule failed. 2: no verdict."""
    from pasaj.conformance.junit import junit as as_junit
    from pasaj.conformance.setting import Setting
    from pasaj.conformance.verdicts import exit_status
    from pasaj.design.plan import read_plan
    from pasaj.design.territory import territory_of
    from pasaj.hosts.state import State
    from pasaj.wire.topics import Network

    if broker and broker_port:
        raise UserError("--broker-port is for the embedded broker, and --broker takes its place")
    _write(junit, b"")  # the last run's verdicts must not outlive a run that has none
    try:
        plan = read_plan(line)
    except UserError as error:
        raise UserError(str(error)) from None  # an unsafe line's status 1 would blame the vendor
    territory, own = territory_of(plan, name), parse_brokers([broker], allow_plaintext) if broker else []
    start_logging("conformance", logging.WARNING)
    with Setting(Network(plan), territory, State(state)) as setting:
        findings = setting.examine(
            own[0] if own else setting.start_broker(broker_port), command or (), wait, whole_delay
        )
    _write(junit, as_junit(findings, territory.node))
    _print(findings)
    raise typer.Exit(exit_status(findings))


def _write(path: Path | None, content: bytes) -> None:
    try:
        if path is not None:
            path.write_bytes(content)
    except OSError as error:
        raise UserError(f"--junit: {path} cannot be written: {error.strerror}") from None


def _print(findings: Sequence["Finding"]) -> None:
    from pasaj.cli.tables import print_table
    from pasaj.conformance.junit import printable
    from pasaj.conformance.verdicts import RULES, Verdict, by_clause, by_rule

    rules, clauses = by_rule(findings), by_clause(findings)
    print_table(
        ("Rule", "The vendor", "Clauses", ">Trials", "Verdict"),
        (
            (each.name, rule.title, ", ".join(rule.clauses), str(len(each.trials)), each.verdict.value)
            for each, rule in zip(rules, RULES.values(), strict=True)
        ),
    )
    for verdict in reversed(Verdict):
        if names := [each.name for each in clauses if each.verdict == verdict]:
            print(f"Clauses {verdict.value}: {', '.join(names)}")
    for outcome in sorted((each for each in rules if each.causes), key=lambda each: each.verdict != Verdict.FAILED):
        print(f"\n{outcome.name} {outcome.verdict.value}")
        for cause in outcome.causes[:_MOST_CAUSES]:
            print(printable(f"  {cause.trial}: {cause.seen}"))
        if (more := len(outcome.causes) - _MOST_CAUSES) > 0:
            print(f"  and {more} more, which --junit lists")
