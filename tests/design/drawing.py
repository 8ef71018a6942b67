"""Lines with one approach of interest, and CFR's figures typed apart from the product's."""

from pytest import approx

from support.lines import line, track

ROAD = 10_000  # the near edge, for `up` trains
FAULT_SIGNAL = ROAD - 50
TAAS = {"sat": 3, "bat2": 25, "bat4": 50}
BRAKING, ACCELERATION = 0.582, 1.0
REACTION = 2


def drawn(joints, kind="bat2", kmh=72, signals=(), serving=None, crossing=(), speeds=(), **keys):
    """S1, S2... start at `joints`; then come the road section and ample track for the other direction."""
    one = track("I", [*joints, ROAD - 10, ROAD + 20, 30_000], "S", up=signals)
    for signal in one["signals"]:
        if signal["id"] == serving:
            signal["serves"] = "TN"
    road = {"id": "TN", "kind": kind, "at": ROAD + 5, "width_m": 10, **dict(crossing)}
    limits = [{"from": start, "to": end, "kmh": limit} for start, end, limit in speeds]
    return line([one], [road], kmh, speeds=limits, **{"block": "automatic" if signals else "none", **keys})


def about(value):
    """The report rounds to a hundredth."""
    return approx(value, abs=0.0051)
