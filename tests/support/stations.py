"""Invented lines with stations, as the plain values of their files."""

from itertools import pairwise

from support.lines import line

TURNOUT_KMH = 36  # 10 m/s


def sections(joints, prefix="S", names=()):
    """Each is called by where it starts, as S8500 is, unless `names` has a name for that place."""
    return [
        {"id": dict(names).get(a, f"{prefix}{a:.0f}"), "from": a, "to": b} for a, b in pairwise(sorted(set(joints)))
    ]


def signal(id, at, facing, kind="block"):
    return {"id": id, "at": at, "facing": facing, "kind": kind}


def _block_signals(places, prefix=""):
    ways = (("U", "up"), ("D", "down"))
    return [signal(f"{prefix}{letter}{at:.0f}", at, way) for at in places for letter, way in ways]


def _crossing(id, road, kind):
    return {"id": id, "kind": kind, "at": road + 5, "width_m": 10}


def _one_track(road, kind, kmh, joints, signals, names=(), **keys):
    joints = [*joints, *(each["at"] for each in signals), *((road - 10, road + 20) if road else ())]
    if road:
        joints = [at for at in joints if not road - 10 < at < road + 20]
    track = {"id": "II", "sections": sections(joints, names=names), "signals": signals}
    return line([track], [_crossing("TN", road, kind)] if road else [], kmh, **keys)


def open_line(road, kind="bat2", kmh=72, **keys):
    """Track II from 1000 to 20000, with a joint every 500 m and block signals U4000, D4000, U5500... every 1500 m.

    `road` is the near edge of crossing TN for `up` trains. The road is 10 m wide, in a section of 30 m.
    """
    signals = _block_signals(range(4000, 18_000, 1500))
    return _one_track(road, kind, kmh, range(1000, 20_001, 500), signals, **keys)


def station(road=None, kind="bat2", kmh=72, entry=10_000, limit=11_600, first_block=1500, block="automatic", **keys):
    """Station ST on track II, from `entry` to `limit`, with one loop. The points allow 36 km/h. `road` is as above.

                                        ,-|Y1---1C----X1|-,
       U7000   U8500      X>         1 /  |YII  IIC  XII|  \\ 2         <Y     U13100   U14600
    -----|-------|--------|---XA---|-+----|-------------|----+-|---YA---|--------|--------|-----
                        10000   10300   10400         11200  11300    11600

    Point 1 has its tip at 10320 and its fouling point at 10370; point 2 at 11280 and 11230. The open line has a joint
    every 500 m, and block signals both ways (U and D) every 1500 m; the first is `first_block` beyond `limit`.
    """
    places = [entry - 3000, entry - 1500, *(limit + first_block + 1500 * n for n in range(3))]
    signals = [
        *_block_signals(places if block == "automatic" else ()),
        signal("X", entry, "up", "entry"),
        signal("XII", 11_200, "up", "exit"),
        signal("Y", limit, "down", "entry"),
        signal("YII", 10_400, "down", "exit"),
    ]
    joints = [10_300, 11_300, *(at for at in range(1000, 20_001, 500) if not entry - 50 < at < limit + 50)]
    names = {entry: "XA", 10_300: "1SI", 10_400: "IIC", 11_200: "2SI", 11_300: "YA"}
    loop = {
        "id": "1",
        "sections": [{"id": "1C", "from": 10_400, "to": 11_200}],
        "signals": [signal("X1", 11_200, "up", "exit"), signal("Y1", 10_400, "down", "exit")],
    }
    points = [
        {"id": "1", "track": "II", "tip": 10_320, "fouling": 10_370, "to": "1", "speed_kmh": TURNOUT_KMH},
        {"id": "2", "track": "II", "tip": 11_280, "fouling": 11_230, "to": "1", "speed_kmh": TURNOUT_KMH},
    ]
    stations = [{"id": "ST", "from": entry, "to": limit, "tracks": [loop], "points": points}]
    return _one_track(road, kind, kmh, joints, signals, names, block=block, stations=stations, **keys)


def all_tracks(line):
    return [*line["tracks"], *(track for each in line.get("stations", ()) for track in each["tracks"])]


def changed(line, what, id, /, **keys):
    """Sets keys of one of the line's `tracks`, `sections`, `signals`, `points` or `crossings`, and returns the line."""
    owners = [line, *line.get("stations", ()), *all_tracks(line)]
    (item,) = (item for owner in owners for item in owner.get(what, ()) if item["id"] == id)
    item.update(keys)
    return line


def _eight_parts():
    """At 25 m/s a train starts to brake for point 1 just at the entry signal, and the loop allows 20 m/s."""
    built = station(12_000, kmh=90, entry=10_320 - (25**2 - 10**2) / (2 * 0.582))
    return changed(changed(built, "tracks", "1", speed_kmh=72), "crossings", "TN", taas_s=60)


def situations():
    """A fresh line for each numbered situation of WD 5 and 6, which the `up` trains on track II meet at crossing TN."""
    etcs = {"train_control": ["etcs"]}
    return {
        "WD 4.2": _eight_parts(),
        "WD 5.1.2.1": open_line(11_400),
        "WD 5.1.2.2": open_line(10_900),
        "WD 5.1.2.3": changed(open_line(10_300), "signals", "U10000", serves="TN"),
        "WD 5.1.2.4": station(12_600),
        "WD 5.1.2.5": station(12_100),
        "WD 5.1.2.6": changed(station(13_400), "signals", "U13100", serves="TN"),
        "WD 5.1.2.7": station(13_900),
        "WD 5.1.2.8": station(13_800, "bat4", first_block=800),
        "WD 5.2.2.1": station(15_100, block="none"),
        "WD 5.2.2.2, figure 12": station(13_100, block="none"),
        "WD 5.2.2.2, figure 13": station(12_700, block="none"),
        "WD 5.2.2.2, figure 14": station(12_460, block="none"),
        "WD 5.2.2.2, figure 15": station(12_100, block="none"),
        "WD 5.3.2.1": station(10_100, entry=8800),
        "WD 5.3.2.2": station(10_220),
        "WD 5.3.2.3": station(12_500, limit=12_800),
        "WD 5.3.2.4": station(11_360),
        "WD 6.1.1": open_line(11_400, **etcs),
        "WD 6.1.2.1": station(10_220, **etcs),
        "WD 6.1.2.2": station(11_360, **etcs),
    }


def large(tracks=12, points=40, stations=1, kmh=120, **keys):
    """A double track with stations A1, A2..., each with a crossing inside it and one on the 1AD section beyond it.

    Beside each running track lies a ladder of loops, which take two points each. The other points make crossovers,
    shared between the two ends. Every loop has exit signals, and every crossover a shunting signal before it.

                       ,---------4---------,
                     ,-+---------2---------+-,
    II --|-╫--+----+-+-----------------------+-+----+----|---╫---
    I  --|-╫---`+-+'-+-----------------------+-`+-+'-----|---╫---
                     `-+---------1---------+-'
    """
    crossovers, odd = divmod(points - 2 * (tracks - 2), 2)
    if tracks < 2 or crossovers < 0 or odd:
        raise ValueError(f"{tracks} tracks cannot have {points} points")
    running = {name: {"joints": [0], "signals": []} for name in ("I", "II")}
    built, crossings, start = [], [], 0
    for number in range(stations + 1):
        for name, track in running.items():
            track["joints"] += [start + 1500 * n for n in range(1, 6)]
            track["signals"] += _block_signals([start + 1500 * n for n in range(1, 5)], f"{name}-")
        if number < stations:
            built.append(_large_station(f"A{number + 1}", start + 7500, running, tracks - 2, crossovers))
            start = built[-1]["to"]
            for name, road in ((f"TN{number + 1}A", built[-1]["from"] + 230), (f"TN{number + 1}B", start + 600)):
                crossings.append(_crossing(name, road, "bat2"))
                for track in running.values():
                    track["joints"] += [road - 10, road + 20]
    both = [
        {"id": name, "direction": way, "sections": sections(track["joints"], f"{name}-"), "signals": track["signals"]}
        for (name, track), way in zip(running.items(), ("up", "down"), strict=True)
    ]
    return line(both, crossings, kmh, stations=built, **keys)


def _large_station(id, start, running, loops, crossovers):
    ladder = 300 + 200 * ((crossovers + 1) // 2)
    platform = ladder + 100 * max(1, (loops + 1) // 2)
    end = start + 2 * platform + 800
    points = []

    def place(metres, way):
        """From the end at which trains of this direction come in."""
        return start + metres if way == "up" else end - metres

    def both_ends(*metres):
        return [place(each, way) for each in metres for way in ("up", "down")]

    def exits(track):
        ways = (("X", "up", "down"), ("Y", "down", "up"))
        return [signal(f"{id}{letter}{track}", place(platform, far), way, "exit") for letter, way, far in ways]

    def point(track, tip, fouling, way, **leg):
        places = {"tip": place(tip, way), "fouling": place(fouling, way)}
        points.append({"id": f"{id}P{len(points) + 1}", "track": track, **places, "turnout": "1/9 R300", **leg})

    for name, track in running.items():
        track["joints"] += both_ends(0, *range(300, ladder + 1, 200), ladder + 100, platform)
        entries = [signal(f"{id}XE{name}", start, "up", "entry"), signal(f"{id}YE{name}", end, "down", "entry")]
        track["signals"] += [*entries, *exits(name)]
    for n in range(crossovers):
        way, at = ("up", "down")[n % 2], 300 + 200 * (n // 2)
        first, second = ("II", "I") if n // 2 % 2 else ("I", "II")
        running[first]["signals"].append(signal(f"{id}M{n + 1}", place(at, way), way, "shunting"))
        point(first, at + 20, at + 70, way, crossover=f"{id}P{len(points) + 2}")
        point(second, at + 180, at + 130, way, crossover=f"{id}P{len(points)}")
    own = []
    for n in range(loops):
        name, at = f"{id}L{n + 1}", ladder + 100 * (n // 2)
        for way in ("up", "down"):
            point(own[n - 2]["id"] if n > 1 else ("I", "II")[n], at + 20, at + 70, way, to=name)
        joints = both_ends(at + 100, min(at + 200, platform), platform)
        own.append({"id": name, "sections": sections(joints, f"{name}-"), "signals": exits(n + 1)})
    return {"id": id, "from": start, "to": end, "tracks": own, "points": points}
