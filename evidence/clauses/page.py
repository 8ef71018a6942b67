"""The text of docs/conformance.md."""

from collections import Counter
from itertools import groupby
from pathlib import PurePosixPath

from evidence.clauses.register import Clause, Tests

_HEAD = """\
# Conformance

Each clause of CFR's five documents, with the tests that check it. `make generate` writes this page from the tests' tags
and [the register](../evidence/clauses/register.yaml). `make lint` fails if a clause is unaccounted for.

**This is our own reading, made by a model. No assessor has checked it, and Pasaj is not certified.**

| Status | Means |
|---|---|
| met | Tests check what the software does for it. A note names any ruling on it, and any part left to hardware. |
| met by ruling | It is general. A [ruling](architecture.md#cfrs-documents) says what it means here, and has tests. |
| outside software | Software cannot meet it, for the reason given. |

`pytest --clause "BAT 58"` runs the tests of one clause.
"""


def page(clauses: list[Clause], tests: Tests) -> str:
    lines = [_HEAD]
    for document, group in groupby(clauses, lambda clause: clause.document):
        members = list(group)
        counts = Counter(clause.status(tests) for clause in members)
        lines += [f"## {document}\n", ", ".join(f"{count} {status}" for status, count in counts.most_common()) + ".\n"]
        lines += ["| Clause | Subject | Status | Note | Tests |", "|---|---|---|---|---|"]
        lines += [*(_row(clause, tests) for clause in members), ""]
    return "\n".join(lines)


def _row(clause: Clause, tests: Tests) -> str:
    status = clause.status(tests)
    ruling = clause.ruling and f"Ruling {clause.ruling}."
    but = clause.but and f"Outside software: {clause.but[0].lower()}{clause.but[1:]}"
    note = " ".join(filter(None, [ruling, clause.outside, but]))
    files = groupby(sorted(tests.get(clause.tag, ())), lambda test: test[0])
    listed = "<br>".join(f"{_link(file)}: {'; '.join(_words(name) for _, name in named)}" for file, named in files)
    return f"| {clause.tag} | {clause.subject} | {status} | {note} | {listed} |"


def _link(file: str) -> str:
    return f"[{PurePosixPath(file).relative_to('tests').with_suffix('')}](../{file})"


def _words(name: str) -> str:
    return name.removeprefix("test_").replace("_", " ")
