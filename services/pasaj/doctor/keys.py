"""Checks of the key and account files."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from pasaj.doctor.finding import Finding, about, count
from pasaj.doctor.site import Site
from pasaj.files.errors import UserError
from pasaj.hosts.accounts import read_login
from pasaj.hosts.keys import Held

_SECRETS = ("tls/*.key", "desk/*.key", "broker*/*.key", "broker*/nats.conf", "broker*/*.passwords", "supervision.db")
_FETCH = "Run 'pasaj keys' where all the keys are kept, and copy the node's file here"
_RESTORE = "Copy it again from where all are kept; there, delete it and run 'pasaj {}'"
_TROUBLES = {
    "no key file at all": "Name the services' folder with --state, or run 'pasaj init'",
    "no key file": _FETCH,
    "damaged or unreadable key file": _RESTORE.format("keys"),
    "damaged or unreadable account file": _RESTORE.format("init"),
    "key file without a key that the line needs": _FETCH,
    "the two ends hold different keys": "Delete the wrong end's file, run 'pasaj keys', and hand the new file out",
    "others have access to a secret": "Give it mode 600, and replace it if anyone may have read it",
}
_STEPS = ("add", "switch", "retire")


def check_keys(sites: Sequence[Site], top: Path) -> Iterator[Finding]:
    troubles: dict[str, list[str]] = defaultdict(list)
    rotating: dict[str, list[str]] = defaultdict(list)  # by the step that is due
    agreed = halves = 0
    for site in sites:
        for trouble, name in _of_files(site):
            troubles[trouble].append(name)
        for pair in site.network.pairs:
            ends = [site.keys[node][pair] for node in pair if pair in site.keys.get(node, ())]
            name = f"{site.prefix}{pair[0]} to {pair[1]}"
            if len(ends) == 2 and not (ends[0].key in ends[1] and ends[1].key in ends[0]):
                troubles["the two ends hold different keys"].append(name)
                continue
            agreed, halves = agreed + (len(ends) == 2), halves + (len(ends) == 1)
            if step := _step_due(ends):
                rotating[step].append(name)
    secrets = [path for pattern in _SECRETS for path in top.glob(pattern)]
    secrets += [path for site in sites for kind in ("keys", "accounts") for path in site.folder.glob(f"{kind}/*.json")]
    troubles["others have access to a secret"] = [str(p) for p in secrets if p.exists() and p.stat().st_mode & 0o077]

    for trouble, names in troubles.items():
        yield from about(names, "keys", "problem", trouble, _TROUBLES[trouble])
    for step in sorted(rotating, key=_STEPS.index)[:1]:
        advice = f"Once every node has its file, run 'pasaj keys --rotate {step}' where all the keys are kept"
        yield from about(rotating[step], "keys", "problem", "a rotation is half done", advice)
    if not (rotating or any(troubles.values())):
        files = count(sum(len(site.keys) for site in sites), "key file")
        yield Finding(
            "keys", "ok", f"{files}, whole and private" + f"; both ends of {agreed} keys agree" * bool(agreed)
        )
    if halves:
        yield Finding("keys", "unchecked", f"the other end's file is not at hand for {count(halves, 'key')}")


def _of_files(site: Site) -> Iterator[tuple[str, str]]:
    if not site.nodes:
        yield "no key file at all", str(site.key_files.folder)
    for node in site.nodes:
        if not site.key_files.path(node).exists():
            yield "no key file", site.prefix + node
        elif node not in site.keys:
            yield "damaged or unreadable key file", site.prefix + node
        elif any(node in pair and pair not in site.keys[node] for pair in site.network.pairs):
            yield "key file without a key that the line needs", site.prefix + node
    for name in dict.fromkeys([*site.nodes, *site.listeners]):
        try:
            read_login(site.accounts_folder, name)
        except UserError:
            yield "damaged or unreadable account file", site.prefix + name


def _step_due(ends: Sequence[Held]) -> str | None:
    if any(end.next for end in ends):
        return "switch" if all(end.next or end.previous for end in ends) else "add"
    return "retire" if any(end.previous for end in ends) else None
