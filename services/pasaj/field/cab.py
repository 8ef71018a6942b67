"""A simulated train's ETCS equipment. Of a crossing it knows only what it has decoded (WD 6)."""

import math
from collections.abc import Iterable, Iterator

from pasaj.design.profile import Limit, Point, braking_m
from pasaj.etcs import layouts
from pasaj.etcs.codec import Fields, decode_message
from pasaj.field.world import World
from pasaj.line import cfr, scenario
from pasaj.line.model import Rbc, along
from pasaj.wire.logic import Moment


class Cab:
    """Positions are along the direction of travel."""

    def __init__(self, rbc: Rbc, booked: scenario.Train, world: World) -> None:
        self._booked = booked
        self._world = world
        self._groups = {str(rbc.nid_lrbg(group)): group for group in rbc.balise_groups}
        self._lrbg: str | None = None
        self._asked: tuple[str | None, int] = (None, 0)
        self._started_s = world.now_s
        self._limits: dict[tuple[int, int], Limit] = {}  # by kind of packet, and its number
        self._stops: dict[int, tuple[float, float]] = {}  # by crossing: where its stopping area starts and ends
        self._at_stop: set[str] = set()  # the main signals, when the radio was lost
        self._lost_s: float | None = None
        self._halt_m = math.inf

    @property
    def limits(self) -> list[Limit]:
        return list(self._limits.values())

    def pass_group(self, nid_lrbg: str) -> None:
        self._lrbg = nid_lrbg

    def means_stop(self, signal: str) -> bool:
        """The main signals stand for the movement authority, which only the radio can change."""
        return self._world.means_stop(signal) if self._lost_s is None else signal in self._at_stop

    def stop_m(self, here: Point) -> float:
        """Its driver waits before an unprotected crossing until it is protected again."""
        return min((start_m for start_m, end_m in self._stops.values() if here.at_m < end_m), default=math.inf)

    def halt_m(self, here: Point, moment: Moment) -> float:
        """Where the service brake halts it, once T_NVCONTACT has run out."""
        if self._lost_s is not None and moment.reached(self._lost_s + cfr.RADIO_TIMEOUT_S):
            self._halt_m = here.at_m + braking_m(here.mps) if self._halt_m == math.inf else self._halt_m
        return self._halt_m

    def listen(self, signals: Iterable[str], now_s: float) -> None:
        radio, name = self._world.radio, self._booked.id
        self._world.show(name, "radio", radio.reaches(name))
        if radio.answer is None or not radio.reaches(name):
            if self._lost_s is None:
                self._lost_s, self._at_stop = now_s, set(filter(self._world.means_stop, signals))
            return
        self._lost_s, self._halt_m = None, math.inf
        if self._lrbg is not None and self._asked != (self._lrbg, radio.changes):
            self._asked = (self._lrbg, radio.changes)
            nominal = self._groups[self._lrbg].nominal == self._booked.direction
            q_dir, before = layouts.NOMINAL if nominal else layouts.REVERSE, dict(self._limits)
            messages = radio.answer(int(self._lrbg), q_dir, now_s - self._started_s)
            for content in messages:
                self._read(content, q_dir)
            if self._limits.keys() != before.keys():
                self._world.tell(name, "etcs", [content.hex() for content in messages])

    def _read(self, content: bytes, q_dir: int) -> None:
        fields, packets = decode_message(content)
        group_m = along(self._groups[str(fields["NID_LRBG"])].at, self._booked.direction)
        if fields["NID_MESSAGE"] == layouts.AUTHORITY:  # it replaces the mode profile, even by none
            self._limits = {key: each for key, each in self._limits.items() if key[0] != layouts.MODE_PROFILE}
        for packet in (each for each in packets if each["Q_DIR"] in (q_dir, layouts.BOTH)):
            kind = packet["NID_PACKET"]
            if kind == layouts.TSR:
                limit = _area(packet, "TSR", group_m)
                rear_m = 0 if packet["Q_FRONT"] else self._booked.length_m
                self._limits[kind, packet["NID_TSR"]] = limit._replace(end_m=limit.end_m + rear_m)
            elif kind == layouts.TSR_REVOCATION:
                self._limits.pop((layouts.TSR, packet["NID_TSR"]), None)
            elif kind == layouts.MODE_PROFILE:
                self._limits |= {(kind, n): area for n, area in enumerate(_areas(packet, group_m))}
            elif kind == layouts.CROSSING:
                self._read_crossing(packet, group_m)

    def _read_crossing(self, packet: Fields, group_m: float) -> None:
        number = packet["NID_LX"]
        self._limits.pop((layouts.CROSSING, number), None)
        self._stops.pop(number, None)
        if packet["Q_LXSTATUS"]:
            road = self._limits[layouts.CROSSING, number] = _area(packet, "LX", group_m)
            if packet["Q_STOPLX"]:
                self._stops[number] = (road.start_m - _metres(packet, "L_STOPLX"), road.start_m)


def within_reach(limits: Iterable[Limit], here: Point) -> Iterator[Limit]:
    """An order may come too late. Its speed then holds from where the service brake gets the train down to it."""
    for limit in (each for each in limits if here.at_m < each.end_m):
        start_m = max(limit.start_m, here.at_m + braking_m(here.mps) - braking_m(limit.mps))
        yield Limit(start_m, max(limit.end_m, start_m + 1e-3), limit.mps)


def _metres(packet: Fields, key: str) -> float:
    return packet[key] * layouts.METRES[packet["Q_SCALE"]]


def _area(packet: Fields, suffix: str, from_m: float) -> Limit:
    start_m = from_m + _metres(packet, f"D_{suffix}")
    return Limit(start_m, start_m + _metres(packet, f"L_{suffix}"), packet[f"V_{suffix}"] * layouts.KMH / 3.6)


def _areas(packet: Fields, from_m: float) -> Iterator[Limit]:
    for n in range(1 + packet["N_ITER"]):
        yield (area := _area(packet, layouts.repeated("MAMODE", n), from_m))
        from_m = area.start_m
