"""What a command is to run: one line file, or a folder of them, which is a network."""

from collections.abc import Iterator
from pathlib import Path

from pasaj.design.plan import read_plan
from pasaj.files.errors import UserError
from pasaj.wire.topics import Network

_ENDINGS = (".yaml", ".yml", ".json")


def files_in(folder: Path) -> list[Path]:
    try:
        return sorted(each for each in folder.iterdir() if each.suffix.lower() in _ENDINGS and each.name[0] != ".")
    except OSError as error:
        raise UserError(f"{folder}: cannot be read as a folder: {error.strerror}") from None


def read_lines(source: Path, *, director: bool = False) -> Iterator[tuple[Network, Path]]:
    """One at a time, for a caller that need not keep them."""
    paths = files_in(source) if source.is_dir() else [source]
    if not paths:
        raise UserError(f"{source}: this folder has no line file ({', '.join(_ENDINGS)})")
    by_id: dict[str, Path] = {}
    for path in paths:
        network = Network(read_plan(path), director=director)
        name = network.plan.line.id
        other = by_id.setdefault(name.lower(), path)  # some disks ignore the case of a folder's name
        if other != path:
            raise UserError(f"{path}: {other.name} has the id '{name}' too; give each line an 'id' of its own")
        yield network, path


def name_of(network: Network, node: str, many: bool) -> str:
    """As a user gives it."""
    return f"{network.plan.line.id}/{node}" if many else node


class Lines:
    def __init__(self, source: Path, *, director: bool = False) -> None:
        self.source, self.many = source, source.is_dir()
        self.files = dict(read_lines(source, director=director))

    def __iter__(self) -> Iterator[Network]:
        return iter(self.files)

    def name_of(self, network: Network, node: str) -> str:
        return name_of(network, node, self.many)

    def nodes(self, service: str | None = None) -> dict[str, tuple[Network, str]]:
        return {
            self.name_of(network, node): (network, node)
            for network in self
            for node in (network.nodes if service is None else network.nodes_of(service))
        }


def trace_for(source: Path, network: Network, given: Path | None) -> Path | None:
    """For a network, `given` is a folder with a file for each line."""
    if given is None or not source.is_dir():
        return given
    if not given.is_dir():
        raise UserError(f"--trace: {given} is not a folder, as it must be for a network")
    return given / f"{network.plan.line.id}.jsonl"


def scenarios_for(source: Path, given: Path | None) -> dict[Path, Path]:
    """By line file. For a network, `given` is a folder whose files have the line files' names. A line may have none."""
    if given is None or not source.is_dir():
        return {source: given} if given else {}
    if not given.is_dir():
        raise UserError("--scenario: for a network, give a folder whose files are named like its line files")
    by_name = {path.stem: path for path in files_in(source)}
    if stray := [each for each in files_in(given) if each.stem not in by_name]:
        raise UserError(f"{stray[0]}: {source} has no line file of this name")
    return {by_name[each.stem]: each for each in files_in(given)}
