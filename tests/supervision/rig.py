"""The real service on a socket of its own. The test speaks for the other nodes."""

import asyncio
import contextlib
import itertools
import json
import secrets
import socket
import threading
import time
from importlib.resources import files
from pathlib import Path
from urllib.parse import quote

from pasaj.design.plan import Plan, read_plan
from pasaj.line.lamps import road_lamps
from pasaj.supervision.logic import Supervisor
from pasaj.supervision.running import Host
from pasaj.supervision.service import serve
from pasaj.supervision.storage import Storage
from pasaj.v1 import (
    command_pb2,
    crossing_pb2,
    equipment_pb2,
    fault_pb2,
    interlocking_pb2,
    link_pb2,
    route_pb2,
    track_pb2,
)
from pasaj.wire import topics
from pasaj.wire.backlog import MOST_BYTES, Backlog
from pasaj.wire.directions import TO_WIRE
from pasaj.wire.logic import News
from support.live import http_client, until

TOKEN = "the-token-of-the-link"
SENT_MS = 5_000
SOURCE_UNIX_MS = 1_773_230_400_000  # 2026-03-11 12:00 UTC

_DEMO = read_plan(files("pasaj.demo") / "line.yaml").line
ODD_ID = "TN 28/ș <b>"
_CROSSINGS = tuple(c.model_copy(update={"id": ODD_ID}) if c.id == "TN28" else c for c in _DEMO.crossings)
EXAMPLES = Path(__file__).parents[2] / "examples"
PLAN = Plan(_DEMO.model_copy(update={"crossings": _CROSSINGS}))


def messages(response):
    """The name and data of each server-sent event."""
    lines = filter(None, response.iter_lines())
    for name in lines:
        yield name.removeprefix("event: "), json.loads(next(lines).removeprefix("data: "))


def _report(plan, crossing, changes):
    approaches = [
        {
            "track": row.track,
            "direction": TO_WIRE[row.direction],
            "fault_signal": row.fault_signal and {"id": row.fault_signal},
        }
        for row in plan.approaches[crossing.id]
    ]
    sound = {
        "id": crossing.id,
        "severity": fault_pb2.SEVERITY_NONE,
        "lamps": [{"id": lamp.id, "lit": lamp.role == "white"} for lamp in road_lamps(crossing)],
        "approaches": approaches,
        "supply": equipment_pb2.Supply(mains=True, rectifier=True, battery_v=26.4, charge_percent=100),
        "panel": equipment_pb2.Panel(),
        **{f"{pair}_booms": crossing_pb2.BOOM_STATE_UP for pair in crossing.booms},
    }
    return crossing_pb2.CrossingStatus(**sound | changes)


class Rig:
    def __init__(self, database, token=TOKEN, port=0, plan=PLAN, folder=None, retention_days=400):
        self.plan = plan
        self.database = database
        self.network = topics.Network(plan)
        self.supervisor = Supervisor(self.network)
        self.health = link_pb2.Health()
        self.skipped_s = 0.0
        self.commands = []
        self.routes = []  # those that the interlocking lists with its answer
        self.answer = {"verdict": command_pb2.VERDICT_ACCEPTED}  # None: the interlocking never answers
        self._listener = socket.create_server(("127.0.0.1", port))
        self.port = self._listener.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.stranger = http_client(base_url=self.url)
        self.api = http_client(base_url=f"{self.url}/api/v1", headers={"Authorization": f"Bearer {token}"})
        self._loop = asyncio.new_event_loop()
        storage = Storage(database, folder or database.parent, retention_days)
        host = Host(self.supervisor, storage.folder, self._now_s, self._poke, lambda: self.health, self._confirm)
        self._said = itertools.count()  # each a millisecond later, so that the record keeps their order
        nodes = [name for name in self.network.own_nodes if name != "supervision"]
        self._backlogs = {name: Backlog(secrets.randbits(63), MOST_BYTES) for name in nodes}
        for name in nodes:
            self._offer(name)
        self._task = self._loop.create_task(serve([host], self._listener, storage, token))
        self._thread = threading.Thread(target=self._run)
        self._thread.start()
        self.stranger.get("/healthz")

    def stop(self):
        if self._thread.is_alive():
            self._loop.call_soon_threadsafe(self._task.cancel)
            self._thread.join()

    def close(self):
        self.stop()
        self.stranger.close()
        self.api.close()

    @contextlib.contextmanager
    def frozen(self):
        """Its connections stay open, and nothing comes of them."""
        thawed = threading.Event()
        self._loop.call_soon_threadsafe(thawed.wait)
        try:
            yield
        finally:
            thawed.set()

    def say(self, topic, message, sender=None):
        """None is silence."""

        async def hear():
            self._hear(topic, message, sender)

        asyncio.run_coroutine_threadsafe(hear(), self._loop).result()

    def poke(self):
        """As the host does after each frame."""
        self._loop.call_soon_threadsafe(self._poke)

    def say_all_is_well(self):
        line, clear = self.plan.line, interlocking_pb2.ASPECT_CLEAR
        for topic in (topics.RECEIVERS, topics.PROOFS, topics.ORDERS, topics.OUTPUTS, topics.TRAINS):
            self.say(topic, topic.message())
        sections = [{"id": each.id, "occupancy": track_pb2.OCCUPANCY_FREE} for each in line.sections]
        signals = [{"id": each.id, "aspect": clear} for each in line.signals]
        blocks = [{"stretch": s.id, "direction": TO_WIRE[s.track.direction]} for s in self.plan.blocked.values()]
        self.say(topics.SECTIONS, track_pb2.Sections(sections=sections))
        self.say(topics.LINESIDE, interlocking_pb2.Lineside(signals=signals))
        self.say(topics.ASPECTS, interlocking_pb2.Aspects(signals=signals, blocks=blocks))
        self.report()
        self.say(topics.OVERVIEW, self.overview())

    def report(self, **changes):
        """The controller's status: TN17 with these changes, and the others sound and open."""
        reports = [_report(self.plan, each, changes if each.id == "TN17" else {}) for each in self.plan.line.crossings]
        self.say(topics.STATUS, crossing_pb2.Status(crossings=reports))

    def overview(self, results=(), routes=(), points=(), forced_releases=None, **changes):
        crossings = [{"id": each.id, "severity": fault_pb2.SEVERITY_NONE} for each in self.plan.line.crossings]
        crossings[0] |= changes
        lying = {each.id: {"id": each.id, "lie": route_pb2.LIE_NORMAL} for each in self.plan.line.points}
        lying |= {each["id"]: each for each in points}
        return interlocking_pb2.Overview(
            crossings=crossings, results=results, routes=routes, points=lying.values(), forced_releases=forced_releases
        )

    def propose(self, name, subject="TN17", client=None, **options):
        """A sealed command's first step, by the link unless there is another `client`."""
        kind = "routes" if name == "force_release" else "crossings"
        path = f"{self.url}/api/v1/{kind}/{quote(subject, safe='')}/commands"
        return (client or self.api).post(path, json={"name": name, **options})

    def confirm(self, proposal, reason="A test", client=None):
        path = f"{self.url}/api/v1/commands/{proposal.json()['id']}/confirm"
        return (client or self.api).post(path, json={"reason": reason})

    def seal(self, name, subject="TN17", client=None, **options):
        """Both steps, and the result."""
        return self.confirm(self.propose(name, subject, client, **options), client=client).json()

    def status(self, kind, name):
        return next(each for each in self.api.get("/status").json()[kind] if each["id"] == name)

    def events(self, count, **query):
        """The oldest first, once there are this many."""

        def stored():
            events = self.api.get("/events", params=query).json()["events"]
            return len(events) >= count and events[::-1]

        return until(stored)

    def _run(self):
        with contextlib.suppress(asyncio.CancelledError), contextlib.closing(self._loop), self._listener:
            self._loop.run_until_complete(self._task)

    def _now_s(self):
        return time.monotonic() + self.skipped_s

    def _hear(self, topic, message, sender=None):
        now_s = self._now_s()
        news = None if message is None else News(message, SENT_MS, SOURCE_UNIX_MS, now_s, now_s)
        channel = self.network.channel(topic, sender or topic.sender)
        self.supervisor.hear(channel, news)
        if topic in topics.TABLE and channel.sender in self._backlogs:
            notebook = self._backlogs[channel.sender].notebook
            notebook.epoch_s = (SOURCE_UNIX_MS - SENT_MS + next(self._said)) / 1000
            notebook.see(channel, None if message is None else message.SerializeToString(), SENT_MS / 1000)
            self._offer(channel.sender)

    def _offer(self, node):
        self.supervisor.hear(self.network.channel(topics.NOTES, node), News(self._backlogs[node].offer(), 0, 0, 0, 0))

    def _confirm(self, channel, confirmation, urgent):
        self._backlogs[channel.receivers[0]].confirm(confirmation)
        self._offer(channel.receivers[0])

    def _poke(self):
        (listed,) = self.supervisor.act(self._now_s()).publish.values()
        self.commands += listed.commands
        if listed.commands and self.answer is None:
            self.skipped_s += 3
        elif listed.commands:
            results = [{"id": each.id, **self.answer} for each in listed.commands]
            self._hear(topics.OVERVIEW, self.overview(results, self.routes))
        self.supervisor.act(self._now_s())
