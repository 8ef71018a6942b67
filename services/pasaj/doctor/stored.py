"""Checks of the latch files, and of the room that is left for them."""

import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

from pasaj.controller import stored as controller
from pasaj.doctor.finding import Finding, about, count
from pasaj.doctor.site import Site
from pasaj.files.spool import RESERVE_BYTES
from pasaj.interlocking import stored as interlocking
from pasaj.wire.latches import Latches
from pasaj.wire.topics import service_of

_LOW_BYTES = 512 * 2**20
_KINDS: dict[str, tuple[type[object], str]] = {
    "controller": (controller.Stored, "Its next start latches BIB and BAF at each crossing: be ready to release them"),
    "interlocking": (interlocking.Stored, "Its next start will not know its routes, block directions or BIS"),
}


def check_latches(sites: Sequence[Site]) -> Iterator[Finding]:
    sound = 0
    for service, (model, effect) in _KINDS.items():
        nodes = [(site, node) for site in sites for node in site.nodes if service_of(node) == service]
        files = {site.prefix + node: text for site, node in nodes if (text := site.read_latches(node)) is not None}
        damaged = [name for name, text in files.items() if Latches(model, text).damaged]
        yield from about(damaged, "latches", "problem", "damaged or unreadable latch file", f"Check the disk. {effect}")
        sound += len(files) - len(damaged)
    if sound:
        yield Finding("latches", "ok", count(sound, "sound file"))


def check_disks(folders: Sequence[Path]) -> Iterator[Finding]:
    for folder in {each.stat().st_dev: each for each in reversed(folders) if each.is_dir()}.values():
        free = shutil.disk_usage(folder).free
        text = f"{free // 2**20:,} MiB are free in {folder}"
        if free >= _LOW_BYTES:
            yield Finding("disk", "ok", text)
        else:
            advice = f"Recording stops under {RESERVE_BYTES // 2**20} MiB: make room, or run 'pasaj record prune'"
            yield Finding("disk", "problem" if free < RESERVE_BYTES else "remark", text, advice=advice)
