"""An invented line: automatic block, a station after every 15 blocks or so, and roads over some of both."""

from itertools import pairwise
from random import Random

from pasaj.generate.kinds import Kind, Values

_BLOCKS_TO_A_CROSSING = 2.4
_BLOCKS_TO_A_STATION = 15
_END_BLOCKS = 3  # have no road: a bat4 at 160 km/h needs them all for its approach
_BLOCK_M = range(1300, 1510, 10)  # each leaves DFu
_ISLAND_M = 40  # the section that holds a road

# A station, in metres from its start
_STATION_M = 1800
_LOOP_M = (500, 1250)
_LOOP_POINTS_M = ((390, 440), (1360, 1310))  # tip and fouling point
_CROSSOVERS_M = (((350, 300), (230, 280)), ((1440, 1490), (1560, 1510)))  # the same, on tracks I and II
_ROAD_M = 1400


def invent_line(number: int, kind: Kind, crossings: int, huts: bool, random: Random) -> Values:
    blocks = 2 * _END_BLOCKS + round(crossings * _BLOCKS_TO_A_CROSSING)
    stations = max(1, blocks // _BLOCKS_TO_A_STATION)
    before = [blocks * (n + 1) // (stations + 1) for n in range(stations)]  # the block that follows each station
    inside = before[1::2]
    crossed = random.sample(range(_END_BLOCKS, blocks - _END_BLOCKS), crossings - len(inside))

    builder = _Builder(kind, random)
    for block in range(blocks):
        if block in before:
            builder.add_station(road=block in inside)
        elif block:
            builder.add_signals("block", up_m=0, down_m=0)
        builder.add_block(road=block in crossed)
    return {
        "format": 1,
        "id": f"line-{number:03}",
        "name": f"Invented line {number}",
        "note": "Invented by pasaj generate. No such line, station or crossing exists.",
        "speed_kmh": kind.speed_kmh,
        "tracks": builder.tracks(),
        "stations": builder.stations,
        "crossings": [each | {"controller": each["id"]} if huts else each for each in builder.crossings],
    }


class _Builder:
    """Lays the line from kilometre 0 upwards. The running tracks have their joints and signals side by side."""

    def __init__(self, kind: Kind, random: Random) -> None:
        self.stations: list[Values] = []
        self.crossings: list[Values] = []
        self._kind = kind
        self._random = random
        self._joints_m = [0]
        self._signals: dict[str, list[Values]] = {track: [] for track in kind.tracks}

    def tracks(self) -> list[Values]:
        return [
            {"id": id, "direction": way, "sections": _sections(id, self._joints_m), "signals": self._signals[id]}
            for id, way in self._kind.tracks.items()
        ]

    def add_signals(self, kind: str, up_m: int, down_m: int) -> None:
        end_m = self._joints_m[-1]
        for track, signals in self._signals.items():
            signals += _signals(track, kind, end_m + up_m, end_m + down_m)

    def add_block(self, road: bool) -> None:
        length_m = self._random.choice(_BLOCK_M)
        if not road:
            self._extend([length_m // 20 * 10, length_m])
            return
        road_m = self._random.randrange(200, length_m - 200, 10)
        halfway_m = (road_m if 2 * road_m > length_m else road_m + length_m) // 20 * 10  # of the longer side
        self._extend([halfway_m, *self._add_road(road_m), length_m])

    def add_station(self, road: bool) -> None:
        """Each running track has a loop, and a double line has a crossover at each end."""
        id, start_m = f"S{len(self.stations) + 1}", self._joints_m[-1]
        low_m, high_m = (start_m + each for each in _LOOP_M)
        loops: list[Values] = []
        points: list[Values] = []

        def add_point(track: str, places_m: tuple[int, int], **leg: object) -> None:
            tip, fouling = (start_m + each for each in places_m)
            points.append({"id": f"{id}P{len(points) + 1}", "track": track, "tip": tip, "fouling": fouling, **leg})

        for track in self._kind.tracks:
            loop = f"{id}L{len(loops) + 1}"
            exits = _signals(loop, "exit", high_m, low_m)
            loops.append({"id": loop, "speed_kmh": 60, "sections": _sections(loop, [low_m, high_m]), "signals": exits})
            for places_m in _LOOP_POINTS_M:
                add_point(track, places_m, to=loop)
        joints_m = [360, *_LOOP_M, 1380, _STATION_M]
        if len(loops) == 2:
            joints_m += [220, 1580]
            for first_m, second_m in _CROSSOVERS_M:
                add_point("I", first_m, crossover=f"{id}P{len(points) + 2}", speed_kmh=60)
                add_point("II", second_m, crossover=f"{id}P{len(points)}", speed_kmh=60)
        self.add_signals("entry", up_m=0, down_m=_STATION_M)
        self.add_signals("exit", up_m=_LOOP_M[1], down_m=_LOOP_M[0])
        self._extend([*joints_m, *(self._add_road(_ROAD_M) if road else ())])
        self.stations.append({"id": id, "from": start_m, "to": self._joints_m[-1], "tracks": loops, "points": points})

    def _add_road(self, ahead_m: int) -> tuple[int, int]:
        """Returns the joints of its section."""
        shares = self._kind.crossings
        (kind,) = self._random.choices(list(shares), list(shares.values()))
        at, width_m = self._joints_m[-1] + ahead_m, self._random.randint(6, 12)
        self.crossings.append({"id": f"TN{len(self.crossings) + 1}", "kind": kind, "at": at, "width_m": width_m})
        return ahead_m - _ISLAND_M // 2, ahead_m + _ISLAND_M // 2

    def _extend(self, ahead_m: list[int]) -> None:
        self._joints_m += [self._joints_m[-1] + each for each in sorted(set(ahead_m))]


def _sections(track: str, joints_m: list[int]) -> list[Values]:
    return [{"id": f"{track}-{n}", "from": a, "to": b} for n, (a, b) in enumerate(pairwise(joints_m), 1)]


def _signals(track: str, kind: str, up_m: int, down_m: int) -> list[Values]:
    """X faces up and Y down, and each is named by its hectometre."""
    keys = {} if kind == "block" else {"kind": kind}
    pair = (("X", up_m, "up"), ("Y", down_m, "down"))
    return [{"id": f"{letter}{at // 100}.{track}", "at": at, "facing": way, **keys} for letter, at, way in pair]
