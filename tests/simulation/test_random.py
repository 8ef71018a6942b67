"""Seeded chaos, then healing. PASAJ_SEEDS=0:300 runs more seeds than the suite does."""

import os
import random

import pytest

from pasaj.line.scenario import FAULTS, Names
from support import lines
from support.lines import command, event, fault, outage, panel, release, repair, train
from support.run import Run, plan_of

SEEDS = range(*map(int, os.environ.get("PASAJ_SEEDS", "0:5").split(":")))
CHAOS_S, HEALED_S, LIMIT_S = 400, 410, 4000
SERVICES = ("concentrator", "controller", "interlocking", "supervision")
TOPICS = ("receivers", "proofs", "lineside", "sections", "orders", "status", "outputs", "aspects")
TOO_CLOSE_S = 50  # a train this near when the power fails may be past the place from which it could stop


def some_line(seed, dice):
    kind = dice.choice(["sat", "bat2", "bat4"])
    keys = {"lamps": dice.choice(["led", "filament"]), "opening_wait_s": 90, "pre_signals": 1}
    keys |= dice.choice([{}, {"lost_train_hold_s": 60}, {"lowering_delay_s": 8, "boom_travel_s": 12}])
    makers = (lines.single, lines.double, lines.served, lines.triple, lambda kind, **keys: lines.cluster())
    line = makers[seed % len(makers)](kind, **keys)
    if dice.random() < 0.4:
        ids = [section["id"] for track in line["tracks"] for section in track["sections"]]
        line = lines.split(line, a=" ".join(dice.sample(ids, 3)), b=" ".join(dice.sample(ids, 2)))
    return line


def some_trouble(dice, names):
    start_s = round(dice.uniform(0, CHAOS_S - 1), 2)
    end_s = min(CHAOS_S, start_s + dice.choice([0.003, 0.4, 2, 7, 25, 120, 400]))
    crossing = dice.choice(names.ids["crossing"])
    name = dice.choice([name for name, kind in FAULTS.items() if names.ids[kind] and name != "lost_shunt"])
    target, latch = dice.choice(names.ids[FAULTS[name]]), dice.choice(["BIB", "BAF"])
    return dice.choice(
        [
            *[[fault(name, start_s, target), repair(name, end_s, target)]] * 3,
            outage(dice.choice(SERVICES), start_s, end_s),
            [command(latch, start_s, crossing), release(latch, end_s, crossing)],
            [command(dice.choice(["BDB", "BIS"]), start_s, crossing)],
            [panel(dice.choice(["key", "open", "close"]), start_s, crossing), panel("off", end_s, crossing)],
        ]
    )


def some_train(dice, names, number):
    track, direction = dice.choice(names.ids["track"]), dice.choice(["up", "up", "down"])
    speed_kmh, length_m = dice.choice([60, 160, 160]), dice.choice([15, 200, 700])
    return train(f"T{number}", track, direction, round(dice.uniform(0, 250), 2), speed_kmh, length_m)


def healing(crossing):
    """BIB ends a BDB that holds a train at its signal, and lights the reds, which clears a repaired LED's finding."""
    return [
        release("BAF", HEALED_S, crossing),
        command("BIB", HEALED_S + 1, crossing),
        release("BIB", HEALED_S + 3, crossing),
    ]


def unrecovered(played, trains, crossings):
    first, last = {}, {}
    for _, name, key, value in played.lines:
        if key not in ("at_road", "past_road", "command", "aspect"):
            first.setdefault((name, key), value)
            last[name, key] = value
    late = [each["id"] for each in trains if len(played.changes(each["id"], "past_road")) != len(crossings)]
    held = [signal.id for signal in played.heard("aspects").signals if signal.held_by]
    return [*late, *held, *(state for state in first if first[state] != last[state])]


def check_road(played, crossing, outages_s):
    """What must hold at every instant, whatever has failed."""
    keys = ("white", "red", "entry_booms", "exit_booms")
    for at_s in {at_s for key in keys for at_s, _ in played.changes(crossing.id, key)}:
        if played.at(crossing.id, "white", at_s):
            assert not played.at(crossing.id, "red", at_s), at_s
            assert all(played.at(crossing.id, f"{pair}_booms", at_s) == "up" for pair in crossing.booms), at_s
    for at_s in played.times(crossing.id, "exit_booms", "lowering"):
        if not any(lost_s <= at_s + 1e-6 for lost_s in outages_s):
            assert played.at(crossing.id, "entry_booms", at_s) == "down", at_s


@pytest.mark.clause("BAT 1", "BAT 58", "C3", "C7", "C8")
@pytest.mark.parametrize("seed", SEEDS)
def test_no_train_meets_an_open_road_and_everything_recovers(seed):
    dice = random.Random(seed)
    line = some_line(seed, dice)
    parsed = plan_of(line).line
    names = Names(parsed)
    trains = [some_train(dice, names, number) for number in range(dice.randint(2, 3))]
    events = [each for _ in range(dice.randint(3, 14)) for each in some_trouble(dice, names)]
    events += [event(CHAOS_S + 1, start=service) for service in SERVICES if dice.random() < 0.2]
    played = Run(line, *trains, *events, *(each for name in names.ids["crossing"] for each in healing(name)))
    for at_s in sorted(dice.uniform(0, CHAOS_S) for _ in range(dice.randint(0, 4))):
        played.until(at_s).cut = set(dice.sample(TOPICS, dice.randint(0, 1)))
    played.until(CHAOS_S).cut = set()

    played.until(HEALED_S + 10)
    while (left := unrecovered(played, trains, parsed.crossings)) and played.now_s < LIMIT_S:
        played.until(played.now_s + 20)
    assert left == []

    outages_s = {name: [] for name in names.ids["crossing"]}
    for each in events:
        if each.get("fault") == "power":
            outages_s[each["target"]].append(each["at"])
    for breach in played.breaches:
        _, at_s, _, _, _, _, crossing, *_ = breach.split()
        assert any(0 <= float(at_s) - lost_s + 0.1 <= TOO_CLOSE_S for lost_s in outages_s[crossing]), breach
    for crossing in parsed.crossings:
        check_road(played, crossing, outages_s[crossing.id])
