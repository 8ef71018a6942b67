"""What several commands share."""

import logging
from pathlib import Path
from typing import Annotated

import typer

LineFile = Annotated[Path, typer.Argument(metavar="LINE", help="The line file.", show_default=False)]
StateFolder = Annotated[Path, typer.Option("--state", help="The folder for keys, latches and the event database.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="The desk's port, on loopback. 0 takes any free one.")]
ScenarioOption = Annotated[Path | None, typer.Option("--scenario", help="Trains and faults for the simulated field.")]
TraceOption = Annotated[Path | None, typer.Option("--trace", help="Append what the simulated field sees to this file.")]

DEFAULT_STATE = Path(".pasaj")
DEFAULT_PORT = 8300


def start_logging(name: str, level: int = logging.INFO) -> None:
    logging.basicConfig(format=f"%(asctime)s {name}: %(message)s", datefmt="%H:%M:%S")
    logging.getLogger("pasaj").setLevel(level)
