"""The invariants. They read what the controller was told and what it says, and none of its predicates."""

from typing import Literal, NamedTuple

from evidence.explore.abstraction import NOW_S
from evidence.explore.search import ViolationError
from evidence.explore.world import Drive, Parts
from pasaj.v1 import equipment_pb2 as pb

Wait = Literal["due", "running", "over", "open"]
_LEAST_WARNING_S = 50


class Proved(NamedTuple):
    """What one frame of proofs shows."""

    reds: bool = False
    up: bool = False
    down: tuple[bool, ...] = (False, False)
    held_up: tuple[bool, ...] = (False, False)
    sound: bool = False  # in control, not trailed, with its battery, and with no road signal's reds seen to fail
    lit: frozenset[str] = frozenset()
    panel: str = "off"

    @classmethod
    def of(cls, parts: Parts, proofs: pb.CrossingProofs | None, panel: str) -> "Proved":
        if proofs is None:
            return cls()
        lit = frozenset(lamp.id for lamp in (*proofs.lamps, *proofs.fault_signals) if lamp.switched_on and lamp.current)
        booms = [proofs.entry_booms, proofs.exit_booms][: len(parts.pairs)]
        dead = frozenset(lamp.id for lamp in proofs.lamps if lamp.switched_on and not lamp.current)
        reds = [{f"{signal}.red1", f"{signal}.red2"} for signal in ("road1", "road2")]
        whole = (proofs.booms_seated or not booms) and not any(each <= dead for each in reds)
        return cls(
            reds=all(each & lit for each in reds),
            up=all(pair.up_contact and not pair.down_contact for pair in booms),
            down=tuple(pair.down_contact and not pair.up_contact for pair in booms),
            held_up=tuple(pair.held_up for pair in booms),
            sound=whole and not proofs.on_its_own and proofs.supply.battery_v > 22,
            lit=lit,
            panel=panel,
        )


class Told(NamedTuple):
    approaches: frozenset[str]
    orders: frozenset[str]
    proved: Proved
    train_near: bool  # any section is occupied or silent
    run_s: float  # of the nearest approach, to the road
    held: bool = False  # tracking asks for the warning, as it does for a train that has vanished


class Said(NamedTuple):
    warning: bool
    drive: Drive | None
    secured: bool
    may_proceed: tuple[bool, ...]  # the guarding signals of each approach
    fault_signal_dark: bool  # any of them
    may_clear: bool  # for the signals that the interlocking has stopped
    warned_s: float | None  # when its warning began
    taas_s: float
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
    warned_s: float | None = None
    alone: bool = True  # the equipment, when last heard
    was_secured: bool = False  # in this warning


def heard(record: Record, proofs: pb.CrossingProofs | None, warned_s: float) -> Record:
    """Ruling C8: a warning that the equipment gave on its own is as old as the equipment says."""
    if proofs is not None and (record.alone or proofs.on_its_own):
        record = record._replace(warned_s=warned_s if proofs.HasField("warning_since_ms") else None)
    alone = proofs is None or proofs.on_its_own
    return record._replace(alone=alone, was_secured=record.was_secured and not alone)


def new_occupation(record: Record) -> Record:
    return record._replace(bdb=False, wait="open" if record.wait == "open" else "due")


def note(record: Record, told: Told) -> Record:
    demands = told.approaches | (told.orders & {"activate"})
    return (new_occupation(record) if demands - record.demands else record)._replace(demands=demands)


def judge(parts: Parts, before: Record, told: Told, said: Said) -> Record:
    record = note(before, told)._replace(may_proceed=said.may_proceed)
    record = record._replace(
        wait=_wait(parts, record, told, said),
        warned_s=(record.warned_s or NOW_S) if said.warning else None,
        was_secured=said.secured or (record.was_secured and said.warning),
    )
    breaches = {
        "age": _age(record, said),
        "white": _white(record, told, said),
        "secured": _secured(parts, told.proved, said),
        "booms": _booms(parts, told.proved, said.drive),
        "open road": _open_road(before, record, told, said),
        "major fault": _major_fault(parts, before, record, told.proved, said),
        "opening": _opening(before, record, told, said),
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
    if not said.warning and told.proved.up and (record.wait == "over" or not _must_wait(record, told)):
        return "open"
    return "running" if record.wait == "due" and said.count_begun else record.wait


def _must_wait(record: Record, told: Told) -> bool:
    return bool(record.demands) or told.held or "route_locked" in told.orders


def _age(record: Record, said: Said) -> str | None:
    wrong = abs((said.warned_s or 0.0) - (record.warned_s or 0.0)) > 0.002
    return "the warning is taken to be older or younger than it is" if wrong else None


def _white(record: Record, told: Told, said: Said) -> str | None:
    white = said.drive is not None and any(lamp.endswith("white") for lamp in said.drive.lamps)
    return "the white light shows with an approach" if white and (record.demands or told.held or said.warning) else None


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


def _open_road(before: Record, record: Record, told: Told, said: Said) -> str | None:
    if not record.demands:
        return None
    age_s = NOW_S - (record.warned_s or NOW_S)
    run_s = 0.0 if "activate" in record.demands else told.run_s
    safe_to_clear = said.secured and age_s + run_s >= _LEAST_WARNING_S  # ruling C3
    if (said.may_clear or _clears(before, said)) and not safe_to_clear:
        return "a signal clears for a train, and the crossing is not secured or will not give it 50 s"
    clear = any(said.may_proceed) or said.fault_signal_dark
    if clear and not (said.drive is None or (said.drive.warning and "road1.red1" in said.drive.lamps)):
        return "the road is open with a demand and a signal clear"
    late = clear and not said.secured and age_s >= said.taas_s - 0.5
    return "a signal is clear after taas, and the crossing is not secured" if late else None


def _major_fault(parts: Parts, before: Record, record: Record, proved: Proved, said: Said) -> str | None:
    """BAT 24, 26; ruling C3. `_open_road` has the booms that are not down in time."""
    if proved.sound and (all(proved.down) or not record.was_secured):
        return None
    if said.fault_signal_dark:
        return "a fault signal is dark under a major fault"
    closing = parts.pairs and said.warning and not record.was_secured and not record.alone
    clear = _clears(before, said) if closing else any(said.may_proceed)
    return "a signal is clear under a major fault that did not arise while closing" if clear else None


def _clears(before: Record, said: Said) -> bool:
    return any(now > then for now, then in zip(said.may_proceed, before.may_proceed, strict=True))


def _opening(before: Record, record: Record, told: Told, said: Said) -> str | None:
    needed = record.demands or told.held or ("route_locked" in told.orders and before.warned_s is not None)
    lifted = needed and not said.warning
    return "the road opens in front of a train" if lifted and record.wait not in ("over", "open") else None


def _latch(record: Record, proved: Proved, said: Said) -> str | None:
    if (record.bib or "close" in proved.panel) and not said.warning:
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
