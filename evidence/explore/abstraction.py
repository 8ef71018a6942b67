"""The controller's real fields as a finite, hashable value, and back.

The clock stands at NOW_S, and time passes by moving one stored time into the past. Fields that the code will write
before it reads them again are left out, and so are three that only lead to a report: `_overdue`, `latches_lost` and
`told_up_s`. The rest between lamp tests, which only refuses one, is always taken as over.
"""

import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from pasaj.controller.crossing import CrossingControl
from pasaj.controller.lamp_test import LampTest
from pasaj.controller.sequence import Pair, Sequence
from pasaj.controller.tracking import TrackWatch, _Passage
from pasaj.line import cfr

NOW_S = 10_000.0
_RUNNING_S = NOW_S + 1  # a deadline that is still to come
_PAST_MARK_S = 0.001  # against rounding

Fields = tuple[Any, ...]
Timer = tuple[str, object, str, float]  # its name; and the object or dict, the field and the value that end it


class Frozen(NamedTuple):
    tracks: Fields
    stored: Fields
    failed: Fields
    lit: Fields
    signals: Fields
    pairs: Fields
    warning: Fields
    opening: Fields
    deferred: frozenset[Any]
    bdb: int | None
    by_panel: bool
    next_train: bool
    lamp_test: float | None


def freeze_track(track: TrackWatch, order: Iterable[str], now_s: float = NOW_S) -> Fields:
    """Of the times of occupation, the code compares only those of neighbours, so only their order is kept."""
    since_s, ranks, rank, last_s = track._occupied, [], 0, None
    for section in order:
        time_s = since_s.get(section)
        if time_s is not None:
            rank = 0 if last_s is None else rank + (time_s > last_s) - (time_s < last_s)
            ranks.append((section, rank))
        last_s = time_s
    return (
        tuple(ranks),
        frozenset(track._unknown),
        tuple([(p.heading, p.road, tuple(p.sections), p.departed_s is not None) for p in track._passages]),
        tuple([(road, frozenset(sides)) for road, sides in track._came_from.items() if road in since_s]),
        frozenset(track._arrived),
        frozenset(track._outbound.items()),
        frozenset(track._lost),
        track._order_broken,
        track._late_until_s > now_s,
        track._lost_alarm_until_s > now_s,
    )


def thaw_track(track: TrackWatch, fields: Fields) -> None:
    ranks, unknown, passages, came_from, arrived, outbound, lost, track._order_broken, late, alarm = fields
    track._occupied, track._unknown, track._arrived = dict(ranks), set(unknown), set(arrived)
    track._passages = [_Passage(way, road, list(at), NOW_S if gone else None) for way, road, at, gone in passages]
    track._came_from, track._outbound = dict(came_from), dict(outbound)
    track._lost = dict.fromkeys(lost, _RUNNING_S)
    track._late_until_s, track._lost_alarm_until_s = late * _RUNNING_S, alarm * _RUNNING_S
    track._overdue, track.occupations = False, 0


def track_timers(track: TrackWatch) -> Iterator[Timer]:
    for section in sorted(track._lost):
        yield f"lost train in {section}", track._lost, section, NOW_S
    for each in track._passages:
        if each.departed_s is not None:
            yield f"departure in {' '.join(each.sections)}", each, "departed_s", 0.0
    if track._late_until_s > NOW_S:
        yield f"broken order on {track.name}", track, "_late_until_s", NOW_S
    if track._lost_alarm_until_s > NOW_S:
        yield f"lost train alarm on {track.name}", track, "_lost_alarm_until_s", NOW_S


def expire(timers: Iterator[Timer], name: str) -> None:
    for each, owner, field, value in timers:
        if each != name:
            continue
        if isinstance(owner, dict):
            owner[field] = value
        else:
            setattr(owner, field, value)
        return


def _just_older_than(age_s: float) -> float:
    return NOW_S - age_s - _PAST_MARK_S


class Marks:
    """The ages at which the code treats a stored time differently. An age is kept as the last mark that it passed."""

    def __init__(self, *ages_s: float) -> None:
        self._ages_s = sorted({age_s for age_s in ages_s if age_s > 0})
        self.times_s = [NOW_S, *map(_just_older_than, self._ages_s)]  # all that `freeze` can give

    def freeze(self, time_s: float | None, now_s: float) -> float | None:
        if time_s is None:
            return None
        passed_s = [age_s for age_s in self._ages_s if time_s + age_s <= now_s]
        return _just_older_than(passed_s[-1]) if passed_s else NOW_S

    def timer(self, name: str, owner: object, field: str) -> Iterator[Timer]:
        time_s = getattr(owner, field)
        for age_s in self._ages_s if time_s is not None else ():
            if time_s + age_s > NOW_S:
                yield f"{age_s:.1f} s of {name}", owner, field, _just_older_than(age_s)
                return


class Abstraction:
    """Works on one controller object, whose fields it overwrites for every step. It may be given no `tracks`."""

    def __init__(self, control: CrossingControl, tracks: tuple[tuple[str, ...], ...], moving: list[str]) -> None:
        self._control, self._tracks, self._watches = control, tracks, control.tracks[: len(tracks)]
        crossing, pairs = control.crossing, control.sequence.pairs
        delays_s = (crossing.lowering_delay_s, cfr.LOWERING_DELAY_S.high - 0.1) if pairs else ()
        runs_s = [run_s for track in control.tracks for name, run_s in track.site.runs_s.items() if name in moving]
        self.warning = Marks(
            *delays_s,
            *(pair.down_by_s for pair in pairs),
            crossing.stop_after_s,
            *(cfr.LEAST_WARNING_S - max(0.0, run_s - control._reaction_s) for run_s in (0.0, *runs_s)),
        )
        self._entry_down = Marks(*delays_s)

    def freeze(self, control: CrossingControl, now_s: float = NOW_S) -> Frozen:
        """The counters of occupations only rise and are only compared for equality, so that is all that is kept."""
        stored, sequence, opening, equipment = control.stored, control.sequence, control.opening, control.equipment
        occupations = control._occupations
        counting = opening._occupations is not None and not opening.opened
        return Frozen(
            tuple([freeze_track(*each, now_s) for each in zip(control.tracks, self._tracks, strict=False)]),
            (stored.bib, stored.baf, tuple(stored.lost_trains)),
            (frozenset(equipment.lamps.failed), frozenset(equipment.fault_signals.failed)),
            (frozenset(equipment.lamps.lit), frozenset(equipment.fault_signals.lit)),
            tuple([(each.guarding_stop, each.lit_for_fault, each.lit_for_train) for each in control.signals]),
            self._freeze_pairs(sequence, now_s),
            (self.warning.freeze(sequence.warning_since_s, now_s), sequence._in_control),
            (
                _relative(opening._occupations, occupations) if counting else None,
                _RUNNING_S if counting and opening.ends_s > now_s else 0.0,
                opening.opened,
            ),
            frozenset(control._major_faults._deferred.items()),
            _relative(control._bdb_occupations, occupations),
            control._closed_by_panel,
            control._next_train_until_s > now_s,
            None if (ends_s := control.lamp_test.ends_s) is None else _RUNNING_S * (ends_s > now_s),
        )

    def _freeze_pairs(self, sequence: Sequence, now_s: float) -> Fields:
        pairs = []
        for pair in sequence.pairs:
            down_s = pair.at_bottom_since_s
            if down_s is not None:
                down_s = self._entry_down.freeze(down_s if _times_next_pair(sequence, pair) else -math.inf, now_s)
            pairs.append((pair.told_down, pair.at_top, down_s, pair.was_down))
        return tuple(pairs)

    def thaw(self, fields: Frozen) -> None:
        control = self._control
        sequence, opening, equipment = control.sequence, control.opening, control.equipment
        tracks, stored, failed, lit, signals, pairs, warning, count, deferred, bdb, by_panel, next_train = fields[:-1]
        control.lamp_test = LampTest()
        control.lamp_test.ends_s = fields.lamp_test
        for track, each in zip(self._watches, tracks, strict=True):
            thaw_track(track, each)
        kept = control.stored
        kept.bib, kept.baf, kept.latches_lost, kept.lost_trains = stored[0], stored[1], False, list(stored[2])
        equipment.lamps.failed, equipment.fault_signals.failed = set(failed[0]), set(failed[1])
        equipment.lamps.lit, equipment.fault_signals.lit = lit
        for signal, each in zip(control.signals, signals, strict=True):
            signal.guarding_stop, signal.lit_for_fault, signal.lit_for_train = each
        for pair, each in zip(sequence.pairs, pairs, strict=True):
            pair.told_down, pair.at_top, pair.at_bottom_since_s, pair.was_down = each
            pair.told_up_s = NOW_S
        sequence.warning_since_s, sequence._in_control = warning
        opening._occupations, opening.ends_s, opening.opened = count
        control._major_faults._deferred = dict(deferred)
        control._activations, control._bdb_occupations, control._closed_by_panel = 0, bdb, by_panel
        control._next_train_until_s = next_train * _RUNNING_S

    def timers(self) -> Iterator[Timer]:
        control = self._control
        for track in self._watches:
            yield from track_timers(track)
        yield from self.warning.timer("warning", control.sequence, "warning_since_s")
        for pair in control.sequence.pairs:
            yield from self._entry_down.timer(f"{pair.name} booms down", pair, "at_bottom_since_s")
        if control.opening.ends_s > NOW_S:
            yield "opening wait", control.opening, "ends_s", NOW_S
        if control._next_train_until_s > NOW_S:
            yield "next train", control, "_next_train_until_s", NOW_S
        if control.lamp_test.ends_s is not None:
            yield "lamp test", control.lamp_test, "ends_s", NOW_S


def _times_next_pair(sequence: Sequence, pair: Pair) -> bool:
    """Otherwise it matters only that the pair came down before any later warning."""
    last = sequence.pairs[-1]
    return pair is not last and sequence.warning_since_s is not None and not (last.told_down and sequence._in_control)


def _relative(noted: int | None, occupations: int) -> int | None:
    return None if noted is None else -(noted != occupations)
