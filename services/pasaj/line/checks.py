"""What a line file can get wrong although each value is well-formed."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from pasaj.files.document import Place, Problem
from pasaj.files.values import kilometre_post, nearest
from pasaj.line import cfr
from pasaj.line.circuits import circuits, parallel_sections
from pasaj.line.layout import Layout
from pasaj.line.model import DIRECTIONS, Crossing, Line, Signal, Track
from pasaj.line.station_checks import placed_tracks, station_problems
from pasaj.line.vendors import vendor_problems

_PROOF_S = 0.5  # for a pair of booms' command and proof to travel
_SIGNAL_S = 1.0  # for a fault to reach the signals


def problems(line: Line) -> Iterator[Problem]:
    """In rounds, since each takes for granted what the one before has checked."""
    for check in (_values, station_problems, _in_layout, vendor_problems, _rbc):
        if found := list(check(line)):
            yield from found
            return


def _values(line: Line) -> Iterator[Problem]:
    yield from _ids(line)
    yield from _figures(line)
    yield from _gateways(line)
    crossings = {crossing.id: crossing for crossing in line.crossings}
    for place, track in placed_tracks(line):
        yield from _sections(track, (*place, "sections"))
        yield from _signals(line, crossings, track, (*place, "signals"))
    for index, crossing in enumerate(line.crossings):
        yield from _timing(crossing, ("crossings", index))


def _gateways(line: Line) -> Iterator[Problem]:
    huts = {*(each.controller for each in line.crossings), *(each.concentrator for each in line.sections)}
    for index, hut in enumerate(line.gateways):
        if hut not in huts:
            yield ("gateways", index), f"no controller or concentrator is '{hut}'{nearest(hut, filter(None, huts))}"


def _rbc(line: Line) -> Iterator[Problem]:
    if line.rbc is None:
        return
    if "etcs" not in line.train_control:
        yield ("rbc",), "an RBC needs 'etcs' in train_control, so that the warning distances allow for it (WD 6)"
    tracks, seen = {track.id: track for track in line.all_tracks}, set()
    for index, group in enumerate(line.rbc.balise_groups):
        place, track = ("rbc", "balise_groups", index), tracks.get(group.track)
        if track is None:
            yield place, f"the line has no track '{group.track}'{nearest(group.track, tracks)}"
        elif not track.end_m("down") <= group.at <= track.end_m("up"):
            yield place, f"balise group {group.id}: track {track.id} does not reach {kilometre_post(group.at)}"
        if line.rbc.nid_lrbg(group) in seen:
            yield place, f"there is another balise group with the id {group.id}"
        seen.add(line.rbc.nid_lrbg(group))


def _in_layout(line: Line) -> Iterator[Problem]:
    layout = Layout(line)
    places = {
        s.id: (*place, "sections", n) for place, track in placed_tracks(line) for n, s in enumerate(track.sections)
    }
    touching = [(each.section, layout.sections[name]) for each in circuits(layout).values() for name in each.adjacent]
    for section, other in dict.fromkeys((*touching, *parallel_sections(line))):
        if section.code and section.code == other.code and places[other.id] < places[section.id]:
            yield places[section.id], f"section {section.id} has the code of its neighbour {other.id} (TC 3.4.1.22)"
    for index, crossing in enumerate(line.crossings):
        road = f"crossing {crossing.id}: the road, from {' to '.join(map(kilometre_post, crossing.edges_m))},"
        yield from ((("crossings", index), f"{road} {cause}") for cause in _road(layout, crossing))


def repeats(what: str, ids: Iterable[tuple[Place, str]]) -> Iterator[Problem]:
    seen = set()
    for place, name in ids:
        if name in seen:
            yield place, f"there is another {what} with the id '{name}'"
        seen.add(name)


def _ids(line: Line) -> Iterator[Problem]:
    tracks, crossings, stations = placed_tracks(line), list(enumerate(line.crossings)), list(enumerate(line.stations))
    sections = [((*place, "sections", n), s.id) for place, track in tracks for n, s in enumerate(track.sections)]
    signals = [((*place, "signals", n), s.id) for place, track in tracks for n, s in enumerate(track.signals)]
    points = [(("stations", s, "points", n), p.id) for s, station in stations for n, p in enumerate(station.points)]
    own = {f"{c.id}.{t.id}.{way}": ("crossings", n) for n, c in crossings for t in line.tracks for way in DIRECTIONS}
    yield from repeats("track", ((place, track.id) for place, track in tracks))
    yield from repeats("crossing", ((("crossings", n), crossing.id) for n, crossing in crossings))
    yield from repeats("station", ((("stations", n), station.id) for n, station in stations))
    yield from repeats("section", sections)
    yield from repeats("point", points)
    yield from repeats("signal", [*((place, name) for name, place in own.items()), *signals])


def _figures(line: Line) -> Iterator[Problem]:
    spans = {"speeds": ("speed limit", line.speeds), "gradients": ("gradient", line.gradients)}
    for key, (what, each) in {**spans, "stations": ("station", line.stations)}.items():
        for index, span in enumerate(each):
            if span.length_m <= 0:
                yield (key, index), f"a {what}'s 'from' must be a lower kilometre than its 'to'"
    for index, (before, gradient) in enumerate(pairwise(line.gradients), 1):
        if gradient.start_m < before.end_m:
            yield ("gradients", index), "this gradient starts before the last one ends; list them by rising kilometre"
    levels = line.track_circuits
    if not levels.drop_v < levels.pick_up_v < levels.highest_v:
        yield ("track_circuits",), "drop_v must be under pick_up_v, and that under highest_v"
    if line.speed_kmh >= cfr.DFU_TABLE_FROM_KMH:
        least_m = max(map(cfr.table_dfu_m, (line.gradient_permille, *(each.permille for each in line.gradients))))
    else:
        least_m = (line.speed_kmh / 3.6) ** 2 / (2 * cfr.EMERGENCY_BRAKING_MPS2)
    if line.project_dfu_m is not None and line.project_dfu_m < least_m:
        yield ("dfu_m",), f"dfu_m: WD 3.7 needs at least {least_m:.1f} m at this speed and gradient"


def _sections(track: Track, place: Place) -> Iterator[Problem]:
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


def _signals(line: Line, crossings: dict[str, Crossing], track: Track, place: Place) -> Iterator[Problem]:
    joints = {section.start_m for section in track.sections} | {track.sections[-1].end_m}
    taken: dict[tuple[float | str, str], str] = {}
    for index, signal in enumerate(track.signals):
        causes = []
        if line.block == "none" and signal.kind == "block":
            causes.append("is a block signal, but the line says 'block: none'")
        if signal.at not in joints:
            joint = min(joints, key=lambda at: abs(at - signal.at))
            causes.append(f"does not stand at a joint; the nearest is at {kilometre_post(joint)}")
        if (other := taken.setdefault((signal.at, signal.facing), signal.id)) != signal.id:
            causes.append(f"stands where {other} does, facing the same way")
        if signal.serves is not None:
            causes += _serving(crossings, signal, signal.serves)
            if (other := taken.setdefault((signal.serves, signal.facing), signal.id)) != signal.id:
                causes.append(f"serves the same approach as {other}")
        yield from (((*place, index), f"signal {signal.id} {cause}") for cause in causes)


def _serving(crossings: dict[str, Crossing], signal: Signal, served: str) -> Iterator[str]:
    crossing = crossings.get(served)
    if crossing is None:
        yield f"serves the unknown crossing '{served}'{nearest(served, crossings)}"
        return
    distance_m = (crossing.at - signal.at) * (1 if signal.facing == "up" else -1)
    if signal.kind != "block":
        yield f"cannot serve {served}: only a block signal can be named to (BAT 80)"
    elif distance_m <= 0:
        yield f"cannot serve {served}: it stands beyond the road, for the trains that it faces"
    elif distance_m >= cfr.SERVING_SIGNAL_WITHIN_M:
        yield f"cannot serve {served}: it is {distance_m:g} m from the road's axis, and BAT 80 needs under 500 m"


def _road(layout: Layout, crossing: Crossing) -> Iterator[str]:
    low_m, high_m = crossing.edges_m
    roads = {edge.track.id: edge for edge in layout.roads[crossing.id]}
    stations = [station for station in layout.line.stations if station.start_m < high_m and low_m < station.end_m]
    for track in (*layout.line.tracks, *(track for station in stations for track in station.tracks)):
        road = roads.get(track.id)
        end = layout.end_of(track, "up" if track.end_m("up") <= crossing.at else "down")
        ends_in_station = end.buffer_stop or all(end.out.values())
        if road is None and ends_in_station and not low_m < end.at_m < high_m:
            continue
        if road is None or low_m < road.section.start_m or road.section.end_m < high_m:
            yield f"is not within one section of track {track.id}"
        elif not road.section.detected:
            yield f"is in section {road.section.id}, which has no detection"
    for point in (point for station in stations for point in station.points):
        leg = layout.tips[point.id].out[point.opens][1]
        if leg.low.at_m < high_m and low_m < leg.high.at_m:
            yield f"lies over the diverging leg of point {point.id}"


def _timing(crossing: Crossing, place: Place) -> Iterator[Problem]:
    closing_s = len(crossing.booms) * (crossing.lowering_delay_s + crossing.boom_travel_s + _PROOF_S)
    takes = f"crossing {crossing.id} takes {closing_s:g} s to close and prove it"
    if crossing.booms and closing_s > cfr.CLOSED_BY_S[crossing.kind]:
        yield place, f"{takes}; BAT 51 and 63 allow {cfr.CLOSED_BY_S[crossing.kind]:g} s"
    if closing_s + _SIGNAL_S > crossing.taas_s:
        yield (*place, "taas_s"), f"{takes}, so taas_s must be at least {closing_s + _SIGNAL_S:g} (WD 3.10)"
