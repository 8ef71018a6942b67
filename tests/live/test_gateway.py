"""`pasaj gateway` against a real Modbus TCP server on loopback. tests/gateway holds its time limits."""

import re
import signal
from itertools import pairwise

import pytest

from gateway.site import Site
from pasaj.v1 import link_pb2, track_pb2
from support.command import write
from support.live import until


def shows(server, **wires):
    """Waits until that is the last that the bench has said of each wire of the crossing."""

    def present():
        said = dict(re.findall(r" TN\.(\S+) (\w+)\n", server.output))
        return all(said.get(name.replace("__", "."), "0") == str(state) for name, state in wires.items())

    until(present)


def occupied(frame):
    payload = link_pb2.Envelope.FromString(link_pb2.Frame.FromString(frame).envelope).payload
    sections = track_pb2.Sections.FromString(payload).sections
    return {each.id for each in sections if each.occupancy == track_pb2.OCCUPANCY_OCCUPIED}


@pytest.mark.clause("BAT 46", "C8")
def test_a_train_closes_and_opens_the_road_and_the_signals_go_to_stop_when_the_server_dies(lab):
    site = Site(lab)
    server = site.serve()
    gateway = site.start("field", "concentrator", "controller", "interlocking")
    shows(server, entry__up=1, road1__white__lit="pulsing", road1__red1__dark=1)
    lab.shows("X1", "aspect", "clear")

    site.type("occupy S1")
    shows(server, road1__red1__dark="pulsing", bell__strike="pulsing", road1__white__lit=0)
    shows(server, entry__down=1, bell__strike=0)
    with lab.listening(site.broker, "pasaj/v1/test/sections/concentrator-h") as (_, frames):
        for behind, ahead in pairwise(["S1", "S2", "S3", "S4", "S5"]):
            site.type(f"occupy {ahead}")
            until(lambda ahead=ahead: frames and ahead in occupied(frames[-1]))
            site.type(f"vacate {behind}")
    shows(server, entry__up=1, road1__white__lit="pulsing", road1__red1__dark=1)
    site.type("vacate S5")
    lab.shows("X1", "aspect", "clear")

    server.end(signal.SIGKILL)
    lab.shows("X1", "aspect", "stop")
    gateway.says("module TN at .* is silent")
    assert (gateway.end(), "Traceback" in gateway.output) == (0, False)


@pytest.mark.clause("C8")
def test_a_gateway_outlives_its_modules_and_says_what_is_wrong_and_the_watchdog_drops_the_coils_after_it(lab):
    site = Site(lab)
    server, served = site.serve(), site.map.read_text()
    write(site.map, served.replace("S1.supply_v: {address: 0,", "S1.supply_v: {address: 900,"))
    gateway = site.start()
    gateway.says(r"module circuits-1 at .* is silent \(Modbus exception 2 on reading registers 900 to 900\)")
    shows(server, panel__mains__lit=1, road1__red1__dark="pulsing")
    site.type("force TN.booms.trailed 1", "occupy S9")
    gateway.says("TN.booms.seated and TN.booms.trailed are both closed or both open")
    server.says("There is no 'S9'")

    server.popen.send_signal(signal.SIGSTOP)
    try:
        gateway.says(r"module TN at .* is silent \(no answer\)")
    finally:
        server.popen.send_signal(signal.SIGCONT)
    until(lambda: re.findall("module TN at .* is (heard|silent)", gateway.output)[-1] == "heard")
    shows(server, panel__mains__lit=1)
    assert (gateway.end(), "Traceback" in gateway.output) == (0, False)
    shows(server, panel__mains__lit=0, road1__red1__dark=0)
    assert server.end(signal.SIGINT) == 0
