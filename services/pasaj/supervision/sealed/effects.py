"""What a sealed command would do in the present state (ruling C7). The controller and the interlocking decide."""

from collections.abc import Iterator

from pydantic import BaseModel

from pasaj.design.plan import Plan
from pasaj.supervision.commands import CrossingCommand, RouteCommand
from pasaj.supervision.sealed.texts import TEXTS
from pasaj.supervision.view.picture import Picture
from pasaj.supervision.view.status import Crossing

_BY_HAND = ("bib", "panel", "equipment", "opening_wait")  # the causes that are not automatic working


class Effect(BaseModel):
    text: str
    text_ro: str


def say(key: str, **values: object) -> Effect:
    english, romanian = TEXTS[key]
    return Effect(text=english.format(**values), text_ro=romanian.format(**values))


def occupations(crossing: Crossing) -> set[str]:
    """What a BDB would set aside: sections, and the empty name for a train that the interlocking announces."""
    return {each.part or "" for each in crossing.closed_by if each.kind in ("occupied", "section_unknown", "activated")}


class Forecast:
    def __init__(self, plan: Plan, picture: Picture) -> None:
        self._plan = plan
        self._picture = picture
        self._waits_s = {crossing.id: crossing.opening_wait_s for crossing in plan.line.crossings}

    def of(self, subject: str, command: CrossingCommand | RouteCommand) -> list[Effect]:
        if not self._picture.stations.heard:
            return [say("interlocking_silent")]
        if isinstance(command, RouteCommand):
            return list(self._forced_release(subject))
        crossing = self._picture.crossings[subject]
        if command.name == "BIS":
            return [say("bis", count=len(crossing.faults)) if crossing.desk_bell else say("no_bell"), say("road_bell")]
        if crossing.warning is None:
            return [say("controller_silent")]
        if command.name == "BDB":
            return list(self._bdb(crossing))
        latched = crossing.bib if command.name == "BIB" else crossing.baf
        if latched != command.release:
            return [say("latched" if latched else "not_latched", name=command.name)]
        if command.release:
            return list(self._release_bib(crossing) if command.name == "BIB" else self._release_baf(crossing))
        return list(self._bib(crossing) if command.name == "BIB" else self._baf(crossing))

    def _bib(self, crossing: Crossing) -> Iterator[Effect]:
        yield say("stays_closed" if crossing.warning else "closes")
        if crossing.bdb:
            yield say("ends_bdb")
        if crossing.baf:
            yield say("overrides_baf")
        if crossing.panel and crossing.panel.key_turned:
            yield say("overrides_panel")
        if crossing.severity == "major":
            yield say("major_fault")
        yield say("latches", name="BIB")

    def _release_bib(self, crossing: Crossing) -> Iterator[Effect]:
        if crossing.baf:
            yield say("baf_remains")
            yield from self._opening(crossing)
        else:
            yield say("automatic")
            yield say("still_held" if any(each.kind != "bib" for each in crossing.closed_by) else "opens_now")

    def _baf(self, crossing: Crossing) -> Iterator[Effect]:
        yield say("cancels")
        yield from self._signals(crossing)
        yield from [say("bib_holds")] if crossing.bib else self._opening(crossing)
        yield say("unprotected")
        yield say("latches", name="BAF")

    def _release_baf(self, crossing: Crossing) -> Iterator[Effect]:
        yield say("automatic")
        if crossing.bib:
            yield say("bib_holds")
        elif sections := self._not_free(crossing):
            yield say("may_close", sections=", ".join(sections))
        yield say("signals_stay" if crossing.severity == "major" else "signals_clear")

    def _bdb(self, crossing: Crossing) -> Iterator[Effect]:
        roads = (edge.section.id for edge in self._plan.layout.roads[crossing.id])
        if crossing.bib:
            yield say("refused_bib")
        elif on_road := [name for name in roads if self._picture.sections[name].state in ("occupied", "unknown")]:
            yield say("refused_road", sections=", ".join(on_road))
        elif not crossing.opening and not _held(crossing):
            yield say("nothing_to_set_aside")
        else:
            if sections := sorted(filter(None, occupations(crossing))):
                yield say("sets_aside", sections=", ".join(sections))
            yield from self._signals(crossing)
            yield from self._opening(crossing)
            yield say("bdb_ends")

    def _signals(self, crossing: Crossing) -> Iterator[Effect]:
        approaches = self._plan.approaches[crossing.id]
        if any(each.fault_signal for each in approaches):
            yield say("fault_signals")
        if guarding := dict.fromkeys(name for each in approaches for name in each.guarding_signals):
            key = "stops_by_route" if self._plan.depends_on_routes(crossing.id) else "stops"
            yield say(key, signals=", ".join(guarding))

    def _opening(self, crossing: Crossing) -> Iterator[Effect]:
        wait_s = f"{self._waits_s[crossing.id]:g}"
        if any(each.kind == "equipment" for each in crossing.closed_by):
            yield say("equipment_holds")
        elif crossing.panel and crossing.panel.key_turned and crossing.panel.close:
            yield say("panel_holds")
        elif crossing.opening and crossing.opening.state != "awaiting_signals":
            yield say("already_open" if crossing.opening.state == "granted" else "already_counting")
        elif _held(crossing) or self._route_over(crossing) or (crossing.warning and _train_lost(crossing)):
            yield say("counts" if crossing.warning else "closes_and_counts", wait_s=wait_s)
        else:
            yield say("opens" if crossing.warning else "stays_open")
        if crossing.rbc:
            yield say("needs_rbc")
        if failed := [
            each.fault_signal.id for each in crossing.approaches if each.fault_signal and each.fault_signal.failed
        ]:
            yield say("failed_fault_signal", signals=", ".join(failed))

    def _forced_release(self, name: str) -> Iterator[Effect]:
        route, planned = self._picture.stations.routes.get(name), self._plan.routes[name]
        if route is None:
            yield say("refused_not_set")
        elif route.stage == "releasing":
            yield say("already_releasing")
        else:
            yield say("route_signal", signal=planned.start.id)
            if route.fully_locked:
                yield say("train_in_route" if route.stage in ("in_use", "arrived") else "train_approaching")
            yield say("releases", wait_s=f"{planned.station.release_delay_s:g}")

    def _route_over(self, crossing: Crossing) -> bool:
        roads = {edge.section.id for edge in self._plan.layout.roads[crossing.id]}
        return any(roads.intersection(route.sections) for route in self._picture.stations.routes.values())

    def _not_free(self, crossing: Crossing) -> list[str]:
        rows = (row for approach in self._plan.approaches[crossing.id] for row in approach.rows)
        names = dict.fromkeys(name for row in rows for name in row.sections)
        return [name for name in names if self._picture.sections[name].state in ("occupied", "unknown")]


def _held(crossing: Crossing) -> bool:
    return any(each.kind not in _BY_HAND for each in crossing.closed_by)


def _train_lost(crossing: Crossing) -> bool:
    return any(each.kind == "train_lost" for each in crossing.alarms)
