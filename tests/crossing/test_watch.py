"""The tracking by itself, on an invented site. Steps list what is occupied, a second apart; a capital is silent.

|  a  |  b  |  c  |  d  | r╫ |  e  |  f  |  g  |  h  |      b to g are the warning distances
"""

from itertools import pairwise

import pytest

from pasaj.controller.tracking import TrackWatch
from pasaj.design.site import Site
from pasaj.line.model import Crossing
from pasaj.v1 import crossing_pb2, fault_pb2
from pasaj.v1.track_pb2 import OCCUPANCY_FREE, OCCUPANCY_OCCUPIED
from pasaj.wire.logic import Moment

pytestmark = pytest.mark.clause("C5", "C6", "BAT 78")

NAMES = "abcdrefgh"
RUNS_S = {"b": 40, "c": 20, "d": 2, "r": 0, "e": 3, "f": 21, "g": 41}
THROUGH = "b bc c cd d dr r re e"  # in full order, until the tail has left the road


class Watch(TrackWatch):
    """At rest at 100 s. `branch` adds x, which joins d beside c."""

    def __init__(self, in_station="", branch=False, settled=True, **keys):
        sides = {name: (n > 4) - (n < 4) for n, name in enumerate(NAMES)} | ({"x": -1} if branch else {})
        joints = [*pairwise(NAMES), *[("x", "d")] * branch]
        ahead = {(name, 1): [b for a, b in joints if a == name] for name in sides}
        ahead |= {(name, -1): [a for a, b in joints if b == name] for name in sides}
        runs_s, stretches = RUNS_S | ({"x": 20} if branch else {}), dict.fromkeys("efgh", "east") | {"d": "west"}
        site = Site({"I": "r"}, sides, ahead, runs_s, {"I": set(runs_s)}, {"a": 30, "h": 35}, {*in_station}, stretches)
        super().__init__(Crossing(id="TN", kind="sat", at=3000, width_m=10, **keys), site)
        self.now_s = 0
        if settled:
            self.play("-").wait(99)
            self.occupations = 0

    def play(self, steps, every_s=1):
        for step in steps.split():
            self.now_s += every_s
            heard = (name for name in self.site.sides if name.upper() not in step)
            self.observe({name: OCCUPANCY_OCCUPIED if name in step else OCCUPANCY_FREE for name in heard}, self.now_s)
            self.wait(0)
        return self

    def wait(self, seconds):
        self.now_s += seconds
        self.advance(Moment(self.now_s))
        return self

    def says(self):
        """Its demands and alarms."""
        moment = Moment(self.now_s)
        named = [(crossing_pb2.DemandKind.Name(each.kind), each.part) for each in self.demands(moment)]
        named += [(fault_pb2.FaultKind.Name(each.kind), each.part) for each in self.alarms(moment)]
        return ", ".join(f"{kind.partition('_KIND_')[2].lower()} {part}" for kind, part in named)


LATE, LOST = "broken_order I", "lost_train I"
STORIES = {
    "just outside": ("a", ""),
    "coming": ("a ab b bc", "occupied b, occupied c"),
    "silent": ("C", "section_unknown c"),
    "heard again": ("C -", LATE),
    "silent just outside": (f"A {THROUGH}", ""),
    "gone through": (THROUGH, ""),
    "gone through downwards": ("g gf f fe e er r rd d", ""),
    "gone away": (f"{THROUGH} ef f fg g gh h -", ""),
    "vanished after the road": (f"{THROUGH} -", ""),
    "and then another in order": (f"{THROUGH} - {THROUGH}", ""),
    "a long train": ("b bc bcd bcdr bcdre bcdref cdref dref ref ef", ""),
    "whose tail leaves two at once": ("b bc bcd bcdr bcdre dre e", ""),
    "whose tail vanishes behind a gap": ("b bc bcd bcdr bcdre bdre dre", "occupied d, occupied e, occupied r, " + LATE),
    "a second one follows": ("b bc c cd d dr bdr br bre be", "occupied b"),
    "and vanishes": ("d cd cdr cr r", "occupied r, " + LOST),
    "one of two sections that dropped together vanishes": ("cd cdr cr r", "occupied r, " + LATE),
    "came from nowhere": ("c cd d dr r re e", LATE),
    "came from nowhere beside the road": ("d dr r re e", LATE),
    "appeared on the road": ("r -", LATE),
    "appeared on the road and left": ("r re e", "occupied e, " + LATE),
    "and vanished": ("r re e -", LATE),
    "two met on the road": ("b bc c cd d dg dgf df dfe de dre re", "occupied e, occupied r, " + LATE),
    "backed off the road": ("b bc c cd d dr d", "occupied d, " + LATE),
    "backed and vanished": ("b bc c cd d dr d -", LATE),
    "backed out": ("b ab a", LOST),
    "vanished": ("b bc c -", LOST),
    "vanished behind an earlier train": ("b bc c bc c", "occupied c, " + LOST),
    "vanished before a silent section": ("b bC C", "section_unknown c, " + LATE),
    "showed again": ("b bc c - c", "occupied c, " + LATE),
    "showed again farther on": ("b - d", "occupied d, " + LATE),
    "showed again on the road": ("b - r", "occupied r, " + LATE),
    "another came behind the lost one": ("b bc c - b", "occupied b, " + LOST),
    "the one ahead moved on": ("b bc c bc c cd", "occupied c, occupied d, " + LOST),
    "jumped a joint": ("b c", "occupied c, " + LOST),
    "jumped onto the road": ("b bc c cd d r re e", "occupied e, " + LATE),
    "jumped off the road": ("b bc c cd d dr r e", "occupied e, " + LATE),
    "a departure jumped a joint": (f"{THROUGH} f", "occupied f"),
    "one from the other side may hide in it": ("b bc c cd d dr r rg rgf rf ref ef e", "occupied e, " + LATE),
    "but not from farther away": (f"{THROUGH} eg e", LOST),
    "a departure's middle vanished": (f"{THROUGH} ef efg eg", "occupied e, occupied g"),
    "and then the rest": (f"{THROUGH} ef efg eg -", LATE),
    "a departure fell silent": (f"{THROUGH} E", "section_unknown e"),
    "and was heard again": (f"{THROUGH} E e", "occupied e"),
    "a departure entered a silent section": (f"{THROUGH} eF ef", "occupied e, occupied f"),
    "a departure met a train": (f"{THROUGH} eg efg fg", "occupied g"),
    "a train close behind a departure": (f"{THROUGH} eb ebc ec ecd ed edr er erf", "occupied r"),
    "a departure backed over the road": (f"{THROUGH} er r rd d", ""),
}


@pytest.mark.parametrize("name", STORIES)
def test_what_a_run_of_occupations_demands(name):
    steps, says = STORIES[name]
    assert Watch().play(steps).says() == says


@pytest.mark.clause("C8")
def test_it_starts_with_nothing_known_and_out_of_order():
    watch = Watch(settled=False)
    assert watch.says() == ", ".join(f"section_unknown {name}" for name in sorted(RUNS_S))
    assert [watch.play("-").wait(8.9).says(), watch.wait(0.2).says(), watch.occupations] == [LATE, "", 0]
    assert not watch.train_near(0)


@pytest.mark.parametrize(("hold_s", "holds_s"), [(None, 9), (60, 60), (8, 9)])
def test_a_lost_train_holds_the_warning_and_is_then_an_alarm_for_10_minutes(hold_s, holds_s):
    watch = Watch(lost_train_hold_s=hold_s).play("b -").wait(holds_s - 0.5)
    assert (watch.says(), watch.holds_lost_train, watch.least_run_s()) == (LOST, True, 0)
    assert (watch.expects("I", 1), watch.expects("I", -1), watch.train_near(watch.now_s)) == (True, False, True)
    assert (watch.wait(600).says(), watch.train_near(watch.now_s)) == ("train_lost I", True)
    assert (watch.wait(0.5).says(), watch.train_near(watch.now_s)) == ("", False)


@pytest.mark.parametrize(("steps", "alarm"), [("bc b", False), ("bc cg g", True), ("bc cr r", False)])
def test_only_a_train_on_its_side_or_on_the_road_can_be_the_lost_one(steps, alarm):
    assert ("train_lost" in Watch().play(f"b {steps}").wait(9).says()) == alarm


def test_a_train_on_the_road_ends_the_alarm_and_a_restart_holds_for_both_ways():
    assert Watch().play("b -").wait(9).play("r").says() == "occupied r"
    watch = Watch().play("b -")
    watch.resume_lost_train(200)
    assert (watch.expects("I", -1), watch.wait(9).says(), watch.wait(97.5).says()) == (True, LOST, LOST)
    assert watch.wait(0.5).says() == "train_lost I"


@pytest.mark.clause("C7")
def test_delays_can_be_dropped():
    watch = Watch().play("b -")
    watch.drop_delays()
    assert watch.says() == ""


def test_order_stays_broken_until_the_delay_has_run_out():
    assert Watch().play("C -").play(THROUGH, 0.5).says() == LATE
    assert Watch().play("C -").wait(9).play(THROUGH).says() == ""


@pytest.mark.parametrize(("steps", "says"), [("b bc c bc b", LATE), ("b bc c -", LOST), ("b bc b", LOST)])
def test_in_a_station_a_train_may_shunt_back(steps, says):
    assert Watch(in_station="c").play(steps).says().endswith(says)


def test_a_train_from_either_branch_is_in_order():
    assert Watch(branch=True).play("x xd d dr r re e").says() == ""


def test_a_departure_that_stays_becomes_an_approach_until_it_has_left():
    watch = Watch().play(f"{THROUGH} ef f").wait(597.5)
    assert (watch.says(), watch.occupations) == ("", 6)
    assert (watch.wait(0.5).says(), watch.occupations) == ("occupied f, departure_overdue I", 7)
    assert watch.play("fg").says() == "occupied f, occupied g, departure_overdue I"
    assert watch.play("g gh h").says() == LATE
    assert Watch().play(f"{THROUGH} ef f fg g gh h").wait(600).says() == ""


@pytest.mark.parametrize(
    ("steps", "stretch", "says"),
    [
        (THROUGH, "east", "occupied e, departure_overdue I"),
        (THROUGH, "west", ""),
        ("b bc c cd d dr dre", "east", "occupied d, occupied e, occupied r"),
    ],
)
def test_a_block_that_turns_concerns_only_the_departures_on_it(steps, stretch, says):
    watch = Watch().play(steps)
    watch.block_turned(stretch)
    assert watch.says() == says


@pytest.mark.clause("C7")
@pytest.mark.parametrize(
    ("steps", "count"),
    [("a A h", 0), ("b b", 1), ("b bc c", 2), ("B B", 1), ("b B", 2), (f"{THROUGH} ef efg eg", 8), ("B b", 2)],
)
def test_each_new_occupation_of_a_warning_distance_is_counted(steps, count):
    assert Watch().play(steps).occupations == count


@pytest.mark.clause("BAT 24")
@pytest.mark.parametrize(("heading", "way"), [(1, NAMES), (-1, NAMES[::-1])])
def test_where_a_train_is_at_each_step(heading, way):
    watch, seen = Watch(), []
    for behind, here in pairwise(way):
        watch.play(f"{behind}{here} {here}")
        seen.append(
            [ask("I", to) for to in (heading, -heading) for ask in (watch.expects, watch.passing, watch.leaving)]
        )
    expects, passing, leaving, *against = ("".join(str(int(each)) for each in row) for row in zip(*seen, strict=True))
    assert (expects, passing, leaving) == ("11110000", "00111110", "00001110")
    assert against == ["00010000", "00000000", "00000000"]


@pytest.mark.clause("BAT 25")
@pytest.mark.parametrize(
    ("steps", "leaving"),
    [("r re", True), ("r re ref f", True), ("f fr fre", False), ("e er r re", False), ("r re e eg efg g", False)],
)
def test_a_train_leaves_from_the_road_even_out_of_order_unless_it_may_be_another(steps, leaving):
    assert Watch().play(steps).leaving("I", 1) == leaving


@pytest.mark.clause("BAT 77", "C3")
@pytest.mark.parametrize(
    ("steps", "run_s", "waits_s", "near", "on_road"),
    [
        ("-", None, (0, 0), False, False),
        ("a", None, (30, 30), True, False),
        ("aH", None, (30, 35), True, False),
        ("bf", 21, (0, 0), True, False),
        ("r", 0, (0, 0), True, True),
        ("R", 0, (0, 0), True, False),
        (f"{THROUGH} ef f fg g gh", None, (0, 0), True, False),
    ],
)
def test_how_soon_a_train_can_come(steps, run_s, waits_s, near, on_road):
    watch = Watch().play(steps)
    assert (watch.least_run_s(), (watch.next_train_s(False), watch.next_train_s(True))) == (run_s, waits_s)
    assert (watch.train_near(watch.now_s), watch.wheels_on_road) == (near, on_road)
    assert watch.occupied_roads == ({"r"} if run_s == 0 else set())
