"""Invented lines, trains and events for tests, as the plain values of their files."""

from itertools import pairwise


def track(id, joints, prefix, up=(), down=(), direction="up"):
    """Sections PREFIX1, PREFIX2... between the joints. Signals are `{id: position}` for each way."""
    sections = [{"id": f"{prefix}{n}", "from": a, "to": b} for n, (a, b) in enumerate(pairwise(joints), 1)]
    ways = (("up", dict(up)), ("down", dict(down)))
    signals = [{"id": name, "at": at, "facing": facing} for facing, places in ways for name, at in places.items()]
    return {"id": id, "direction": direction, "sections": sections, "signals": signals}


def line(tracks, crossings, speed_kmh, **keys):
    return {"format": 1, "name": "Test", "speed_kmh": speed_kmh, "tracks": tracks, "crossings": crossings, **keys}


def single(kind="bat2", **crossing):
    """No block signals, 72 km/h (20 m/s). The road's edges are at 2995 and 3005. S2 and S6 trigger; bat4: S1 and S7.

    0     1100    2000     2980  3020    4000    4900    6000
    |  S1  |   S2  |   S3   | S4╫ |   S5  |   S6  |   S7  |
    """
    tracks = [track("I", [0, 1100, 2000, 2980, 3020, 4000, 4900, 6000], "S")]
    return line(tracks, [{"id": "TN", "kind": kind, "at": 3000, "width_m": 10, **crossing}], 72, block="none")


def double(kind="bat4", **crossing):
    """Automatic block, 108 km/h (30 m/s). The road's edges are at 4995 and 5005. A2 and A6 trigger.

    0     1800    3500     4980  5020    6500    8200   10000
    |  A1  |   A2  |   A3   | A4╫ |   A5  |   A6  |   A7  |   track I, up
           X11>    X12>                   X13>    X14>
          <Y14    <Y13                   <Y12    <Y11
    Track II, down, is the same with B1... and X21..., Y21...
    """
    joints, places = [0, 1800, 3500, 4980, 5020, 6500, 8200, 10000], [1800, 3500, 6500, 8200]
    tracks = [
        track(
            name,
            joints,
            prefix,
            up={f"X{number}{n}": at for n, at in enumerate(places, 1)},
            down={f"Y{number}{n}": at for n, at in enumerate(reversed(places), 1)},
            direction=direction,
        )
        for number, name, prefix, direction in ((1, "I", "A", "up"), (2, "II", "B", "down"))
    ]
    return line(tracks, [{"id": "TN", "kind": kind, "at": 5000, "width_m": 10, **crossing}], 108)


def train(id="R1", track="I", direction="up", at=5, speed_kmh=160, length_m=200):
    return {"id": id, "track": track, "direction": direction, "at": at, "speed_kmh": speed_kmh, "length_m": length_m}


def event(at, **what):
    return {"at": at, **what}


def fault(name, at, target="TN"):
    return event(at, fault=name, target=target)


def repair(name, at, target="TN"):
    return event(at, repair=name, target=target)


def command(name, at, target="TN"):
    return event(at, command=name, target=target)


def release(name, at, target="TN"):
    return event(at, release=name, target=target)


def scenario(duration_s, *entries):
    """Trains and events in any order."""
    trains = [entry for entry in entries if "length_m" in entry]
    events = [entry for entry in entries if "length_m" not in entry]
    return {"format": 1, "duration_s": duration_s, "trains": trains, "events": events}


def occupy(section, at):
    return event(at, occupy=section)


def vacate(section, at):
    return event(at, vacate=section)


def wheels(moves, at, every_s=5):
    """`wheels("+S2 +S3 -S2", at=10)` occupies and vacates sections one after the other."""
    steps = enumerate(moves.split())
    return [(occupy if move[0] == "+" else vacate)(move[1:], at + n * every_s) for n, move in steps]


def outage(service, at, back_at):
    return [event(at, stop=service), event(back_at, start=service)]


def panel(position, at, target="TN"):
    return event(at, panel=position, target=target)


def served(kind="bat2", **crossing):
    """One track at 108 km/h, on which X3 and Y3 serve as the fault signals. X2 and Y2 guard too; A2 and A8 trigger.

    0     1500    3200    4700    4980  5020   5300    6800    8500   10000
    |  A1  |   A2  |   A3  |   A4  | A5╫ |  A6  |   A7  |   A8  |   A9  |
           X1>     X2>     X3>                          X4>
                  <Y4                          <Y3     <Y2     <Y1
    """
    joints = [0, 1500, 3200, 4700, 4980, 5020, 5300, 6800, 8500, 10000]
    up, down = {"X1": 1500, "X2": 3200, "X3": 4700, "X4": 6800}, {"Y1": 8500, "Y2": 6800, "Y3": 5300, "Y4": 3200}
    only = track("I", joints, "A", up, down)
    for signal in only["signals"]:
        if signal["id"] in ("X3", "Y3"):
            signal["serves"] = "TN"
    return line([only], [{"id": "TN", "kind": kind, "at": 5000, "width_m": 10, **crossing}], 108)


def triple(kind="bat2", **crossing):
    """`single` with three tracks: I has S1..., II has T1... and III has U1..."""
    joints = [0, 1100, 2000, 2980, 3020, 4000, 4900, 6000]
    tracks = [track(name, joints, prefix) for name, prefix in (("I", "S"), ("II", "T"), ("III", "U"))]
    return single(kind, **crossing) | {"tracks": tracks}


def cluster():
    """One track at 72 km/h with short blocks, and three crossings, each with its own controller. Two share a section.

    0     1500    2700    3800    4100     4500    4800    5900    7100    8600
    |  S1  |   S2  |   S3  |   S4  | S5 ╫ ╫ |  S6 ╫ |   S7  |   S8  |   S9  |
           X1>     X2>     X3>     X4>  P Q       R X5>     X6>
                  <Y6     <Y5              <Y4     <Y3     <Y2     <Y1
    """
    joints = [0, 1500, 2700, 3800, 4100, 4500, 4800, 5900, 7100, 8600]
    up = {f"X{n}": at for n, at in enumerate([1500, 2700, 3800, 4100, 4800, 5900], 1)}
    down = {f"Y{n}": at for n, at in enumerate([7100, 5900, 4800, 4500, 3800, 2700], 1)}
    crossings = [
        {"id": name, "kind": kind, "at": at, "width_m": 10, "controller": name}
        for name, kind, at in (("P", "bat4", 4250), ("Q", "sat", 4380), ("R", "bat2", 4650))
    ]
    return line([track("I", joints, "S", up, down)], crossings, 72)


def split(whole, **concentrators):
    """The line with sections moved to other concentrators: `split(single(), east="S5 S6 S7")`."""
    homes = {section: name for name, sections in concentrators.items() for section in sections.split()}
    tracks = [
        each | {"sections": [section | {"concentrator": homes.get(section["id"])} for section in each["sections"]]}
        for each in whole["tracks"]
    ]
    return whole | {"tracks": tracks}
