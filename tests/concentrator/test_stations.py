"""A concentrator among points, and one of several."""

from pathlib import Path

import pytest

from pasaj.concentrator.logic import Concentrator
from pasaj.line.reader import read_line
from pasaj.v1 import track_pb2 as pb
from pasaj.wire.topics import SECTIONS, Network
from support.lines import single, split, wheels
from support.run import Run, act, kinds, plan_of

STATION = Path(__file__).parents[2] / "examples/station.yaml"


@pytest.mark.clause("T1")
@pytest.mark.parametrize(
    ("moves", "suspected"),
    [("+025 +2SI -025 +IIC -2SI", []), ("+2SI +025 -2SI", ["1C"])],
    ids=["another train passes by", "its own train leaves"],
)
def test_a_section_behind_points_is_suspected_only_if_the_train_was_its_own(moves, suspected):
    line = read_line(STATION).model_dump(by_alias=True, exclude_defaults=True)
    run = Run(line, *wheels(f"+1SI +1C -1SI {moves}", at=1, every_s=3)).until(58)
    assert [each.id for each in run.heard("sections").sections if kinds(each.faults)] == suspected


def test_it_reports_only_its_own_sections_and_hears_only_receivers():
    network = Network(plan_of(split(single(), east="S6 S7")))
    [name] = set(network.nodes_of("concentrator")) - {"concentrator"}
    logic = Concentrator(network, name)
    [report] = act(logic, 0).publish.values()
    assert {each.id: each.occupancy for each in report.sections} == dict.fromkeys(
        ("S6", "S7"), pb.OCCUPANCY_UNSPECIFIED
    )
    logic.hear(network.channel(SECTIONS, "concentrator"), None)
    assert logic.act(1).publish == {}
