"""The register of clauses, and what the tests' tags make of each."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from ruamel.yaml import YAML

Tests = Mapping[str, set[tuple[str, str]]]  # by tag: the file and the name of each test


@dataclass(frozen=True)
class Clause:
    document: str
    tag: str
    subject: str
    ruling: str = ""
    outside: str = ""
    but: str = ""

    def status(self, tests: Tests) -> str | None:
        if tests.get(self.tag):
            return "met"
        if tests.get(self.ruling):
            return "met by ruling"
        return "outside software" if self.outside else None


def read_register() -> list[Clause]:
    documents = YAML(typ="safe").load(Path(__file__).with_name("register.yaml"))
    return [Clause(title, tag, **entry) for title, clauses in documents.items() for tag, entry in clauses.items()]


def gaps(clauses: list[Clause], tests: Tests) -> Iterator[str]:
    for clause in clauses:
        if clause.status(tests) is None:
            yield f"{clause.tag} has no test, no tested ruling and no reason to be outside software"
    for tag in sorted(tests.keys() - {clause.tag for clause in clauses}):
        yield f"{min(tests[tag])[0]}: the tag {tag!r} is not in the register"
