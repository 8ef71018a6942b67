"""`pasaj generate`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer


def generate(
    crossings: Annotated[int, typer.Argument(metavar="CROSSINGS", min=1, max=10_000, help="How many in all.")],
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="A new or empty folder.")],
    seed: Annotated[int, typer.Option(help="The same seed gives the same files.")] = 1,
    minutes: Annotated[int, typer.Option(min=1, max=1440, help="How long the traffic lasts.")] = 60,
    huts: Annotated[bool, typer.Option("--huts", help="Give each crossing a controller of its own.")] = False,
) -> None:
    """Invent a network: line files with crossings and stations, and a scenario of trains for each."""
    from pasaj.generate.network import invent_network, write_network

    counts = write_network(folder, invent_network(crossings, seed, minutes, huts))
    lines, traffic = (shlex.quote(str(folder / name)) for name in ("lines", "traffic"))
    print(", ".join(f"{count} {name.removesuffix('s') if count == 1 else name}" for name, count in counts.items()))
    print(f"Run it all:      pasaj up {lines} --scenario {traffic}")
    print(f"Or one service:  pasaj run SERVICE {lines}")
