"""The ways that MQTT systems fail, on Mosquitto and a process for each service, with a proxy before the controller.

BIB holds the road closed throughout. What comes late, twice or from a recording would open it, if it were believed.
"""

import shutil
import signal
import time
from collections import Counter
from functools import partial

import pytest

from pasaj.hosts.live import now_s
from pasaj.v1 import crossing_pb2
from support import live
from support.command import write
from support.live import Lab, envelope_of, free_port, short_line
from support.proxy import Proxy, topic_and_frame

pytestmark = [pytest.mark.xdist_group("mqtt faults"), pytest.mark.clause("EN 50159")]

until = partial(live.until, every_s=0.2)  # most conditions ask the desk, which has work of its own
ORDERS, OUTPUTS = "pasaj/v1/test/orders/interlocking/controller", "pasaj/v1/test/outputs/controller"


class Site:
    def __init__(self, lab, port, proxy):
        self.lab, self.port, self.proxy = lab, port, proxy
        write(lab.line, short_line() | {"crossings": [{"id": "TN", "kind": "sat", "at": 2300, "width_m": 10}]})
        self.nodes = {}
        for name in ("supervision", "field", "concentrator", "controller", "interlocking"):
            self.start(name)
        self.desk = lab.desk(self.nodes["supervision"])
        with lab.listening(port, ORDERS) as (_, orders), lab.listening(port, OUTPUTS) as (_, outputs):
            lab.shows("TN", "white", True)
            self.press("BIB", release=True)
            until(lambda: any(map(lists_command, orders)))
            self.recording = [(ORDERS, list(filter(lists_command, orders))[-1])]
            lab.shows("TN", "white", True)
            count = len(outputs)
            self.recording.append((OUTPUTS, until(lambda: outputs[count:])[0]))
        self.press("BIB")
        lab.shows("TN", "red", True)
        self._openings = lab.trace().times("TN", "red", False)

    @property
    def opened(self):
        return self.lab.trace().times("TN", "red", False) != self._openings

    def start(self, name):
        options = ["--trace", self.lab.trace_file] if name == "field" else []
        self.nodes[name] = self.lab.run(name, [self.proxy.port if name == "controller" else self.port], *options)

    def press(self, name, **options):
        until(lambda: self.desk.healthy() and self.desk.command(name, **options) == "accepted")

    def works(self):
        until(lambda: self.opened or (self.desk.healthy() and self.desk.status("crossings", "TN")["secured"]))
        assert not self.opened
        self.lab.shows("X1", "aspect", "clear")

    def rejections(self, node="controller"):
        return Counter(self.desk.links(node)["rejections"])

    def rejects(self, cause, before):
        """Waits until its count has risen. A wrongly accepted frame ends the wait too."""
        until(lambda: self.rejections()[cause] > before[cause] or self.opened)

    def withhold_a_release(self):
        """Returns the packets with a release of BIB that was given up. No orders get through until the proxy heals."""
        held = []

        def deliver(packet):
            topic, frame = topic_and_frame(packet)
            if topic == ORDERS and (held or lists_command(frame)):
                held.extend([packet] * lists_command(frame))
                return []
            return [packet]

        with self.lab.listening(self.port, ORDERS) as (_, orders):
            until(lambda: orders and not lists_command(orders[-1]))
        self.proxy.deliver = deliver
        until(lambda: self.desk.command("BIB", release=True) == "unconfirmed" and held)
        return held

    def alarms(self):
        return {each["kind"] for each in self.desk.get("/api/v1/status").json()["alarms"]}


def lists_command(frame):
    return bool(crossing_pb2.Orders.FromString(envelope_of(frame).payload).commands)


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    with Lab(tmp_path_factory.mktemp("mqtt")) as lab:
        lab.mosquitto(port := free_port())
        proxy = Proxy(port)
        try:
            yield Site(lab, port, proxy)
        finally:
            proxy.close()


@pytest.fixture
def site(started):
    started.works()
    yield started
    started.proxy.heal()
    started.works()
    assert started.desk.status("crossings", "TN")["bib"]


def test_a_duplicate_is_counted_and_a_command_takes_effect_once(site):
    before, earlier = site.rejections(), []

    def twice(packet):  # at once, and again after the next frame, as a broker that redelivers would
        earlier.append(packet)
        return [packet, *earlier[:-3:-1]]

    site.proxy.deliver = twice
    site.press("BAF")
    site.press("BAF", release=True)
    count = len(earlier)
    until(lambda: site.rejections()["repeated"] >= before["repeated"] + 2 * count - 1)
    assert not site.desk.status("crossings", "TN")["baf"]


def test_a_command_that_is_sent_again_after_a_reconnection_is_stale(site):
    held, before = site.withhold_a_release(), site.rejections()
    connections = site.proxy.connections

    def held_first(packet):  # no later order has come, so their sequence is in order
        if site.proxy.connections == connections:
            return []
        site.proxy.heal()
        return [*held, packet]

    site.proxy.deliver = held_first
    site.proxy.cut()
    site.rejects("stale", before)


def test_a_retained_command_is_worthless_to_a_restarted_node_and_pasaj_retains_nothing(site):
    _, frame = topic_and_frame(site.withhold_a_release()[0])
    site.nodes["controller"].end(signal.SIGKILL)
    retained = []

    def note(packet):
        retained.extend([topic_and_frame(packet)] * (packet[0] & 1))
        return [packet]

    site.proxy.deliver = note
    with site.lab.listening(site.port, ORDERS) as (client, heard):
        client.publish(ORDERS, frame, retain=True)
        until(lambda: frame in heard)
        until(lambda: not site.desk.healthy())
        site.start("controller")
        until(lambda: retained and site.desk.healthy())
        client.publish(ORDERS, b"", qos=1, retain=True).wait_for_publish(90)
    assert retained == [(ORDERS, frame)]


def test_a_recording_of_an_open_road_is_believed_by_no_node_running_or_restarted(site):
    with site.lab.listening(site.port, OUTPUTS) as (client, _):

        def play_until(condition):
            def played():
                for topic, frame in site.recording:
                    client.publish(topic, frame)
                return condition() or site.opened

            until(played, every_s=0.1)

        before = site.rejections("field").total()
        play_until(lambda: site.rejections("field").total() > before + 5)
        for name in ("controller", "field"):  # neither will remember a sequence
            site.nodes[name].end(signal.SIGKILL)
        play_until(lambda: site.desk.status("nodes", "field")["state"] == "silent")
        site.start("field")
        play_until(lambda: "connected" in site.nodes["field"].output and site.rejections("field")["no_echo"] > 20)
        site.start("controller")
        play_until(site.desk.healthy)


def test_a_subscriber_that_falls_behind_takes_its_inputs_for_silent_until_it_has_caught_up(site):
    before, behind_s = site.rejections(), [0]

    def slowly(packet):  # some ten a second are due. Each topic still has one often enough
        time.sleep(0.25)
        behind_s.append(now_s() - envelope_of(topic_and_frame(packet)[1]).clock_ms / 1000)
        return [packet]

    site.proxy.deliver = slowly
    until(lambda: behind_s[-1] > 3)
    site.lab.shows("X1", "aspect", "stop")
    site.lab.shows("TN.I.up", "lit", True)
    site.proxy.heal()
    site.rejects("stale", before)


def test_a_half_open_connection_is_silence_and_is_given_up_for_a_new_one(site):
    connections = site.proxy.connections
    site.proxy.abandon()
    site.lab.shows("X1", "aspect", "stop")
    site.lab.shows("TN.I.up", "lit", True)
    until(lambda: site.proxy.connections > connections)


def test_two_nodes_with_one_id_are_named_and_the_one_that_is_left_works_on(site):
    lab, first = site.lab, site.nodes["controller"]
    spare = shutil.copytree(lab.state, lab.folder / "spare", ignore=shutil.ignore_patterns("supervision*", "spool"))
    second = lab.run("controller", [site.port] * 2, state=spare)  # one client id is the first's, and one is not
    try:
        for each in (first, second):
            each.says(r"keeps hanging up: is 1-pasaj-test-controller running twice\?")
        site.nodes["interlocking"].says("status/controller: two copies of its sender are running")
        said, connections = second.output.count("the broker"), site.proxy.connections
        until(lambda: site.proxy.connections > connections + 2 and "doubled" in site.alarms())
        assert second.output.count("the broker") == said
    finally:
        second.end()


@pytest.mark.clause("C7")
def test_a_torn_latch_file_closes_the_road_stops_the_trains_and_raises_an_alarm(site):
    concentrator = site.nodes["concentrator"].popen
    concentrator.send_signal(signal.SIGSTOP)  # or a free track would give the block its direction back at once
    try:
        for name in ("controller", "interlocking"):
            site.nodes[name].end(signal.SIGKILL)
            path = site.lab.state / "latches" / f"{name}.json"
            path.write_bytes(path.read_bytes()[:40].ljust(4096, b"\0"))
            site.start(name)
        until(lambda: site.alarms() >= {"latches_lost", "interlocking_latches_lost"})
        until(lambda: site.desk.status("blocks", "I")["direction"] == "unknown")
    finally:
        concentrator.send_signal(signal.SIGCONT)
    until(lambda: site.desk.healthy() and site.desk.status("crossings", "TN")["baf"])
    site.lab.shows("X1", "aspect", "stop")
    site.press("BAF", release=True)
