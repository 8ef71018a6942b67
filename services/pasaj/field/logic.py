"""The simulated field as a node. No service can tell it from real equipment."""

from collections import defaultdict

from pasaj.field.circuits import Circuits
from pasaj.field.crossing import CrossingEquipment
from pasaj.field.script import Script
from pasaj.field.traffic import Traffic
from pasaj.field.world import ASPECT_NAMES, Observer, World
from pasaj.line import scenario
from pasaj.v1 import command_pb2, crossing_pb2, equipment_pb2, interlocking_pb2, simulation_pb2, track_pb2
from pasaj.wire import topics
from pasaj.wire.commands import Receiver, accepted, refused
from pasaj.wire.directions import FROM_WIRE, TO_WIRE
from pasaj.wire.logic import Actions, Agenda, News, refresh
from pasaj.wire.topics import Channel, Network

_MOST_WAITING = 20  # trains that the demo's controls may queue for one track


class Field:
    def __init__(self, network: Network, script: Script, observe: Observer) -> None:
        plan, line = network.plan, network.plan.line
        self._network = network
        self._script = script
        self._world = world = World(line, observe)
        self._circuits = Circuits(line, world)
        self._sections = {section.id: section for section in line.sections}
        self._main_signals = [signal.id for signal in line.signals]
        self._inductors = [row.fault_signal for row in plan.rows if row.inductor_m is not None]
        self._crossings = {c.id: CrossingEquipment(c, plan.approaches[c.id], world) for c in line.crossings}
        self._traffic = {track.id: Traffic(plan, track, world) for track in line.tracks}
        self._crossing_of = {row.fault_signal: row.crossing for row in plan.rows}
        self._section_tracks = {section.id: track.id for track in line.tracks for section in track.sections}
        self._signal_tracks = {signal.id: track.id for track in line.tracks for signal in track.signals}
        self._signal_tracks |= {row.fault_signal: row.track for row in plan.rows}
        self._crossing_agenda, self._track_agenda = Agenda(self._crossings), Agenda(self._traffic)
        self._outputs: dict[str, equipment_pb2.CrossingOutputs] = {}
        self._cues: Receiver[simulation_pb2.Cue] = Receiver()
        self._lineside = interlocking_pb2.Lineside()
        self._proofs: dict[str, dict[str, equipment_pb2.CrossingProofs | None]] = defaultdict(dict)  # by controller
        for crossing in line.crossings:
            self._proofs[topics.controller_of(crossing)][crossing.id] = None
        self._measured: dict[str, dict[str, track_pb2.Circuit]] = defaultdict(dict)  # by concentrator

    def hear(self, channel: Channel, news: News | None) -> None:
        if channel.topic is topics.OUTPUTS:
            reported = {each.id: each for each in news.message.crossings} if news else {}
            self._crossing_agenda.touch(refresh(self._outputs, self._proofs[channel.sender], reported))
        elif channel.topic is topics.ASPECTS:
            self._hear_aspects(news.message if news else interlocking_pb2.Aspects())
        elif channel.topic is topics.CUES:
            self._cues.hear(news.message.cues if news else (), news)

    def act(self, now_s: float) -> Actions:
        self._world.now_s = now_s
        for entry in self._script.due(now_s):
            self._play(entry)
        self._cues.carry_out(now_s, self._take_cue)
        actions = Actions()
        self._work_crossings(now_s, actions)
        self._work_lineside(now_s, actions)
        self._measure(actions)
        if "director" in self._network.nodes:
            actions.publish[self._network.channel(topics.SCENE, "field")] = self._scene()
        actions.deadline_s = min(self._script.next_s, self._crossing_agenda.next_s, self._track_agenda.next_s)
        return actions

    def _hear_aspects(self, aspects: interlocking_pb2.Aspects) -> None:
        world, live = self._world, set(aspects.live_inductors).intersection(self._inductors)
        changed = refresh(world.orders, self._main_signals, {order.id: order for order in aspects.signals})
        world.changed_signals.update(changed, live ^ world.ordered_inductors)
        world.ordered_inductors = live
        for block in aspects.blocks:
            traffic = self._traffic.get(block.track)
            if traffic is not None and traffic.block_direction != FROM_WIRE.get(block.direction):
                traffic.block_direction = FROM_WIRE.get(block.direction)
                self._track_agenda.touch([block.track])

    def _play(self, entry: scenario.Event | scenario.Train) -> None:
        world = self._world
        if isinstance(entry, scenario.Train):
            self._traffic[entry.track].waiting.append(entry)
            self._track_agenda.touch([entry.track])
            return
        verb, subject, target = entry.action
        if verb in ("occupy", "vacate"):
            (world.occupy if verb == "occupy" else world.vacate)(subject, None)
        elif verb == "panel":
            self._crossings[target].panel = equipment_pb2.Panel(
                key_turned=subject != "off",
                close=subject == "close",
                open=subject == "open",
                lamp_test=subject == "lamp_test",
            )
            self._crossing_agenda.touch([target])
        elif verb in ("fault", "repair"):
            (world.faults.add if verb == "fault" else world.faults.discard)((subject, target))
            if (verb, subject) == ("fault", "power"):  # however brief: it comes back with no command (ruling C8)
                self._outputs.pop(target, None)
            if scenario.FAULTS[subject] == "section":
                world.changed_sections.add(target)
            elif scenario.FAULTS[subject] == "fault signal":
                world.changed_signals.add(target)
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
        if any(len(self._traffic[train.track].waiting) >= _MOST_WAITING for train in cued.trains):
            return refused(cue, command_pb2.REASON_BUSY)
        for entry in Script(cued, 0.0).due(0.0):
            self._play(entry)
        return accepted(cue)

    def _work_crossings(self, now_s: float, actions: Actions) -> None:
        signals = self._world.changed_signals & self._crossing_of.keys()
        self._crossing_agenda.touch(self._crossing_of[signal] for signal in signals)
        controllers = set()
        for name, moment in self._crossing_agenda.due(now_s):
            equipment = self._crossings[name]
            controllers.add(controller := topics.controller_of(equipment.crossing))
            self._proofs[controller][name] = equipment.work(self._outputs.get(name), moment)
        for controller in sorted(controllers):
            proofs = equipment_pb2.Proofs(crossings=[p for p in self._proofs[controller].values() if p is not None])
            actions.publish[self._network.channel(topics.PROOFS, "field", controller)] = proofs

    def _work_lineside(self, now_s: float, actions: Actions) -> None:
        world, lineside = self._world, self._lineside
        self._track_agenda.touch(self._signal_tracks[signal] for signal in world.changed_signals)
        self._track_agenda.touch(self._section_tracks[section] for section in world.changed_sections)
        if world.changed_signals:
            del lineside.signals[:], lineside.live_inductors[:]
            for signal in self._main_signals:
                aspect = world.aspect(signal)
                world.show(signal, "aspect", ASPECT_NAMES[aspect])
                unlit = aspect == interlocking_pb2.ASPECT_STOP and world.lamp_failed(signal)
                lineside.signals.add(id=signal, aspect=None if unlit else aspect)
            lineside.live_inductors.extend(filter(world.inductor_live, self._inductors))
            world.changed_signals = set()
        for name, moment in self._track_agenda.due(now_s):
            self._traffic[name].work(moment)
        del lineside.requests[:]
        lineside.requests.extend(
            crossing_pb2.BlockDirection(track=name, direction=TO_WIRE[traffic.request])
            for name, traffic in self._traffic.items()
            if traffic.request
        )
        actions.publish[self._network.channel(topics.LINESIDE, "field")] = lineside

    def _measure(self, actions: Actions) -> None:
        concentrators = set()
        for section in (self._sections[name] for name in sorted(self._world.changed_sections)):
            concentrators.add(concentrator := topics.concentrator_of(section))
            self._measured[concentrator][section.id] = self._circuits.measure(section)
        self._world.changed_sections = set()
        for concentrator in sorted(concentrators):
            receivers = track_pb2.Receivers(circuits=self._measured[concentrator].values())
            actions.publish[self._network.channel(topics.RECEIVERS, "field", concentrator)] = receivers

    def _scene(self) -> simulation_pb2.Scene:
        scene = simulation_pb2.Scene(results=self._cues.results)
        for name, target in sorted(self._world.faults):
            scene.faults.add(name=name, target=target)
        for traffic in self._traffic.values():
            places = [(train.booked, train.section) for train in traffic.running] + [(t, "") for t in traffic.waiting]
            for train, section in places:
                scene.trains.add(id=train.id, track=train.track, direction=train.direction, section=section)
        return scene
