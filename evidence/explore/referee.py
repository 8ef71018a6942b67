"""The invariants. They read what the controller was told and what it says, and none of its predicates."""

from typing import Literal, NamedTuple

from evidence.explore.search import ViolationError
from evidence.explore.world import Drive, Parts
from pasaj.v1 import equipment_pb2 as pb

Wait = Literal["due", "running", "over", "open"]


class Proved(NamedTuple):
    """What one frame of proofs shows."""

    reds: bool = False
    up: bool = False
    down: tuple[bool, ...] = (False, False)
    held_up: tuple[bool, ...] = (False, False)
    sound: bool = False  # in control, not trailed, and with its battery
    lit: frozenset[str] = frozenset()
    panel: str = "off"

    @classmethod
    def of(cls, parts: Parts, proofs: pb.CrossingProofs | None, panel: str) -> "Proved":
        if proofs is None:
            return cls()
        lit = frozenset(lamp.id for lamp in (*proofs.lamps, *proofs.fault_signals) if lamp.switched_on and lamp.current)
        booms = [proofs.entry_booms, proofs.exit_booms][: len(parts.pairs)]
        return cls(
            reds=all(f"{signal}.red1" in lit or f"{signal}.red2" in lit for signal in ("road1", "road2")),
            up=all(pair.up_contact and not pair.down_contact for pair in booms),
            down=tuple(pair.down_contact and not pair.up_contact for pair in booms),
            held_up=tuple(pair.held_up for pair in booms),
            sound=not proofs.on_its_own and (proofs.booms_seated or not booms) and proofs.supply.battery_v > 22,
            lit=lit,
            panel=panel,
        )


class Told(NamedTuple):
    approaches: frozenset[str]
    orders: frozenset[str]
    proved: Proved
    train_near: bool  # any section is occupied or silent


class Said(NamedTuple):
    warning: bool
    drive: Drive | None
    secured: bool
    may_proceed: tuple[bool, ...]  # the guarding signals of each approach
    past_taas: bool  # the warning is that old
    count_begun: bool  # a whole `opening_wait_s` was set running in this step


class Record(NamedTuple):
    """What the referee remembers."""

    bib: bool = False
    baf: bool = False
    bdb: bool = False
    wait: Wait = "due"
    demands: frozenset[str] = frozenset()
    may_proceed: tuple[bool, ...] = ()
    lamp_test: bool = False  # asked for, and its time is not up


def new_occupation(record: Record) -> Record:
    return record._replace(bdb=False, wait="open" if record.wait == "open" else "due")


def note(record: Record, told: Told) -> Record:
    demands = told.approaches | (told.orders & {"activate"})
    return (new_occupation(record) if demands - record.demands else record)._replace(demands=demands)


def judge(parts: Parts, before: Record, told: Told, said: Said) -> Record:
    record = note(before, told)._replace(may_proceed=said.may_proceed)
    record = record._replace(wait=_wait(parts, record, told, said))
    breaches = {
        "white": _white(record, said),
        "secured": _secured(parts, told.proved, said),
        "booms": _booms(parts, told.proved, said.drive),
        "open road": _open_road(before, record, said),
        "opening": _opening(record, said),
        "latch": _latch(record, told.proved, said),
        "lamp test": _lamp_test(parts, record, told, said),
    }
    for invariant, cause in breaches.items():
        if cause:
            raise ViolationError(invariant, cause)
    return record


def _wait(parts: Parts, record: Record, told: Told, said: Said) -> Wait:
    """Ruling C7: how far the conditions for an opening by hand have got."""
    needed = set()
    for number, track in enumerate(parts.tracks):
        road = len(track) // 2
        for side, signal in zip((track[: road + 1], track[road:]), parts.fault_signals[2 * number :], strict=False):
            if not told.approaches.isdisjoint(side):
                needed.add(signal)
    asked = (record.baf or record.bdb or told.proved.panel == "open") and not record.bib
    if not (asked and "guarding_at_stop" in told.orders and needed <= told.proved.lit):
        return "due"
    if not said.warning and told.proved.up and (record.wait == "over" or not record.demands):
        return "open"
    return "running" if record.wait == "due" and said.count_begun else record.wait


def _white(record: Record, said: Said) -> str | None:
    white = said.drive is not None and any(lamp.endswith("white") for lamp in said.drive.lamps)
    return "the white light shows with an approach" if white and (record.demands or said.warning) else None


def _secured(parts: Parts, proved: Proved, said: Said) -> str | None:
    if not said.secured:
        return None
    told_closed = said.drive is not None and said.drive.warning and not any(said.drive.booms_up[: len(parts.pairs)])
    return None if told_closed and proved.reds and all(proved.down) and proved.sound else "secured without proof"


def _booms(parts: Parts, proved: Proved, drive: Drive | None) -> str | None:
    """BAT 58, 61."""
    if len(parts.pairs) < 2 or drive is None or drive.booms_up[1]:
        return None
    if drive.booms_up[0]:
        return "the exit booms are told down and the entry booms up"
    return "the exit booms are let go before the entry booms are down" if proved.held_up[1] > proved.down[0] else None


def _open_road(before: Record, record: Record, said: Said) -> str | None:
    if not record.demands or said.secured:
        return None
    red = said.drive is None or (said.drive.warning and "road1.red1" in said.drive.lamps)
    if not red and (any(said.may_proceed) or (said.drive is not None and said.drive.dark_fault_signals)):
        return "the road is open with a demand and a signal clear"
    if said.past_taas and any(said.may_proceed):
        return "a signal is clear after taas, and the crossing is not secured"
    if any(now > then for now, then in zip(said.may_proceed, before.may_proceed, strict=False)):
        return "a signal clears for a train, and the crossing is not secured"
    return None


def _opening(record: Record, said: Said) -> str | None:
    lifted = record.demands and not said.warning
    return "the road opens in front of a train" if lifted and record.wait not in ("over", "open") else None


def _latch(record: Record, proved: Proved, said: Said) -> str | None:
    if (record.bib or proved.panel == "close") and not said.warning:
        return "the road is open though closed by hand"
    return "a signal is clear under BAF" if record.baf and any(said.may_proceed) else None


def _lamp_test(parts: Parts, record: Record, told: Told, said: Said) -> str | None:
    """A test shows as reds with no warning and the booms up."""
    if (drive := said.drive) is None or "road1.red1" not in drive.lamps:
        return None
    if "road1.white" in drive.lamps:
        return "red and white show together"
    booms_up = told.proved.up and all(drive.booms_up[: len(parts.pairs)])
    if said.warning or not booms_up or told.proved.panel == "lamp test":
        return None
    if not record.lamp_test:
        return "the reds show for no reason"
    near = told.train_near or told.orders & {"activate", "route_locked"}
    return (
        "the lamps are tested with a train near, or under a hand"
        if near or record.baf or told.proved.panel != "off"
        else None
    )
