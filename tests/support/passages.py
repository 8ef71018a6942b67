"""An invented line on which every phase of a passage is always under way, each at another crossing.

0     1000    2280  2320    3600    4600    5600
|  S1  |   S2  | S3╫ |   S4  |   S5  |   S6  |      and so on, once for each crossing
       X>                    Z>
      <W                    <Y

The wheels are scripted. They obey no signal, so a fault neither delays them nor spares the road a train.
"""

from support.lines import event, line, scenario, track

CROSSINGS = [f"TN{number}" for number in range(14)]
_LENGTH_M, _JOINTS = 5600, [0, 1000, 2280, 2320, 3600, 4600]
_STAGGER_S = 5
PERIOD_S = _STAGGER_S * len(CROSSINGS)
# In seconds from the start of a passage:
AT_SIGNAL_S, AT_ROAD_S, PAST_ROAD_S, GONE_S = 26, 29, 35, 43
_WHEELS = {1: (0, 27), 2: (AT_SIGNAL_S, 31), 3: (AT_ROAD_S, PAST_ROAD_S), 4: (30, 41), 5: (40, GONE_S)}

# A phase: when it is due, and what the field must show. It ends 3 s before the wheels themselves would cause what a
# fault must.
_PROCEED = {"signal": "proceed", "fault signal": False}
PHASES = {
    "open": (GONE_S, PERIOD_S - 3, {"white": True, "booms": "up", **_PROCEED}),
    "warning": (0, AT_SIGNAL_S - 3, {"red": True, "booms": "up", **_PROCEED}),
    "lowering": (0, AT_SIGNAL_S - 3, {"booms": "lowering", **_PROCEED}),
    "closed": (0, AT_SIGNAL_S - 3, {"booms": "down", **_PROCEED}),
    "on the road": (AT_ROAD_S, PAST_ROAD_S, {"booms": "down", "fault signal": False}),
    "raising": (PAST_ROAD_S, PERIOD_S - 3, {"booms": "raising", "fault signal": False}),
}


def passages_line():
    starts = {name: number * _LENGTH_M for number, name in enumerate(CROSSINGS)}
    joints = [start + joint for start in starts.values() for joint in _JOINTS] + [len(starts) * _LENGTH_M]
    up, down = (
        {f"{letter}-{name}": start + at for name, start in starts.items() for letter, at in places.items()}
        for places in ({"X": 1000, "Z": 3600}, {"W": 1000, "Y": 3600})
    )
    booms = {"kind": "bat2", "width_m": 10, "lowering_delay_s": 8, "boom_travel_s": 8, "taas_s": 20}
    crossings = [{"id": name, "at": start + 2300, **booms} for name, start in starts.items()]
    return line([track("I", joints, "S", up, down)], crossings, 144)


def passages(duration_s):
    events = [
        event(start_s + after_s, **{verb: f"S{number * len(_JOINTS) + section}"})
        for number in range(len(CROSSINGS))
        for start_s in range(number * _STAGGER_S, duration_s - PERIOD_S, PERIOD_S)
        for section, times_s in _WHEELS.items()
        for verb, after_s in zip(("occupy", "vacate"), times_s, strict=True)
    ]
    return scenario(duration_s, *events)


def into_passage_s(crossing, at_s):
    """How far its latest passage has got at that time of the scenario. Before the first, it is as between two."""
    since_s = at_s - CROSSINGS.index(crossing) * _STAGGER_S
    return since_s % PERIOD_S if since_s >= 0 else max(GONE_S, since_s + PERIOD_S)


def part_of(name, key, value):
    """A line of the trace as crossing, part and state, or None if it is of no concern."""
    if name.startswith("X-") and key == "aspect":
        return name[2:], "signal", "stop" if value == "stop" else "proceed"
    if name.endswith(".I.up") and key == "lit":
        return name.removesuffix(".I.up"), "fault signal", value
    return (name, key.removeprefix("entry_"), value) if key in ("red", "white", "entry_booms") else None


def phases(shown, at_s):
    """Those that some crossing is in."""
    return {
        phase
        for phase, (first_s, last_s, looks) in PHASES.items()
        for crossing in CROSSINGS
        if first_s <= into_passage_s(crossing, at_s) < last_s and looks.items() <= shown[crossing].items()
    }
