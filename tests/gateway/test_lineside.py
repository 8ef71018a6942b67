"""A station's signals and points on a gateway, with the real interlocking, in virtual time."""

from pathlib import Path

import pytest

from gateway.rig import Rig
from pasaj.v1 import command_pb2, route_pb2
from support.live import short_line

STATION = (Path(__file__).parents[2] / "examples/station.yaml").read_text("utf-8")


@pytest.fixture
def rig(tmp_path):
    rig = Rig(tmp_path, STATION, settle_s=0)
    rig.start("supervision")
    rig.run(5)
    return rig


def command(rig, **what):
    desk = rig.host.nodes["supervision"].logic
    desk.submit(command_pb2.Command(id=str(rig.host.now_s), **what), rig.host.now_s)
    rig.host.poke("supervision")


def energised(rig, device):
    return {name.removeprefix(device) for name, on in rig.bench.coils.items() if on and name.startswith(device)}


@pytest.mark.clause("C8")
def test_a_route_throws_its_point_shows_its_speed_and_falls_to_stop_without_the_interlocking(rig):
    command(rig, route=route_pb2.RouteCommand(id="X-X1", action=route_pb2.ROUTE_ACTION_SET))
    start_s = rig.run(20)
    assert [on for _, on in rig.changes("1.to_reverse", start_s)] == [True, False] and rig["1.reverse"]
    assert energised(rig, "X.") == {"caution.lit", "speed_30", "next_full_speed"}
    assert energised(rig, "B3.") == {"clear.lit"}
    rig.host.stop("interlocking")
    start_s = rig.run(3)
    assert rig.first("X.stop.current", True, start_s) < 2
    assert not energised(rig, "X.") | energised(rig, "B3.")


def test_a_point_that_does_not_move_loses_its_drive_and_both_contacts_prove_nothing(rig):
    rig.bench.forced = {"1.normal": 1, "1.reverse": 0, "2.reverse": 1}
    command(rig, point=route_pb2.PointLie(id="1", lie=route_pb2.LIE_REVERSE))
    start_s = rig.run(10)
    assert [on for _, on in rig.changes("1.to_reverse", start_s)] == [True, False]
    lies = {each.id: each.lie for each in rig.last["lineside"].points}
    assert lies == {"1": route_pb2.LIE_NORMAL, "2": route_pb2.LIE_UNSPECIFIED, "3": route_pb2.LIE_NORMAL}


def test_a_throw_that_has_begun_finishes_without_the_interlocking(rig):
    command(rig, point=route_pb2.PointLie(id="1", lie=route_pb2.LIE_REVERSE))
    rig.run(0.5)
    rig.host.stop("interlocking")
    rig.run(5)
    assert rig["1.reverse"] and not energised(rig, "1.")


def test_a_contact_asks_for_the_block_to_turn(rig):
    stretch = rig.last["aspects"].blocks[-1]
    rig.bench.forced[f"{stretch.stretch}.block.request_down"] = 1
    rig.run(10)
    assert rig.last["aspects"].blocks[-1].direction != stretch.direction


@pytest.mark.clause("C8")
def test_the_signal_before_one_whose_module_is_silent_announces_its_stop(tmp_path):
    line, wire = short_line(), "X2.clear.current"
    line["tracks"][0]["signals"].append({"id": "X2", "at": 3600, "facing": "up"})
    apart = f"  - {{id: far, host: 127.0.0.1, port: 1, inputs: {{{wire}: 0}}}}\n"
    rig = Rig(tmp_path, line, lambda text: "".join(x for x in text.splitlines(True) if wire not in x) + apart, 15)
    assert rig["X1.clear.lit"] and rig["X2.clear.lit"]
    rig.hung.add("far")
    rig.run(1)
    assert rig["X2.stop.current"] and (rig["X1.caution.lit"], rig["X1.clear.lit"]) == (True, False)
