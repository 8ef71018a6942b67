"""Invented lines with an RBC."""

from support.lines import line, track

C_M = 2945


def with_rbc(whole, groups, **rbc):
    """`groups` are tracks and positions, numbered from 1."""
    listed = [{"id": n, "track": name, "at": at} for n, (name, at) in enumerate(groups, 1)]
    settings = {"order": "speed_restriction", "nid_c": 1, "balise_groups": listed, **rbc}
    return whole | {"train_control": ["etcs"], "rbc": settings}


def etcs(groups_m=(500, 1500, 2700, 4500), **rbc):
    """72 km/h (20 m/s). For up trains A is at 2301.4, B at 2601.4 and C at 2945. S2 and S6 trigger, with no slack.

    0     1760    2400     2980  3020    3600    4240    6000
    |  S1  |   S2  |   S3   | S4╫ |   S5  |   S6  |   S7  |
    """
    tracks = [track("I", [0, 1760, 2400, 2980, 3020, 3600, 4240, 6000], "S")]
    whole = line(tracks, [{"id": "TN", "kind": "bat2", "at": 3000, "width_m": 10}], 72, block="none")
    return with_rbc(whole, [("I", at) for at in groups_m], **rbc)
