"""Runs every check."""

import asyncio
import logging
from collections.abc import Iterator, Sequence
from pathlib import Path

from pasaj.doctor.brokers import Visit
from pasaj.doctor.clock import check_clocks
from pasaj.doctor.database import check_database
from pasaj.doctor.finding import Finding, count
from pasaj.doctor.frames import Heard
from pasaj.doctor.keys import check_keys
from pasaj.doctor.site import Site
from pasaj.doctor.stored import check_disks, check_latches
from pasaj.files.errors import UnsafeLineError
from pasaj.hosts.lines import Lines, files_in
from pasaj.hosts.mqtt import Broker
from pasaj.supervision.store.database import database_url, file_of
from pasaj.wire.topics import Network

_ORDER = ("line", "broker", "nodes", "keys", "clock", "latches", "database", "disk")


def read_lines(source: Path) -> tuple[list[Network], list[Finding]]:
    """A line that cannot be made safe is a finding, and the others are still examined."""
    try:
        networks = list(Lines(source))
        return networks, [Finding("line", "ok", f"{count(len(networks), 'line file')} can be made safe")]
    except UnsafeLineError:
        networks, findings = [], []
    for path in files_in(source) if source.is_dir() else [source]:
        try:
            networks += Lines(path)
        except UnsafeLineError as error:
            advice = "No node starts with it, and nothing more of it is checked: see 'pasaj design'"
            findings.append(Finding("line", "problem", str(error).splitlines()[0].rstrip("."), advice=advice))
    return networks, findings


def examine(
    sites: Sequence[Site], node: str | None, brokers: Sequence[Broker], state: Path, database: str | None
) -> list[Finding]:
    """`node` is the only one to examine, as a user names it."""
    url = database_url(database or state / "supervision.db")
    logging.disable(logging.WARNING)  # what reading a secret warns of is a finding here
    try:
        for site in sites:
            site.settle(node and node.removeprefix(site.prefix))
        here = [site for site in sites if site.nodes] or sites  # a hut has one line of its network
        findings = [*check_keys(here, state), *check_latches(here), *_listen(here, brokers)] if here else []
        if len(here) < len(sites):
            text = f"{state} has no files of {count(len(sites) - len(here), 'line')}"
            findings.append(Finding("line", "unchecked", text, tuple(s.prefix[:-1] for s in sites if not s.nodes)))
        path = file_of(url)
        findings += [*check_database(url, state), *check_disks([state, *([path.parent] if path else [])])]
    finally:
        logging.disable(logging.NOTSET)
    return sorted(findings, key=lambda each: _ORDER.index(each.check))


def _listen(sites: Sequence[Site], brokers: Sequence[Broker]) -> Iterator[Finding]:
    visits = [Visit(broker, sites) for broker in brokers]

    async def visit_all() -> None:
        await asyncio.gather(*(visit.run() for visit in visits))

    asyncio.run(visit_all())
    for visit in visits:
        yield from visit.findings
    if len(brokers) == 1:
        yield Finding("broker", "remark", "there is only one", advice="Losing it closes every road: give nodes two")
    heard = Heard(sites, visits)
    yield from (*heard.check_digests(), *heard.check_links(), *heard.check_macs(), *check_clocks(heard.offsets_s))
