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


class Lines:
    def __init__(self, source: Path, *, director: bool = False) -> None:
        self.source, self.many = source, source.is_dir()
        self.files: dict[Network, Path] = {}
        by_id: dict[str, Path] = {}
        for path in files_in(source) if self.many else [source]:
            network = Network(read_plan(path), director=director)
            name = network.plan.line.id
            other = by_id.setdefault(name.lower(), path)  # some disks ignore the case of a folder's name
            if other != path:
                raise UserError(f"{path}: {other.name} has the id '{name}' too; give each line an 'id' of its own")
            self.files[network] = path
        if not self.files:
            raise UserError(f"{source}: this folder has no line file ({', '.join(_ENDINGS)})")

    def __iter__(self) -> Iterator[Network]:
        return iter(self.files)

    def name_of(self, network: Network, node: str) -> str:
        """As a user gives it."""
        return f"{network.plan.line.id}/{node}" if self.many else node

    def nodes(self, service: str | None = None) -> dict[str, tuple[Network, str]]:
        return {
            self.name_of(network, node): (network, node)
            for network in self
            for node in (network.nodes if service is None else network.nodes_of(service))
        }

    def traces(self, given: Path | None) -> dict[Network, Path]:
        """For a network, a folder with a file for each line."""
        if given is None:
            return {}
        if self.many and not given.is_dir():
            raise UserError(f"--trace: {given} is not a folder, as it must be for a network")
        return {each: given / f"{each.plan.line.id}.jsonl" if self.many else given for each in self}

    def scenarios(self, given: Path | None) -> dict[Network, Path]:
        """For a network, a folder whose files have the line files' names. A line may have none."""
        if given is None:
            return {}
        if not self.many:
            return dict.fromkeys(self, given)
        if not given.is_dir():
            raise UserError("--scenario: for a network, give a folder whose files are named like its line files")
        by_name = {path.stem: network for network, path in self.files.items()}
        if stray := [each for each in files_in(given) if each.stem not in by_name]:
            raise UserError(f"{stray[0]}: {self.source} has no line file of this name")
        return {by_name[each.stem]: each for each in files_in(given)}
