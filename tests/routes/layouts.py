"""Invented stations for the tests of routes."""

from itertools import pairwise

from support.lines import line
from support.stations import signal


def _track(id, chain, signals, **keys):
    """`chain` is joints and sections by turns: "0 A 100 B 250". `signals` is "X>0 entry, Y<250 exit, B1>100"."""
    words = chain.split()
    spans = zip(words[1::2], pairwise(map(int, words[::2])), strict=True)
    sections = [{"id": name.rstrip("?"), "from": a, "to": b, "detected": name[-1] != "?"} for name, (a, b) in spans]
    placed = []
    for post, *kind in map(str.split, signals.split(",")):
        name, at = post.replace("<", ">").split(">")
        placed.append(signal(name, int(at), "up" if ">" in post else "down", *kind))
    return {"id": id, "sections": sections, "signals": placed, **keys}


def _point(id, track, tip, fouling, **keys):
    return {"id": id, "track": track, "tip": tip, "fouling": fouling, **keys}


def neighbours(back_to_back=False, kmh=160, block_m=1400):
    """Stations A and B of RL tables 1 and 2, with CFR's names. Back to back, XB stands at YA and XB-1AD is gone.

                                        ,-|Y1----1-L--------X1|-,
                      XA>    M1>      3/  |YII  II-L  XII|       \\2      <YA      XB>       XBII>
    --|XA-2AD|XA-1AD--|-023c-|-1SI-|-3SI--|--------------|--4SI--|-2SI-|-024c-|XB-1AD|-B1-|-BII-|-B2-|--
                              1\\                          /4
                                `-|M3--3-L--]    [--4-L--M4|      sidings; 3-L has no detection

    XA-4AD to XA-1AD are `block_m` long, each behind a block signal. XA is 1200 m from XII, and 1650 m from YA.
    """
    a4, a3, a2, a1 = (10_000 - n * block_m for n in (4, 3, 2, 1))
    b = 11_650 if back_to_back else 13_050
    chain = (
        f"0 XA-5AD {a4} XA-4AD {a3} XA-3AD {a2} XA-2AD {a1} XA-1AD 10000 023c 10250 1SI 10350 3SI 10450 II-L 11200 "
        f"4SI 11300 2SI 11400 024c {'' if back_to_back else '11650 XB-1AD'} {b} B1 {b + 300} BII {b + 1100} "
        f"B2 {b + 1400} E {b + 3000}"
    )
    signals = (
        f"B4>{a4}, B3>{a3}, B2>{a2}, B1>{a1}, XA>10000 entry, M1>10250 shunting, YII<10450 exit, XII>11200 exit, "
        f"YA<11650 entry, XB>{b} entry, YBII<{b + 300} exit, XBII>{b + 1100} exit, YB<{b + 1400} entry"
    )
    tracks = [
        _track("1", "10450 1-L 11300", "Y1<10450 exit, X1>11300 exit"),
        _track("3", "10350 3-L? 10600", "M3<10350 shunting", buffer_stops=["up"]),
        _track("4", "10900 4-L 11200", "M4>11200 shunting", buffer_stops=["down"]),
    ]
    points = [
        _point("1", "II", 10_270, 10_320, to="3"),
        _point("3", "II", 10_370, 10_420, to="1"),
        _point("4", "II", 11_280, 11_230, to="4"),
        _point("2", "II", 11_380, 11_330, to="1"),
    ]
    stations = [
        {"id": "A", "from": 10_000, "to": 11_650, "tracks": tracks, "points": points},
        {"id": "B", "from": b, "to": b + 1400},
    ]
    return line([_track("II", chain, signals)], [], kmh, stations=stations)


def double_track(*rules, **keys):
    """Station N, with `rules` as its `routes`, and the terminus T, at 100 km/h. Points allow 30 km/h; 1 and 3, 60.

                              ,-|Y5--5C--]
                          ,-7SI-|Y3--3C--XP3|-,   [-7C-M7|,   7C has no detection
          X>   M1>      5/   |YI         XP|   \\9          \\11 |YP    XI|        <YF     XT>          <T1
    I  -W1-|-XA-|-1SI-|-5SI--|-----IA------|-9SI-|-IB-|-11SI---|---IC---|-2SI-|-YB-|-E1-|E3|-TA-|-21SI-|-T1C-]
                 1\\                                                      /2                      21\\
                   \\3                                                  4/                           \\23
    II -W2-|-XB-|-3SI-|-----------------------IIC-----------------------|-4SI-|-YA-|-E2-|E4|-TB-|-23SI-|-T2C-]
          XF>         |YII                                           XII|         <Y      XTF>         <T2

    Block signal B1 stands between E1 and E3, and B2 between E4 and E2: each track has them for its own direction only.
    """
    first = _track(
        "I",
        "8000 W1 10000 XA 10250 1SI 10450 5SI 10550 IA 11200 9SI 11300 IB 11400 11SI 11500 IC 12000 2SI 12200 YB 12450 "
        "E1 14000 E3 15500 TA 15750 21SI 15950 T1C 16400",
        "X>10000 entry, M1>10250 shunting, YI<10550 exit, XP>11200 intermediate, YP<11500 intermediate, XI>12000 exit, "
        "YF<12450 entry, B1>14000, XT>15500 entry, T1<15950 exit",
        buffer_stops=["up"],
    )
    second = _track(
        "II",
        "8000 W2 10000 XB 10250 3SI 10450 IIC 12000 4SI 12200 YA 12450 E2 14000 E4 15500 TB 15750 23SI 15950 T2C 16400",
        "XF>10000 entry, YII<10450 exit, XII>12000 exit, Y<12450 entry, B2<14000, XTF>15500 entry, T2<15950 exit",
        buffer_stops=["up"],
        direction="down",
    )
    tracks = [
        _track("3", "10550 7SI 10650 3C 11200", "Y3<10650 exit, XP3>11200 intermediate"),
        _track("5", "10650 5C 11000", "Y5<10650 exit", buffer_stops=["up"]),
        _track("7", "11200 7C? 11400", "M7>11400 shunting", buffer_stops=["down"]),
    ]
    points = [
        _point("1", "I", 10_270, 10_320, crossover="3", speed_kmh=60),
        _point("3", "II", 10_430, 10_380, crossover="1", speed_kmh=60),
        _point("5", "I", 10_470, 10_520, to="3"),
        _point("7", "3", 10_570, 10_620, to="5"),
        _point("9", "I", 11_280, 11_230, to="3"),
        _point("11", "I", 11_480, 11_430, to="7"),
        _point("4", "II", 12_020, 12_070, crossover="2"),
        _point("2", "I", 12_180, 12_130, crossover="4"),
    ]
    crossover = [_point("21", "I", 15_770, 15_820, crossover="23"), _point("23", "II", 15_930, 15_880, crossover="21")]
    stations = [
        {"id": "N", "from": 10_000, "to": 12_450, "tracks": tracks, "points": points, "routes": list(rules)},
        {"id": "T", "from": 15_500, "to": 16_400, "tracks": [], "points": crossover},
    ]
    return line([first, second], [], 100, stations=stations, **keys)


def long_track(*rules):
    """A station track of three sections, with a siding off its middle, and a loop with no signals beyond it.

                           ,-|M5--5C--]                ,--6C--,
          X>     |YII    5/          XII|            6/        \\8     <Y
    --W---|--XA--|--IIa--|-5SI-|--IIb---|---XB---|-6SI-|--IIc--|-8SI-|-YA-|--E--
    """
    running = _track(
        "II",
        "0 W 2000 XA 2300 IIa 2600 5SI 2700 IIb 3000 XB 3200 6SI 3300 IIc 3500 8SI 3600 YA 3900 E 6000",
        "X>2000 entry, YII<2300 exit, XII>3000 exit, Y<3900 entry",
    )
    tracks = [
        _track("5", "2700 5C 2900", "M5<2700 shunting", buffer_stops=["up"]),
        {"id": "6", "sections": [{"id": "6C", "from": 3300, "to": 3500}]},
    ]
    points = [
        _point("5", "II", 2620, 2670, to="5"),
        _point("6", "II", 3220, 3270, to="6"),
        _point("8", "II", 3580, 3530, to="6"),
    ]
    station = {"id": "L", "from": 2000, "to": 3900, "tracks": tracks, "points": points, "routes": list(rules)}
    return line([running], [], 80, block="none", stations=[station])
