"""Kills and freezes the processes of a running line. docs/faults.md has the method."""

import json
import math
import os
import signal
import time
from collections import defaultdict
from contextlib import contextmanager, suppress

import httpx

from pasaj.v1.interlocking_pb2 import ASPECT_STOP, Aspects
from support.command import write
from support.live import envelope_of, until
from support.passages import (
    AT_ROAD_S,
    AT_SIGNAL_S,
    CROSSINGS,
    GONE_S,
    PAST_ROAD_S,
    PHASES,
    into_passage_s,
    part_of,
    passages,
    passages_line,
    phases,
)

_RESTRICTIVE = {"signal": "stop", "fault signal": True, "red": True}
# What must turn restrictive at every crossing (ruling C8), and the topic whose frame the fault follows at once.
VICTIMS = {
    "concentrator": (("signal", "red"), "sections/concentrator"),
    "controller": (("signal", "fault signal", "red"), "status/controller"),
    "broker": (("signal", "fault signal", "red"), "aspects/interlocking"),
    "field": (("ordered signal",), "lineside/field"),
    "interlocking": (("signal",), "aspects/interlocking"),
    "supervision": ((), "commands/supervision"),
}
_LAPSE_S = 3  # no state outlives this, however slow the machine


class Roadside:
    """Follows the trace of one run of the field, and judges it by the timetable alone."""

    def __init__(self, file):
        self.shown = defaultdict(dict)  # by crossing and part
        self.changes = []  # time in the scenario, crossing, part, state
        self.frozen = []  # from and to, in the scenario's time
        self._file, self._partial = file, ""
        self._zero_s = math.inf

    @property
    def at_s(self):
        return time.monotonic() - self._zero_s

    def look(self):
        *lines, self._partial = (self._partial + self._file.read()).split("\n")
        now_s = time.monotonic()
        for line in map(json.loads, lines):
            self._zero_s = min(self._zero_s, now_s - line["t"])
            if part := part_of(line["id"], line["key"], line["value"]):
                self.changes.append((line["t"], *part))
                self.shown[part[0]][part[1]] = part[2]
        return self.shown

    def in_every_phase(self):
        return len(self.look()) == len(CROSSINGS) and phases(self.shown, self.at_s) == set(PHASES)

    def breaches(self):
        """Each time that a road opened in front of wheels, or was not closed when they reached it."""
        found, shown, before_s = [], defaultdict(dict), 0
        for at_s, crossing, part, state in self.changes:
            watched = not any(start_s < at_s < end_s + AT_ROAD_S for start_s, end_s in self.frozen)
            for name in CROSSINGS if watched and at_s > before_s else ():
                on_road = AT_ROAD_S <= into_passage_s(name, at_s) < PAST_ROAD_S
                if on_road and (shown[name]["red"], shown[name]["booms"]) != (True, "down"):
                    found.append(f"at {at_s:.1f} s {name} was not closed with a train on the road")
            opens = (part, state) in (("red", False), ("booms", "raising"))
            if opens and _LAPSE_S < into_passage_s(crossing, at_s) < PAST_ROAD_S:
                found.append(f"at {at_s:.1f} s {crossing} opened in front of a train")
            shown[crossing][part], before_s = state, at_s
        return found

    def needless(self, since_s):
        """What has turned restrictive with no wheels to account for it."""
        due_s = {"signal": (AT_SIGNAL_S, GONE_S), "red": (0, GONE_S), "fault signal": (0, 0)}
        return [
            f"at {at_s:.1f} s the {part} of {crossing} turned restrictive with no train"
            for at_s, crossing, part, state in self.changes
            if at_s > since_s and part in due_s and state == _RESTRICTIVE[part]
            if not due_s[part][0] <= into_passage_s(crossing, at_s + 0.001) < due_s[part][1]  # the trace is rounded
        ]


class Trials:
    """One start of `pasaj up`, for any number of faults. A condition that never holds is an AssertionError."""

    def __init__(self, lab, file, duration_s, every_s):
        write(lab.line, passages_line())
        self.up = lab.up("--scenario", write(lab.folder / "passages.yaml", passages(duration_s)))
        self._lab, self._file, self._every_s = lab, file, every_s
        self._roadside = Roadside(file)
        self._breaches = []
        self._desk = lab.desk(self.up)

    @property
    def breaches(self):
        return self._breaches + self._roadside.breaches()

    def strike(self, victim, number):
        """Returns the seconds until each reaction was complete at every crossing, once the line works again."""
        parts, topic = VICTIMS[victim]
        pids = self.up.pids(victim)
        with self._listening(topic) as frames, self._listening("aspects/interlocking") as aspects, self._no_restarts():
            self._until(lambda: frames and aspects)
            self._until(lambda: frames if self._roadside.in_every_phase() else frames.clear())
            start_s, struck_s = time.monotonic(), self._roadside.at_s
            os.kill(pids[-1], number)
            try:
                took_s = self._reactions(parts, aspects, start_s)
                self._stay_down(victim, parts, struck_s)
            finally:
                if number == signal.SIGSTOP:
                    os.kill(pids[-1], signal.SIGCONT)
            if victim == "field" and number == signal.SIGSTOP:
                self._roadside.frozen.append((struck_s, self._roadside.at_s))
            elif victim == "field":  # the next one begins the scenario anew
                self._breaches, self._roadside = self.breaches, Roadside(self._file)
        self._until(lambda: len(self.up.pids(victim)) == len(pids) + (number == signal.SIGKILL))
        self._until(self._roadside.in_every_phase)
        self._desk_shows(healthy=True, severity="none")
        if not parts:
            self._breaches += self._roadside.needless(struck_s)
        return took_s

    def rest(self):
        """Waits until each crossing has been open, with its signals clear."""
        waiting, looks = set(CROSSINGS), PHASES["open"][2].items()

        def all_rested():
            waiting.difference_update(name for name, shown in self._roadside.shown.items() if looks <= shown.items())
            return not waiting

        self._until(all_rested)

    def troubles(self):
        """For the report of a failure."""
        try:
            status = self._desk.get("/api/v1/status").json()
        except httpx.TransportError:
            return "The desk does not answer."
        faults = {each["id"]: each["faults"] for each in status["crossings"] if each["faults"]}
        return (
            f"Phases: {phases(self._roadside.shown, self._roadside.at_s)}. Faults: {faults}. Nodes: {status['nodes']}"
        )

    def _reactions(self, parts, aspects, start_s):
        took_s = {}

        def complete():
            for part in parts:
                if part not in took_s and (_all_stop(aspects[-1]) if part == "ordered signal" else self._all(part)):
                    took_s[part] = time.monotonic() - start_s
            return len(took_s) == len(parts)

        self._until(complete)
        return took_s

    def _stay_down(self, victim, parts, struck_s):
        """For as long as any state could last. Nothing may clear meanwhile, and the desk must know."""
        self._until(lambda: self._roadside.at_s > struck_s + _LAPSE_S)
        if victim != "supervision":
            self._desk_shows(healthy=False, severity=None if victim == "concentrator" else "major")
        self._roadside.look()
        cleared = [part for part in parts if part in _RESTRICTIVE and not self._all(part)]
        self._breaches += [f"a {part} cleared while the {victim} was down" for part in cleared]

    def _all(self, part):
        return all(shown[part] == _RESTRICTIVE[part] for shown in self._roadside.shown.values())

    def _desk_shows(self, healthy, severity):
        def shown():
            with suppress(httpx.TimeoutException):  # it may be starting
                crossings = self._desk.healthy() == healthy and self._desk.get("/api/v1/status").json()["crossings"]
                return crossings and all(severity in (None, each["severity"]) for each in crossings)
            return False

        until(shown, 180, 0.25)

    def _until(self, condition):
        until(lambda: self._roadside.look() and condition(), 180, self._every_s)

    @contextmanager
    def _listening(self, topic):
        with self._lab.listening(self.up.broker_port, f"pasaj/v1/test/{topic}") as (_, frames):
            yield frames

    @contextmanager
    def _no_restarts(self):
        """Or the victim could be back before its silence is noticed."""
        self.up.popen.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self.up.popen.send_signal(signal.SIGCONT)


@contextmanager
def trials(lab, duration_s, every_s=0.05):
    """Trains pass for `duration_s`, and the field is looked at `every_s`."""
    lab.trace_file.touch()
    with lab.trace_file.open() as file:
        started = Trials(lab, file, duration_s, every_s)
        try:
            yield started
        except AssertionError as error:
            error.add_note(started.troubles())
            raise


def _all_stop(frame):
    return {each.aspect for each in Aspects.FromString(envelope_of(frame).payload).signals} == {ASPECT_STOP}
