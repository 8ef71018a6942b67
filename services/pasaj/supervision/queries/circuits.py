"""The track circuits at present: each module's state, and each receiver's level against its limits (TC 3.3.1, 7.4)."""

import math
from collections.abc import Iterator, Mapping

from pasaj.design.plan import Plan
from pasaj.diagnosis.modules import levels
from pasaj.supervision.queries.answers import CircuitModule, TrackCircuit, TrackCircuits
from pasaj.supervision.queries.places import measured
from pasaj.supervision.queries.questions import Place
from pasaj.supervision.queries.reading import Reading
from pasaj.supervision.queries.words import part_text
from pasaj.supervision.recorder.states import states_at
from pasaj.supervision.view.track import section_status
from pasaj.v1 import track_pb2
from pasaj.wire.logic import News
from pasaj.wire.topics import RECEIVERS, SECTIONS, Channel, Network, concentrator_of


def track_circuits(source: Reading, network: Network, place: Place, heard: Mapping[Channel, News]) -> TrackCircuits:
    """From what is heard; of a simulated or stored record, as it ends."""
    if source.ended:
        heard = states_at(source.engine, network, source.now, (RECEIVERS, SECTIONS))
    limits = source.plan.line.track_circuits.model_dump(include={"drop_v", "pick_up_v", "highest_v"})
    found = list(_circuits(source.plan, place, heard))
    return TrackCircuits(time=source.now, simulated=source.simulated, track_circuits=found, **limits)


def _circuits(plan: Plan, place: Place, heard: Mapping[Channel, News]) -> Iterator[TrackCircuit]:
    reports: dict[tuple[str, str], track_pb2.Section] = {}  # by node too: each is believed only about its own
    measures: dict[tuple[str, str], track_pb2.Circuit] = {}
    for channel, news in heard.items():
        if channel.topic is SECTIONS:
            reports |= {(channel.sender, each.id): each for each in news.message.sections}
        elif channel.topic is RECEIVERS:
            measures |= {(channel.receivers[0], each.section): each for each in news.message.circuits}
    for section in (plan.layout.sections[each.id] for each in measured(plan, place) if each.sort == "section"):
        key = concentrator_of(section), section.id
        status, circuit = section_status(section, reports.get(key)), measures.get(key)
        states = {each.name: each.state for each in status.modules}
        figures = {each.module: each._asdict() for each in levels(circuit, plan.line.track_circuits)} if circuit else {}
        if circuit and math.isfinite(circuit.supply_v):
            figures["supply"] = {"level_v": circuit.supply_v}
        modules = []
        for name in (
            "supply",
            "transmitter",
            *(f"receiver{n + 1}" for n in range(plan.circuits[section.id].receivers)),
        ):
            text, fields = part_text(name), dict.fromkeys(("level_v", "band", "margin_v")) | figures.get(name, {})
            fields = {field: round(value, 3) if isinstance(value, float) else value for field, value in fields.items()}
            fields |= {"name": name, "text": text.en, "text_ro": text.ro, "state": states.get(name, "unknown")}
            modules.append(CircuitModule.model_validate(fields))
        yield TrackCircuit(section=section.id, state=status.state, modules=modules, faults=status.faults)
