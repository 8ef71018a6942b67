"""What a question about a crossing or a section takes in."""

from typing import Literal, NamedTuple

from pasaj.design.plan import Plan
from pasaj.supervision.queries.questions import Place, QuestionError, no_such
from pasaj.wire.topics import concentrator_of, controller_of


class Thing(NamedTuple):
    """Ids are unique only among things of one sort."""

    sort: Literal["crossing", "section", "signal", "block", "route", "node"]
    id: str


def things_of(plan: Plan, place: Place) -> list[Thing] | None:
    """None is the whole line. A section comes with the nodes whose silence hides it."""
    if place.crossing is not None and place.section is not None:
        raise QuestionError("section", "ask for a crossing or for a section, not for both")
    if place.crossing is not None:
        return _of_crossing(plan, place.crossing)
    if place.section is None:
        return None
    if (section := plan.layout.sections.get(place.section)) is None:
        raise QuestionError("section", no_such("section", place.section, plan.layout.sections), 404, "unknown_section")
    return [Thing("section", section.id), *_nodes(concentrator_of(section))]


def measured(plan: Plan, place: Place) -> list[Thing]:
    """The crossings, and then the sections that have a track circuit."""
    things = things_of(plan, place)
    crossings = [Thing("crossing", each.id) for each in plan.line.crossings]
    sections = [Thing("section", each.id) for each in plan.line.sections if each.detected]
    return [each for each in (*crossings, *sections) if things is None or each in things]


def _of_crossing(plan: Plan, name: str) -> list[Thing]:
    crossings = {each.id: each for each in plan.line.crossings}
    if name not in crossings:
        raise QuestionError("crossing", no_such("crossing", name, crossings), 404, "unknown_crossing")
    approaches = plan.approaches[name]
    road = {edge.section.id for edge in plan.layout.roads[name]}
    sections = road | {section for each in approaches for row in each.rows for section in row.sections}
    signals = {signal for each in approaches for signal in each.guarding_signals}
    signals |= {each.id for each in plan.line.signals} & {each.fault_signal for each in approaches}
    concentrators = {concentrator_of(plan.layout.sections[each]) for each in sections}
    return [
        Thing("crossing", name),
        *(Thing("section", each) for each in sections),
        *(Thing("signal", each) for each in signals),
        *(Thing("block", stretch) for stretch, each in plan.blocked.items() if road & set(each.sections)),
        *(Thing("route", route) for route, each in plan.routes.items() if sections & set(each.path.sections)),
        *_nodes(controller_of(crossings[name]), "interlocking", *concentrators),
    ]


def _nodes(*own: str) -> list[Thing]:
    return [Thing("node", each) for each in (*own, "field", "broker", "supervision")]
