"""Reactions on the demo's line, on real processes, beside a bare aiomqtt relay and Node-RED on the same broker and
hops. docs/performance.md has the method."""

import asyncio
import json
import os
import random
import secrets
import statistics
import subprocess
import sys
import tempfile
import traceback
from collections import defaultdict
from collections.abc import Awaitable, Callable
from contextlib import ExitStack, suppress
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import uvloop
from load.rig import free_port
from relays import HTTP, Hop, bare, node_red
from relays.end import End, connect, post, state_in

from pasaj import demo
from pasaj.design.plan import read_plan
from pasaj.hosts.accounts import Login, Rights
from pasaj.hosts.broker import broker_command
from pasaj.hosts.mqtt import Broker, Connection
from pasaj.hosts.ports import LOOPBACK
from pasaj.hosts.state import State
from pasaj.hosts.up import LINK_TOKEN_VARIABLE
from pasaj.v1.interlocking_pb2 import ASPECT_STOP
from pasaj.wire import topics
from pasaj.wire.topics import SERVICES, Network, Topic

TARGET = 1.5
ROUNDS, SAMPLES = 11, 60  # of the four warnings, which take 12 s to end; of the other two paths
PAUSE_S = (0.04, 0.08)  # uneven, so that the samples keep step with no heartbeat
WAIT_S = 90
LINE = Path(demo.__file__).with_name("line.yaml")
TRIGGERS = {"TN17": "B013", "TN22": "106", "TN26": "109", "TN28": "114"}  # in this order, each closes one more road
TRAILED, SIGNAL, COMMANDED = "TN26", "X125", "TN22"
REASON, ANSWER_BYTES = '{"reason": "A benchmark"}', 96
PASAJ, FLOOR = "Pasaj", "aiomqtt"
RELAYS = {FLOOR: bare.command, "Node-RED": node_red.command}
PATHS = {
    "warning": (topics.RECEIVERS, topics.SECTIONS, topics.OUTPUTS),
    "stop": (topics.PROOFS, topics.STATUS, topics.ASPECTS),
    "command": (topics.COMMANDS, topics.ORDERS, topics.STATUS, topics.OVERVIEW),
}
TITLES = {"warning": "receiver to warning", "stop": "fault to stop", "command": "command to acknowledgement"}
JUDGED = ("warning", "stop")  # a command waits for the disk, and no relay does

Times = dict[tuple[str, str], list[float]]  # by path and contender


def names(relay: str, path: str) -> list[str]:
    return [f"relay/{relay}/{path}/{topic.kind}" for topic in PATHS[path]]


def warns(crossing: str, outputs: Any) -> bool:
    return all(each.warning for each in outputs.crossings if each.id == crossing)


def stops(aspects: Any) -> bool:
    return all(each.aspect == ASPECT_STOP for each in aspects.signals if each.id == SIGNAL)


class Bench(ExitStack):
    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder, self.state, self.network = folder, State(folder / "state"), Network(read_plan(LINE))
        self.state.make_keys(self.network)
        self.token, self.chance = secrets.token_hex(16), random.Random(1)
        self.broker = Broker(LOOPBACK, free_port(), "bench", self.token)
        self.ports = {name: free_port() for name in (PASAJ, *RELAYS)}
        self.channels = {each: self.network.channel(each, each.sender) for path in PATHS.values() for each in path}
        answers = [names(relay, path)[-1] for relay in RELAYS for path in JUDGED]
        self.end = End(self.network, self.state, self.broker, answers)
        self.sizes: dict[Topic, int] = {}
        self.times: Times = defaultdict(list)

    def start(self, command: list[str]) -> None:
        environment = os.environ | {LINK_TOKEN_VARIABLE: self.token}
        with (self.folder / "log").open("a") as log:
            process = subprocess.Popen(command, cwd=Path(__file__).parent, env=environment, stdout=log, stderr=log)
        self.enter_context(process)
        self.callback(process.kill)

    def start_pasaj(self) -> None:
        everything = ["pasaj/#", "relay/#"]
        accounts = self.state.make_accounts(self.network) | {Login("bench", self.token): Rights(everything, everything)}
        self.start(broker_command(self.folder, self.broker.port, accounts))
        for service in SERVICES:
            options = [f"--state={self.state.folder}", f"--broker=mqtt://{self.broker}", f"--port={self.ports[PASAJ]}"]
            self.start([sys.executable, "-P", "-m", "pasaj", "run", service, str(LINE), *options])

    def start_relay(self, relay: str) -> None:
        """A process in the place of each service."""
        hops = defaultdict(list)
        for path, steps in PATHS.items():
            for (source, target), topic in zip(pairwise([HTTP, *names(relay, path)]), steps, strict=True):
                hops[topic.sender].append(Hop(source, target, self.sizes[topic]))
        hops["supervision"].append(Hop(names(relay, "command")[-1], HTTP, ANSWER_BYTES))
        for service in SERVICES:
            (folder := self.folder / relay / service).mkdir(parents=True)
            port = self.ports[relay] if service == "supervision" else 0
            self.start(RELAYS[relay](folder, self.broker, hops[service], port))

    async def learn_sizes(self) -> None:
        """Of Pasaj's frames, once the line is up. The watcher then leaves, to spare the broker its copies."""
        kinds = {channel.name: topic for topic, channel in self.channels.items()}

        def note(name: str, content: bytes) -> None:
            self.sizes[kinds[name]] = len(content)

        watcher = asyncio.create_task(Connection(self.broker, "sizes", list(kinds), note, lambda: None).run())
        await self.until(lambda: len(self.sizes) == len(kinds) and self.shows(topics.ASPECTS, self.clears))
        watcher.cancel()

    @staticmethod
    def clears(aspects: Any) -> bool:
        return any(each.aspect != ASPECT_STOP for each in aspects.signals)

    def shows(self, topic: Topic, condition: Callable[[Any], bool]) -> bool:
        return self.end.shows(self.channels[topic], condition)

    def at_rest(self) -> bool:
        roads_open = self.shows(topics.OUTPUTS, lambda outputs: not any(warns(each, outputs) for each in TRIGGERS))
        return roads_open and not self.shows(topics.ASPECTS, stops)

    async def until(self, condition: Callable[[], bool]) -> None:
        async with asyncio.timeout(WAIT_S):
            while not condition():
                await self.end.play(0.01)

    async def pause(self) -> None:
        await self.end.play(self.chance.uniform(*PAUSE_S))

    async def react(self, path: str, done: Callable[[Any], bool], **event: str) -> float:
        await self.pause()
        channel = self.channels[PATHS[path][-1]]
        if self.end.shows(channel, done):
            raise RuntimeError(f"the answer to {event} was there before it: did a link fall silent?")
        return await self.end.time(self.end.change(**event), channel.name, lambda frame: done(state_in(channel, frame)))

    async def command(self, release: bool) -> float:
        """The proposal sends nothing, so its confirmation is what is timed."""
        async with connect(self.ports[PASAJ]) as stream:
            order = json.dumps({"name": "BIB", "release": release})
            _, proposal = await post(stream, f"/api/v1/crossings/{COMMANDED}/commands", self.token, order)
            path = f"/api/v1/commands/{json.loads(proposal)['id']}/confirm"
            await self.pause()
            took_s, result = await post(stream, path, self.token, REASON)
        if json.loads(result)["result"] != "accepted":
            raise RuntimeError(f"a command was not accepted: {result!r}")
        return took_s

    async def relay(self, relay: str, path: str, before: Callable[[], Awaitable[None]]) -> float:
        if path == "command":
            async with connect(self.ports[relay]) as stream:
                await before()
                return (await post(stream, "/confirm", self.token, REASON))[0]
        await before()
        first, *_, last = names(relay, path)
        return await self.end.time([(first, bytes(self.sizes[PATHS[path][0]]))], last, lambda frame: True)

    async def warm(self, times: int) -> None:
        """Until each relay has answered so often on each path. Node.js compiles what it runs often."""
        async with asyncio.timeout(WAIT_S):
            for relay, path in [(relay, path) for relay in RELAYS for path in PATHS] * times:
                while not await self.answers(relay, path):
                    await self.end.play(0.2)

    async def answers(self, relay: str, path: str) -> bool:
        with suppress(OSError):  # which a timeout is too
            return bool(await asyncio.wait_for(self.relay(relay, path, partial(self.end.play, 0)), 0.3))
        return False

    async def sample(self, path: str, pasaj: Callable[[], Awaitable[float]]) -> None:
        """One of each contender, in a random order."""
        contenders = {PASAJ: pasaj} | {relay: partial(self.relay, relay, path, self.pause) for relay in RELAYS}
        for name in self.chance.sample(list(contenders), len(contenders)):
            self.times[path, name].append(await contenders[name]())

    async def run(self) -> Times:
        self.start_pasaj()
        self.callback(asyncio.create_task(self.end.connection.run()).cancel)
        await self.learn_sizes()
        for relay in RELAYS:
            self.start_relay(relay)
        await self.warm(200)
        for _ in range(SAMPLES):
            await self.until(self.at_rest)
            await self.sample("stop", partial(self.react, "stop", stops, fault="boom_trailed", target=TRAILED))
            self.end.publish(self.end.change(repair="boom_trailed", target=TRAILED))
        for number in range(SAMPLES):
            await self.sample("command", partial(self.command, release=number % 2 == 1))
        for _ in range(ROUNDS):
            await self.until(self.at_rest)
            await self.warm(1)  # they have no heartbeats to keep them so
            for crossing, section in TRIGGERS.items():
                await self.sample("warning", partial(self.react, "warning", partial(warns, crossing), occupy=section))
            for section in TRIGGERS.values():
                self.end.publish(self.end.change(vacate=section))
        return self.times


async def measure(folder: Path) -> Times:
    with Bench(folder) as bench:
        return await bench.run()


def main() -> int:
    node_red.install()
    with tempfile.TemporaryDirectory(prefix="pasaj-bench-") as folder:
        try:
            times = uvloop.run(measure(Path(folder)))
        except (OSError, EOFError, RuntimeError):
            print(f"{Path(folder, 'log').read_text()}{traceback.format_exc()}MISSED: an answer never came")
            return 1
    medians_s = {key: statistics.median(each) for key, each in times.items()}
    ratios = {(path, name): each / medians_s[path, FLOOR] for (path, name), each in medians_s.items()}
    print(f"{'':38}{'median':>10}{'maximum':>11}{'samples':>9}{'ratio':>7}")
    for path, title in TITLES.items():
        for name in (PASAJ, *RELAYS):
            key = path, name
            figures = f"{medians_s[key] * 1000:7.2f} ms{max(times[key]) * 1000:8.2f} ms{len(times[key]):9}"
            print(f"{title * (name == PASAJ):28}{name:10}{figures}{ratios[key]:7.2f}")
    for path in JUDGED:
        ratio = ratios[path, PASAJ]
        verdict = "ok    " if ratio <= TARGET else "MISSED"
        print(verdict, f"{TITLES[path]}: {ratio:.2f} times the bare relay's median (target at most {TARGET})")
    return int(any(ratios[path, PASAJ] > TARGET for path in JUDGED))


if __name__ == "__main__":
    sys.exit(main())
