"""The simulated field as a node. No service can tell it from real equipment."""

import math
from collections.abc import Sequence
from itertools import chain

from pasaj.field.circuits import Circuits
from pasaj.field.crossing import CrossingEquipment
from pasaj.field.lineside import Lineside
from pasaj.field.script import Script
from pasaj.field.world import Observer, World
from pasaj.line import scenario
from pasaj.v1 import command_pb2, equipment_pb2, route_pb2, simulation_pb2, track_pb2
from pasaj.wire import topics
from pasaj.wire.commands import Receiver, accepted, refused
from pasaj.wire.listing import Roll
from pasaj.wire.logic import Actions, Agenda, News, refresh
from pasaj.wire.topics import Channel, Network

_MOST_WAITING = 20  # trains that the demo's controls may queue for one track
_SURVEY_S = 3600.0  # with wear, a circuit that nothing disturbs is measured anew this often
_LATE_S = 0.001  # so that rounding cannot wake us short of an age


class Field:
    def __init__(self, network: Network, script: Script, observe: Observer) -> None:
        plan, line = network.plan, network.plan.line
        self._network = network
        self._script = script
        self._world = world = World(plan, observe)
        world.new_s = script.zero_s
        self.radio = world.radio
        self._circuits = Circuits(plan, world, script.wear)
        self._survey_s = _SURVEY_S if script.wear else math.inf  # of the world's age, like a battery's times
        self._lineside = Lineside(plan, world)
        crossings = [each for each in line.crossings if network.field_of(topics.controller_of(each)) == "field"]
        self._crossings = {c.id: CrossingEquipment(c, plan.approaches[c.id], world, script.wear) for c in crossings}
        self._batteries = {name: each.battery for name, each in self._crossings.items() if each.battery}
        self._crossing_of = {a.fault_signal: c.id for c in crossings for a in plan.approaches[c.id] if a.fault_signal}
        self._crossing_agenda = Agenda(self._crossings)
        self._outputs: dict[str, equipment_pb2.CrossingOutputs] = {}
        self._added: list[scenario.Event | scenario.Train] = []
        self._cues: Receiver[simulation_pb2.Cue] = Receiver()
        self._worked = {  # by controller
            node: [each.id for each in crossings if topics.controller_of(each) == node]
            for node in network.nodes_of("controller")
        }
        self._proofs = {node: Roll(equipment_pb2.Proofs, "crossings", names) for node, names in self._worked.items()}
        self._measured = {
            node: Roll(
                track_pb2.Receivers, "circuits", [s.id for s in line.sections if topics.concentrator_of(s) == node]
            )
            for node in network.nodes_of("concentrator")
        }
        self._begun = False

    @property
    def at_rest(self) -> bool:
        """Nothing will move before `next_s`."""
        return not self._lineside.has_trains and min(self._crossing_agenda.next_s, self._lineside.next_s) == math.inf

    @property
    def next_s(self) -> float:
        """Of the script or the wear."""
        worn_s = min([self._survey_s, *(each.next_s for each in self._batteries.values())])
        return min(self._script.next_s, self._world.new_s + worn_s + _LATE_S)

    def skip(self, seconds: float) -> None:
        """The script and the wear go on by this much, and the clock does not. Only at rest, and short of `next_s`."""
        self._script.zero_s -= seconds
        self._world.new_s -= seconds

    @property
    def trains(self) -> list[str]:
        """Those on the line, and those that wait outside."""
        return [train.id for train in self._lineside.scene()]

    @property
    def running(self) -> Sequence[route_pb2.TrainReport]:
        return self._lineside.reports().trains

    @property
    def held(self) -> set[str]:
        """The signals that a crossing keeps at stop, and the inductors that are ordered live."""
        return {name for name, order in self._world.orders.items() if order.held_by} | self._world.ordered_inductors

    def show_wheels(self) -> None:
        """As on a line with stations."""
        self._world.shows_wheels = True

    def add(self, entry: scenario.Event | scenario.Train) -> None:
        """One that is not in the script, for the next `act`."""
        self._added.append(entry)

    def hear(self, channel: Channel, news: News | None) -> None:
        if channel.topic is topics.OUTPUTS:
            reported = {each.id: each for each in news.message.crossings} if news else {}
            self._crossing_agenda.touch(refresh(self._outputs, self._worked[channel.sender], reported))
        elif channel.topic is topics.ASPECTS:
            self._lineside.hear(news)
        elif channel.topic is topics.CUES:
            self._cues.hear(news.message.cues if news else (), news)

    def act(self, now_s: float) -> Actions:
        self._world.now_s = now_s
        if not self._begun:
            self._begun = True
            for track in self._network.plan.line.all_tracks:
                for section in track.sections:
                    self._world.touch_section(section.id)
        self._age()
        added, self._added = self._added, []
        for entry in chain(self._script.due(now_s), added):
            self._play(entry, self._script.zero_s)
        self._cues.carry_out(now_s, self._take_cue)
        actions = Actions()
        self._work_crossings(now_s, actions)
        actions.publish[self._network.channel(topics.LINESIDE, "field")] = self._lineside.work(now_s)
        actions.publish[self._network.channel(topics.TRAINS, "field")] = self._lineside.reports()
        self._measure(actions)
        if "director" in self._network.nodes:
            actions.publish[self._network.channel(topics.SCENE, "field")] = self._scene()
        actions.deadline_s = min(self.next_s, self._crossing_agenda.next_s, self._lineside.next_s)
        return actions

    def _age(self) -> None:
        age_s = self._world.age_s
        if age_s >= self._survey_s:
            self._survey_s = age_s - age_s % _SURVEY_S + _SURVEY_S
            self._world.changed_sections.update(self._network.plan.circuits)
        self._crossing_agenda.touch(name for name, battery in self._batteries.items() if battery.next_s <= age_s)

    def _play(self, entry: scenario.Event | scenario.Train, zero_s: float) -> None:
        world = self._world
        if isinstance(entry, scenario.Train):
            self._lineside.book(entry, zero_s)
            return
        verb, subject, target = entry.action
        if verb in ("occupy", "vacate"):
            (world.occupy if verb == "occupy" else world.vacate)(subject, None)
        elif verb in scenario.RADIO_VERBS:
            self.radio.set_lost(subject, verb == "lose_radio")
        elif verb == "remove":
            self._lineside.remove(subject)
        elif verb == "panel":
            self._crossings[target].panel = equipment_pb2.Panel(
                key_turned=subject != "off",
                close=subject == "close",
                open=subject == "open",
                lamp_test=subject == "lamp_test",
            )
            self._crossing_agenda.touch([target])
        elif verb in ("fault", "repair"):
            self._fail(verb, subject, target)

    def _fail(self, verb: str, subject: str, target: str) -> None:
        world = self._world
        (world.faults.add if verb == "fault" else world.faults.discard)((subject, target))
        if (verb, subject) == ("fault", "power"):  # however brief: it comes back with no command (ruling C8)
            self._outputs.pop(target, None)
        if scenario.FAULTS[subject] == "section":
            world.touch_section(target)
        elif scenario.FAULTS[subject] == "fault signal":
            world.changed_signals.add(target)
        elif scenario.FAULTS[subject] == "point":
            self._lineside.touch_point(target)
        else:
            self._crossing_agenda.touch([target])

    def _take_cue(self, cue: simulation_pb2.Cue, expires_s: float) -> command_pb2.CommandResult:
        names = scenario.Names(self._network.plan.line)
        try:
            cued = scenario.Scenario.model_validate_json(cue.scenario)
        except ValueError:
            return refused(cue, command_pb2.REASON_NOT_SUPPORTED)
        if any(scenario.problems(cued, names, field_only=True)):
            return refused(cue, command_pb2.REASON_NOT_SUPPORTED)
        if any(self._lineside.waiting(train.track) >= _MOST_WAITING for train in cued.trains):
            return refused(cue, command_pb2.REASON_BUSY)
        for entry in Script(cued, 0.0).due(0.0):
            self._play(entry, self._world.now_s)
        return accepted(cue)

    def _work_crossings(self, now_s: float, actions: Actions) -> None:
        signals = self._world.changed_signals & self._crossing_of.keys()
        self._crossing_agenda.touch(self._crossing_of[signal] for signal in signals)
        controllers = set()
        for name, moment in self._crossing_agenda.due(now_s):
            equipment = self._crossings[name]
            controllers.add(controller := topics.controller_of(equipment.crossing))
            self._proofs[controller].put(name, equipment.work(self._outputs.get(name), moment))
        for controller in sorted(controllers):
            proofs = self._proofs[controller].payload()
            actions.publish[self._network.channel(topics.PROOFS, "field", controller)] = proofs

    def _measure(self, actions: Actions) -> None:
        concentrators = set()
        circuits = self._network.plan.circuits
        for section in (circuits[name].section for name in sorted(self._world.changed_sections & circuits.keys())):
            concentrators.add(concentrator := topics.concentrator_of(section))
            self._measured[concentrator].put(section.id, self._circuits.measure(section))
        self._world.changed_sections = set()
        for concentrator in sorted(each for each in concentrators if self._network.field_of(each) == "field"):
            receivers = self._measured[concentrator].payload()
            actions.publish[self._network.channel(topics.RECEIVERS, "field", concentrator)] = receivers

    def _scene(self) -> simulation_pb2.Scene:
        scene = simulation_pb2.Scene(trains=self._lineside.scene(), results=self._cues.results)
        for name, target in sorted(self._world.faults):
            scene.faults.add(name=name, target=target)
        return scene
