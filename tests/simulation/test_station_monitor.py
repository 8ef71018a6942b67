"""Each rule of the station monitor catches a bug planted for it, and lets the same run pass without the bug."""

from dataclasses import replace

import pytest

from operation.shift import Shift, calling, example, manual
from pasaj.design import routes as design
from pasaj.design.conflicts import Claim
from pasaj.design.flank import Flank
from pasaj.interlocking import aspects
from pasaj.interlocking.block import Block
from pasaj.interlocking.conditions import Conditions
from pasaj.interlocking.detection import Detection
from pasaj.interlocking.lineside import Lineside
from pasaj.interlocking.lock import Lock
from pasaj.interlocking.routes import Routes
from pasaj.line import cfr
from pasaj.line.model import Line
from pasaj.simulation.station.monitor import StationMonitor
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.v1 import track_pb2
from pasaj.wire.commands import accepted
from support.lines import event, fault, occupy, train, wheels
from support.stations import changed, station


def nothing(*_):
    return ()


def blind_to(section):
    real, free = Detection._change, track_pb2.Section(occupancy=track_pb2.OCCUPANCY_FREE)
    return Detection, "_change", lambda self, name, report: real(self, name, free if name == section else report)


def designed(**wrong):
    """Every route is derived with these mistakes."""
    real = design.RouteFinder._route
    return design.RouteFinder, "_route", lambda *arguments: replace(real(*arguments), **wrong)


def throws_anything(self, command, now_s):
    self._conditions.lineside.move({command.point.id: "reverse"}, now_s)
    return accepted(command)


def reports(**wrong):
    real = Lock.state

    def state(self):
        said = real(self)
        for key, value in wrong.items():
            getattr(said, key)[:] = value
        return said

    return Lock, "state", state


def lights(signal):
    real = aspects.Aspects.payload

    def payload(self, **other_fields):
        said = pb.Aspects.FromString(real(self, **other_fields))
        next(each for each in said.signals if each.id == signal).aspect = pb.ASPECT_SHUNT
        return said

    return aspects.Aspects, "payload", payload


def route(name, at=1, **keys):
    return event(at, route=name, **keys)


def near():
    """ST, on whose line an up train at 72 km/h reaches X at 100 s and a down one Y at 120 s."""
    line = station()
    (track,) = line["tracks"]
    track["sections"] = [each for each in track["sections"] if 8000 <= each["from"] < 14_000]
    track["signals"] = [each for each in track["signals"] if 8000 < each["at"] < 14_000]
    return line


def fast():
    """An up train reaches X at 45 s, and cannot stop before point 1."""
    return near() | {"speed_kmh": 160}


def road_in_overlap():
    line = station(11_290)
    return changed(line, "points", "2", tip=11_260)


def double():
    return example("double-track-station")


UP, DOWN = manual(train("R1", "II", at=0)), manual(train("R2", "II", "down", at=0))
PLANTED = {
    "routes X-XII and Y-YII both held section IIC": (
        [(Claim, "clashes_with", nothing)],
        (near, 9, route("X-XII"), route("Y-YII", 2)),
    ),
    "point 1 moved under the wheels in section 1SI": (
        [blind_to("1SI")],
        (near, 9, occupy("1SI", 1), event(5, reverse="1")),
    ),
    "point 1 moved while route X-XII locked it": (
        [(Routes, "_move_point", throws_anything)],
        (near, 9, route("X-XII"), event(5, reverse="1")),
    ),
    "point 2 moved while route X-XII locked it": (  # in the overlap
        [(Routes, "_move_point", throws_anything)],
        (near, 9, route("X-XII"), event(5, reverse="2")),
    ),
    "point 3 moved while route X-XI locked it": (  # on the flank
        [(Routes, "_move_point", throws_anything)],
        (double, 9, route("X-XI"), event(5, reverse="3")),
    ),
    "train R1 ran over the normal leg of point 1, which was moving": (
        [(Routes, "_lock_fully", nothing)],
        (fast, 60, UP, route("X-XII"), route("XII-Y"), event(44, cancel="X-XII"), event(50, reverse="1")),
    ),
    "trains R1 and R3 were both in section IIC": (
        [blind_to("IIC"), (Claim, "clashes_with", nothing), (Lock, "done", lambda self, *_: self.entered)],
        (near, 260, UP, manual(train("R3", "II", at=1)), route("X-XII"), route("X-XII", 180)),
    ),
    "X showed caution with section IIC of its way occupied": (
        [blind_to("IIC")],
        (near, 9, route("X-XII"), occupy("IIC", 3)),
    ),
    "XII showed clear with section S12500 of its way occupied": (
        [designed(line_sections=())],
        (near, 9, route("XII-Y"), occupy("S12500", 3)),
    ),
    "section IIC not locked for it": ([reports(sections=["XA", "1SI"])], (near, 9, route("X-XII"))),
    "point 1 not proved normal": (
        [(Lineside, "unproved", nothing)],
        (near, 9, route("X-XII"), fault("point_detection", 3, "1")),
    ),
    "section 2SI of its overlap occupied": ([blind_to("2SI")], (near, 9, route("X-XII"), occupy("2SI", 3))),
    "section 2SI of its overlap not locked": ([reports(overlap_sections=[])], (near, 9, route("X-XII"))),
    "point 2 not proved normal": (  # the overlap is too short
        [(cfr, "overlap_m", lambda kmh: 30)],
        (near, 12, event(0, reverse="2"), route("X-XII", 6)),
    ),
    "no overlap, and no limit of 20 km/h": ([(cfr, "NO_OVERLAP_KMH", 30)], (near, 9, route("X-XII", overlap="D0"))),
    "section 023 of its flank occupied": ([blind_to("023")], (double, 12, route("X-XII"), occupy("023", 7))),
    "Y1 on its flank not at stop": ([designed(flank=Flank()), lights("Y1")], (near, 9, route("X-XII"))),
    "more than the 36 km/h that its way allows": ([designed(speed_kmh=40)], (near, 12, route("X-X1"))),
    "X showed clear with XII at stop": (
        [(aspects, "_announce", lambda aspect, ahead: setattr(aspect, "aspect", pb.ASPECT_CLEAR))],
        (near, 9, route("X-XII")),
    ),
    "train R2 coming the other way": (
        [(Block, "free", True)],
        (near, 15, DOWN, route("XII-Y", 5)),
    ),
    "D13100 cleared the other way": (
        [(Block, "set_for", lambda *_: True), (Block, "work", nothing)],
        (lambda: changed(near(), "tracks", "II", direction="down"), 9, route("XII-Y")),
    ),
    "X showed caution with TN not closed": (
        [(Conditions, "_against_roads", nothing)],
        (road_in_overlap, 9, route("X-XII")),
    ),
    "YII showed shunt with TN20 not closed": (
        [(Conditions, "_roads", nothing)],
        (lambda: example("station"), 9, route("YII-X/shunt")),
    ),
}


@pytest.mark.clause("R1", "OV 2", "OV 4", "BAT 11")
@pytest.mark.parametrize("words", PLANTED)
def test_a_planted_bug_is_caught(monkeypatch, words):
    bugs, (line, duration_s, *entries) = PLANTED[words]
    assert Shift(line(), *entries).until(duration_s).breaches == []
    for bug in bugs:
        monkeypatch.setattr(*bug)
    breaches = Shift(line(), *entries).until(duration_s).breaches
    assert any(words in breach for breach in breaches), breaches


def seen_in_the_field(*lines):
    """As the live field's trace is, with no routes and no reported states."""
    breaches = []
    monitor = StationMonitor(Line.model_validate(near()), breaches.append)
    start = [(0, signal["id"], "aspect", "stop") for signal in near()["tracks"][0]["signals"]]
    start += [(0, "X1", "aspect", "stop"), (0, "Y1", "aspect", "stop")]
    start += [(0, point, key, value) for point in "12" for key, value in (("lie", "normal"), ("detected", True))]
    for each in (*start, *lines):
        monitor.see(*each)
    monitor.reach(100)
    return breaches


@pytest.mark.clause("BAT 26")
@pytest.mark.parametrize(
    ("occupied_s", "stop_s", "breaches"),
    [(20, 23, []), (20, 23.1, ["at 23.0 s"]), (8, 11, []), (5, 10.1, ["at 10.0 s"])],
)
def test_a_signal_has_3_s_to_react_but_none_to_clear_against_an_old_obstacle(occupied_s, stop_s, breaches):
    lines = (10, "X", "aspect", "caution"), (occupied_s, "IIC", "wheels", [None]), (stop_s, "X", "aspect", "stop")
    assert [each[:9] for each in seen_in_the_field(*sorted(lines))] == breaches


@pytest.mark.clause("TC 3.2.3")
@pytest.mark.parametrize(("moves_s", "lost_shunt", "breaches"), [(12, False, 0), (12.1, False, 1), (30, True, 0)])
def test_a_point_may_move_only_under_wheels_that_could_not_be_known(moves_s, lost_shunt, breaches):
    lines = (1, "1SI", "lost_shunt", lost_shunt), (10, "1SI", "wheels", ["R1"]), (moves_s, "1", "lie", "moving")
    assert len(seen_in_the_field(*lines)) == breaches


def test_a_lost_shunt_that_lets_two_trains_meet_is_no_breach():
    first = calling(train("R1", "II", at=0), "ST", dwell_s=900)
    entries = first, manual(train("R3", "II", at=1)), fault("lost_shunt", 200, "IIC"), route("X-XII", 340)
    played = Shift(near(), *entries).until(420)
    assert (played.at("IIC", "wheels", 420), played.breaches) == (["R1", "R3"], [])


def test_scripted_wheels_that_release_a_route_in_front_of_a_train_are_no_breach():
    phantom = wheels("+XA +1SI -XA +IIC -1SI +2SI -IIC -2SI", at=35, every_s=2.5)
    entries = UP, route("X-XII"), route("XII-Y"), *phantom, event(54, reverse="1")
    played = Shift(fast(), *entries).until(60)
    ((at_s, _),) = played.changes("R1", "at_point")
    assert (played.at("1", "lie", at_s), played.breaches) == ("moving", [])
