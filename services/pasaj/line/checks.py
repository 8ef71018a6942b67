"""What a line file can get wrong although each value is well-formed."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from pasaj.files.document import Place, Problem
from pasaj.files.values import kilometre_post, nearest
from pasaj.line import cfr
from pasaj.line.model import DIRECTIONS, Crossing, Line, Signal, Track

_PROOF_S = 0.5  # for a pair of booms' command and proof to travel
_SIGNAL_S = 1.0  # for a fault to reach the signals


def problems(line: Line) -> Iterator[Problem]:
    yield from _ids(line)
    yield from _figures(line)
    codes = line.codes()
    for index, track in enumerate(line.tracks):
        yield from _sections(track, codes, ("tracks", index, "sections"))
        yield from _signals(line, track, ("tracks", index, "signals"))
    for index, crossing in enumerate(line.crossings):
        yield from _crossing(line, crossing, ("crossings", index))


def repeats(what: str, ids: Iterable[tuple[Place, str]]) -> Iterator[Problem]:
    seen = set()
    for place, name in ids:
        if name in seen:
            yield place, f"there is another {what} with the id '{name}'"
        seen.add(name)


def _ids(line: Line) -> Iterator[Problem]:
    tracks, crossings = list(enumerate(line.tracks)), list(enumerate(line.crossings))
    sections = [(("tracks", t, "sections", n), s.id) for t, track in tracks for n, s in enumerate(track.sections)]
    signals = [(("tracks", t, "signals", n), s.id) for t, track in tracks for n, s in enumerate(track.signals)]
    fault_signals = {
        f"{c.id}.{t.id}.{d}": ("crossings", n) for n, c in crossings for _, t in tracks for d in DIRECTIONS
    }
    yield from repeats("track", ((("tracks", n), track.id) for n, track in tracks))
    yield from repeats("crossing", ((("crossings", n), crossing.id) for n, crossing in crossings))
    yield from repeats("section", sections)
    yield from repeats("signal", [*((place, name) for name, place in fault_signals.items()), *signals])


def _figures(line: Line) -> Iterator[Problem]:
    for index, limit in enumerate(line.speeds):
        if limit.start_m >= limit.end_m:
            yield ("speeds", index), "a speed limit's 'from' must be a lower kilometre than its 'to'"
    levels = line.track_circuits
    if not levels.drop_v < levels.pick_up_v < levels.highest_v:
        yield ("track_circuits",), "drop_v must be under pick_up_v, and that under highest_v"
    if line.speed_kmh >= cfr.DFU_TABLE_FROM_KMH:
        least_m = cfr.table_dfu_m(line.gradient_permille)
    else:
        least_m = (line.speed_kmh / 3.6) ** 2 / (2 * cfr.EMERGENCY_BRAKING_MPS2)
    if line.dfu_m < least_m:
        yield ("dfu_m",), f"dfu_m: WD 3.7 needs at least {least_m:.1f} m at this speed and gradient"


def _sections(track: Track, codes: dict[str, int], place: Place) -> Iterator[Problem]:
    for index, section in enumerate(track.sections):
        if section.length_m <= 0:
            yield (*place, index), f"section {section.id}: 'from' must be a lower kilometre than 'to'"
    for index, (before, section) in enumerate(pairwise(track.sections), 1):
        if gap_m := section.start_m - before.end_m:
            cause = f"leaves a gap of {gap_m:g} m after" if gap_m > 0 else f"starts {-gap_m:g} m before the end of"
            yield (
                (*place, index),
                f"section {section.id} {cause} {before.id}; list them end to end, by rising kilometre",
            )
        if codes[section.id] == codes[before.id]:
            yield (*place, index), f"section {section.id} has the code of its neighbour {before.id} (TC 3.4.1.22)"


def _signals(line: Line, track: Track, place: Place) -> Iterator[Problem]:
    joints = {section.start_m for section in track.sections} | {track.sections[-1].end_m}
    taken: dict[tuple[float | str, str], str] = {}
    for index, signal in enumerate(track.signals):
        causes = []
        if line.block == "none":
            causes.append("is a block signal, but the line says 'block: none'")
        if signal.at not in joints:
            joint = min(joints, key=lambda at: abs(at - signal.at))
            causes.append(f"does not stand at a joint; the nearest is at {kilometre_post(joint)}")
        if (other := taken.setdefault((signal.at, signal.facing), signal.id)) != signal.id:
            causes.append(f"stands where {other} does, facing the same way")
        if signal.serves is not None:
            causes += _serving(line, signal, signal.serves)
            if (other := taken.setdefault((signal.serves, signal.facing), signal.id)) != signal.id:
                causes.append(f"serves the same approach as {other}")
        yield from (((*place, index), f"signal {signal.id} {cause}") for cause in causes)


def _serving(line: Line, signal: Signal, served: str) -> Iterator[str]:
    crossing = next((crossing for crossing in line.crossings if crossing.id == served), None)
    if crossing is None:
        yield f"serves the unknown crossing '{served}'{nearest(served, (each.id for each in line.crossings))}"
        return
    distance_m = (crossing.at - signal.at) * (1 if signal.facing == "up" else -1)
    if distance_m <= 0:
        yield f"cannot serve {served}: it stands beyond the road, for the trains that it faces"
    elif distance_m >= cfr.SERVING_SIGNAL_WITHIN_M:
        yield f"cannot serve {served}: it is {distance_m:g} m from the road's axis, and BAT 80 needs under 500 m"


def _crossing(line: Line, crossing: Crossing, place: Place) -> Iterator[Problem]:
    low_m, high_m = crossing.edges_m
    for track in line.tracks:
        if not any(section.start_m <= low_m and high_m <= section.end_m for section in track.sections):
            road = f"from {kilometre_post(low_m)} to {kilometre_post(high_m)}"
            yield place, f"crossing {crossing.id}: the road, {road}, is not within one section of track {track.id}"
    closing_s = len(crossing.booms) * (crossing.lowering_delay_s + crossing.boom_travel_s + _PROOF_S)
    takes = f"crossing {crossing.id} takes {closing_s:g} s to close and prove it"
    if crossing.booms and closing_s > cfr.CLOSED_BY_S[crossing.kind]:
        yield place, f"{takes}; BAT 51 and 63 allow {cfr.CLOSED_BY_S[crossing.kind]:g} s"
    if closing_s + _SIGNAL_S > crossing.taas_s:
        yield (*place, "taas_s"), f"{takes}, so taas_s must be at least {closing_s + _SIGNAL_S:g} (WD 3.10)"
