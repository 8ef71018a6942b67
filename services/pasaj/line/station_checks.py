"""What makes a station's layout impossible."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from pasaj.files.document import Place, Problem
from pasaj.files.values import kilometre_post, nearest
from pasaj.line import cfr
from pasaj.line.model import DIRECTIONS, Direction, Line, Point, Station, Track, along, opposite


def placed_tracks(line: Line) -> list[tuple[Place, Track]]:
    places: list[Place] = [("tracks", n) for n in range(len(line.tracks))]
    places += [("stations", s, "tracks", n) for s, each in enumerate(line.stations) for n in range(len(each.tracks))]
    return list(zip(places, line.all_tracks, strict=True))


def station_problems(line: Line) -> Iterator[Problem]:
    """For a line whose ids, sections and signals are sound."""
    joined = Counter((point.to, opposite(point.opens)) for point in line.points if point.to is not None)
    for index, (before, station) in enumerate(pairwise(line.stations), 1):
        if station.start_m < before.end_m:
            yield (
                ("stations", index),
                f"station {station.id} starts before {before.id} ends; list them by rising kilometre",
            )
    insides: dict[str, list[tuple[float, float]]] = {track.id: [] for track in line.all_tracks}
    for index, station in enumerate(line.stations):
        yield from _station(line, station, ("stations", index), joined, insides)
    for place, track in placed_tracks(line):
        yield from _belonging(track, place, insides[track.id])
        for end in track.buffer_stops:
            if not any(low <= track.end_m(end) <= high for low, high in insides[track.id]) or joined[track.id, end]:
                yield (*place, "buffer_stops"), f"track {track.id}: a buffer stop needs a free end within a station"


def _station(
    line: Line,
    station: Station,
    place: Place,
    joined: Counter[tuple[str, Direction]],
    insides: dict[str, list[tuple[float, float]]],
) -> Iterator[Problem]:
    own = {track.id: (*place, "tracks", n) for n, track in enumerate(station.tracks)}
    tracks, limits = {}, {}
    for track in (*line.tracks, *station.tracks):
        if track.id not in own and (track.end_m("up") <= station.start_m or track.end_m("down") >= station.end_m):
            continue
        ends = []
        for way in DIRECTIONS:
            end_m = track.end_m(way)
            entries = [s for s in track.signals if s.kind == "entry" and s.facing != way and station.holds(s)]
            closed = joined[track.id, way] or way in track.buffer_stops
            if station.start_m <= end_m <= station.end_m and closed and not entries:
                ends.append(end_m)
            elif track.id in own:
                fix = f"within {station.id}, lead a point to it or give it a buffer stop"
                yield own[track.id], f"track {track.id} has a loose end at {kilometre_post(end_m)}; {fix}"
            elif len(entries) == 1 and entries[0].at != end_m:
                ends.append(entries[0].at)
            else:
                wanted = f"one entry signal facing {opposite(way)}, with a section before it"
                yield (
                    place,
                    f"station {station.id}: track {track.id} needs {wanted}, or else a point or buffer stop at its end",
                )
        if len(ends) == 2 and ends[1] >= ends[0]:
            yield place, f"station {station.id}: the entry signals of track {track.id} face away from each other"
        tracks[track.id] = track
        limits[track.id] = (ends[1], ends[0]) if len(ends) == 2 else (station.start_m, station.end_m)
        insides[track.id].append(limits[track.id])
    yield from _points(station, place, tracks, limits, joined)


def _points(
    station: Station,
    place: Place,
    tracks: dict[str, Track],
    limits: dict[str, tuple[float, float]],
    joined: Counter[tuple[str, Direction]],
) -> Iterator[Problem]:
    points = {point.id: point for point in station.points}
    tips, sections = Counter[tuple[str, float]](), Counter[str]()
    for index, point in enumerate(station.points):
        track, causes = tracks.get(point.track), list(_leg(point, points, tracks, joined))
        section = track.section_at(point.tip, point.opens) if track else None
        if track is None:
            causes.append(f"is on '{point.track}', which is no track of {station.id}{nearest(point.track, tracks)}")
        elif section is None or not section.detected:
            causes.append(
                f"has no section: no track circuit of track {track.id} holds its tip, {kilometre_post(point.tip)}"
            )
        elif not (limits[track.id][0] <= section.start_m and section.end_m <= limits[track.id][1]):
            causes.append(f"lies outside the entry signals of {station.id}")
        else:
            tips[track.id, point.tip] += 1
            sections[section.id] += 1
            if tips[track.id, point.tip] > 1:
                causes.append("has its tip where another point has")
            if sections[section.id] > cfr.MOST_POINTS_IN_SECTION:
                causes.append(
                    f"is one too many in section {section.id}: TC 3.4.1.13 allows {cfr.MOST_POINTS_IN_SECTION}"
                )
        yield from (((*place, "points", index), f"point {point.id} {cause}") for cause in causes)


def _leg(
    point: Point, points: dict[str, Point], tracks: dict[str, Track], joined: Counter[tuple[str, Direction]]
) -> Iterator[str]:
    way = point.opens
    if point.tip == point.fouling:
        yield "has its fouling point at its tip"
    elif (point.to is None) == (point.crossover is None):
        yield "needs either 'to', a track, or 'crossover', a point, so that its diverging leg is no loose end"
    elif point.crossover is not None:
        other = points.get(point.crossover)
        if other is None:
            yield f"leads to the unknown point '{point.crossover}'{nearest(point.crossover, points)}"
        elif other.crossover != point.id or other.track == point.track:
            yield f"leads to point {other.id}, which must be on another track and say 'crossover: {point.id}'"
        elif other.opens == way or along(other.tip, way) <= along(point.tip, way):
            yield f"and point {other.id} must open towards each other"
    elif (target := tracks.get(str(point.to))) is None or target.id == point.track:
        yield f"leads to '{point.to}', which is no other track of its station{nearest(str(point.to), tracks)}"
    elif along(start_m := target.end_m(opposite(way)), way) <= along(point.tip, way):
        yield f"opens {way}, so track {target.id} must begin beyond its tip, not at {kilometre_post(start_m)}"
    elif joined[target.id, opposite(way)] > 1:
        yield f"and another point both lead to the same end of track {target.id}"


def _belonging(track: Track, place: Place, insides: list[tuple[float, float]]) -> Iterator[Problem]:
    """What may only be inside a station, or only outside."""
    for index, signal in enumerate(track.signals):
        inside = any(low <= signal.at <= high for low, high in insides)
        at_limit = inside and any(each.kind == "entry" and each.at == signal.at for each in track.signals)
        if signal.kind == "entry":
            fits = any(signal.at == limits[signal.facing == "down"] for limits in insides)
        else:
            fits = not inside if signal.kind == "block" else inside and not at_limit
        if not fits:
            cause = f"is of kind {signal.kind}, but is not inside a station"
            cause = "stands in a station, so it needs a 'kind'" if signal.kind == "block" else cause
            yield (*place, "signals", index), f"signal {signal.id} {cause}"
    for index, section in enumerate(track.sections):
        if not section.detected and not any(low <= section.start_m and section.end_m <= high for low, high in insides):
            yield (*place, "sections", index), f"section {section.id} is on the open line, so it must be detected"
