"""Seeded commands, trains, faults and restarts on the example stations. PASAJ_SEEDS=0:300 runs more than the suite."""

import os
import random

import pytest

from operation.shift import Shift, calling, example, manual
from pasaj.line.scenario import FAULTS, Names
from support.lines import command, event, fault, occupy, outage, release, repair, train, vacate
from support.run import plan_of

SEEDS = range(*map(int, os.environ.get("PASAJ_SEEDS", "0:6").split(":")))
CHAOS_S, LIMIT_S = 600, 5000
SERVICES = ("concentrator", "controller", "interlocking", "supervision")
TOO_CLOSE_S = 50  # a train this near when the power fails may be past the place from which it could stop


def spell(dice):
    start_s = round(dice.uniform(0, CHAOS_S - 1), 2)
    return start_s, min(CHAOS_S, start_s + dice.choice([0.003, 0.4, 2, 7, 25, 120, 400]))


def some_trouble(dice, names, unseen):
    """With `unseen`, track circuits also miss trains, and show wheels that belong to none."""
    start_s, end_s = spell(dice)
    usual = [name for name, kind in FAULTS.items() if names.ids[kind] and name != "lost_shunt"]
    name = dice.choice(usual + ["point_stuck", "point_detection"] * 3 + ["lost_shunt"] * 10 * unseen)
    target, latch = dice.choice(names.ids[FAULTS[name]]), dice.choice(["BIB", "BAF"])
    crossing, section = dice.choice(names.ids["crossing"]), dice.choice(names.ids["section"])
    return dice.choice(
        [
            *[[fault(name, start_s, target), repair(name, end_s, target)]] * 4,
            *[[occupy(section, start_s), vacate(section, end_s)]] * 3 * unseen,
            outage(dice.choice(SERVICES), start_s, end_s),
            [event(start_s, start=dice.choice(SERVICES))],
            [command(latch, start_s, crossing), release(latch, end_s, crossing)],
            [command("BDB", start_s, crossing)],
        ]
    )


def some_commands(dice, plan):
    start_s, end_s = spell(dice)
    route = dice.choice([each for each in plan.routes.values() for _ in range(1 if each.shunting else 3)])
    overlap = dice.choice([None, *filter(None, route.overlaps)])
    setting = event(start_s, route=route.id, overlap=overlap)
    cancel, force = event(end_s, cancel=route.id), event(end_s, force_release=route.id)
    point = event(start_s, **{dice.choice(["normal", "reverse"]): dice.choice(plan.line.points).id})
    by_hand = [command("BIB", max(0, start_s - 5), plan.line.crossings[0].id)] * route.shunting
    return dice.choice([[setting], [*by_hand, setting, cancel], [setting, cancel], [cancel], [force], [point], [point]])


def some_train(dice, line, number, may_be_manual):
    track, (station,) = dice.choice(line.tracks), line.stations
    direction = dice.choice(["up", "down", *[track.direction] * 4 * (len(line.tracks) - 1)])
    speed_kmh, length_m = dice.choice([60, 160, 160]), dice.choice([15, 200, 700])
    made = train(f"T{number}", track.id, direction, round(dice.uniform(0, 300), 2), speed_kmh, length_m)
    if dice.random() < 0.5:
        booked = dice.choice([None, track.id, station.tracks[0].id])
        made = calling(made, station.id, track=booked, dwell_s=dice.choice([0, 30, 120]), until=dice.choice([0, 500]))
    return manual(made) if may_be_manual and dice.random() < 0.4 else made


def heal(played, line):
    """BIB ends a BDB, and lights the reds, which clears a repaired LED's finding."""
    for verb, button in (("release", "BAF"), ("command", "BIB"), ("release", "BIB")):
        for crossing in line.crossings:
            played.order(verb, button, crossing.id)
        played.until(played.now_s + 3)


def clear_up(played):
    """Force-releases each route that has been lying about, until no train and no route is left."""
    while (played.trains_left() or played.routes_set()) and played.now_s < LIMIT_S:
        moved_s = max((at_s for at_s, _, key, _ in played.lines if key == "wheels"), default=0)
        if not played.trains_left() or played.now_s - moved_s > 150:
            for route in played.routes_set():
                if not played.trains_left() or played.now_s - played.changes(route, "route")[-1][0] > 150:
                    played.order("force_release", route)
        played.until(played.now_s + 20)
    assert (played.trains_left(), played.routes_set()) == ([], {})


def chaos(seed):
    """Every third pair of seeds has no route commands, and all its trains must get through by themselves."""
    dice = random.Random(seed)
    line = example(("station", "double-track-station")[seed % 2])
    commanded, unseen = [(True, False), (True, True), (False, False)][seed // 2 % 3]
    plan = plan_of(line)
    names = Names(plan.line)
    trains = [some_train(dice, plan.line, number, commanded) for number in range(dice.randint(2, 4))]
    events = [each for _ in range(dice.randint(1, 10)) for each in some_trouble(dice, names, unseen)]
    events += [each for _ in range(dice.randint(20, 80) * commanded) for each in some_commands(dice, plan)]
    return plan.line, Shift(line, *trains, *events), trains + events, commanded, unseen


@pytest.mark.clause("R1", "OV 2", "OV 4", "BAT 1")
@pytest.mark.parametrize("seed", SEEDS)
def test_no_rule_is_broken_and_the_station_recovers(seed):
    line, played, entries, commanded, unseen = chaos(seed)
    heal(played.until(CHAOS_S + 5), line)
    if commanded:  # random routes can bring trains face to face
        played.take_trains_away()
    clear_up(played)

    healed_s = played.now_s
    ends = {"up": line.tracks[0], "down": line.tracks[-1]}
    for way, track in ends.items():
        played.book(train(way, track.id, way))
    while played.trains_left() and played.now_s < healed_s + 1500:
        played.until(played.now_s + 20)
    for way, track in ends.items():
        assert list(played.way_of(way))[-1] == track.sections[-1 if way == "up" else 0].id

    def forced(breach):
        """At a road, by a loss of power or of a shunt. That breaks BAT 1 whatever the services do."""
        at_s, words = float(breach.split()[1]), breach.split()
        outages = (each for each in entries if each.get("fault") == "power" and each["target"] in words)
        hidden = unseen and any(at_s >= t and key == "lost_shunt" and value for t, _, key, value in played.lines)
        powerless = any(0 <= at_s - each["at"] + 0.1 <= TOO_CLOSE_S for each in outages)
        return "reached" in words and at_s < healed_s and (hidden or powerless)

    assert [breach for breach in played.breaches if not forced(breach)] == []
