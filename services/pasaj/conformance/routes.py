"""Trials of when a route may be set, and how long it stays locked (V5, V6, V7)."""

from collections.abc import Callable, Iterator
from functools import partial

from pasaj.conformance.bench import Bench, Trial, Wait, reason_of
from pasaj.conformance.scene import Scene, roads_of, usable
from pasaj.conformance.signals import MAJOR_FAULTS, UNKNOWN
from pasaj.design.conflicts import conflict_table
from pasaj.design.routes import Route
from pasaj.design.territory import Territory
from pasaj.v1 import command_pb2, fault_pb2
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.directions import TO_WIRE

_WATCHED_S = 3.0  # of a release delay, which is minutes

Change = Callable[[Scene], object]


def _refuses(rule: str, route: Route, overlap: str, change: Change, bench: Bench) -> Wait[None]:
    if rule != "V6":
        bench.needs("V6")
    bench.needs_unset(route)
    bench.prepare(route)
    change(bench.scene)
    yield from bench.settle()
    result = yield from bench.ask(route, pb.ROUTE_ACTION_SET, overlap)
    if route.id in (yield from bench.settle()).routes or result.verdict == command_pb2.VERDICT_ACCEPTED:
        bench.judge(rule, False, f"it set route {route.id}")
        return
    bench.scene.reset()
    bench.prepare(route)
    yield from bench.settle()
    yield from bench.set_route(route, overlap)  # or the refusal shows nothing
    bench.judge(rule, True, "")


def _refusal(rule: str, name: str, route: Route, change: Change, overlap: str = "") -> Trial:
    return Trial(
        f"route {route.id} is asked for while {name}", (rule,), partial(_refuses, rule, route, overlap, change)
    )


def _road_refusals(road: str, routes: list[Route]) -> Iterator[Trial]:
    def severity(value: int, scene: Scene) -> None:
        scene.crossings[road].severity = value  # type: ignore[assignment]

    def panel(field: str, scene: Scene) -> None:
        setattr(scene.close(road, secured=True).panel, field, True)

    def fail(kind: int, scene: Scene) -> None:
        bib = scene.crossings[road].bib
        scene.fail(road, kind)
        scene.crossings[road].bib = bib

    trailed = partial(fail, fault_pb2.FAULT_KIND_BOOM_TRAILED)
    over = sorted((route for route in routes if road in roads_of(route)), key=lambda route: route.shunting)
    for route in over[:1]:
        for name, kind in MAJOR_FAULTS.items():
            yield _refusal("V6", f"{road} has a major fault: {name}", route, partial(fail, kind))
    for route in [route for route in over if route.shunting][:1]:
        yield _refusal("V6", f"{road} has BIB and a major fault", route, trailed)
        yield _refusal("V6", f"{road} is secured, but not by hand", route, lambda s: s.close(road, secured=True))
        for field in ("key_turned", "close"):
            yield _refusal("V6", f"the panel of {road} has only {field}", route, partial(panel, field))
    overlaps = [(route, name) for route in routes for name in route.overlaps if road in roads_of(route, name)]
    for route, name in overlaps[:1]:
        yield _refusal("V6", f"{road}, in its overlap, has a major fault", route, trailed, name)
    for route in over[:1]:
        yield _refusal("V5", f"{road} has an unknown severity", route, partial(severity, UNKNOWN))
        yield _refusal("V5", f"{road} has severity 0", route, partial(severity, 0))
        yield _refusal("V5", f"{road} is left out", route, lambda scene: scene.crossings.pop(road))


def refusal_trials(territory: Territory) -> Iterator[Trial]:
    def turn(stretch: str, route: Route, scene: Scene) -> None:
        scene.departures.remove((stretch, TO_WIRE[route.direction]))
        scene.departures.add((stretch, TO_WIRE["up" if route.direction == "down" else "down"]))

    routes = list(territory.routes.values())
    for stretch, route in {route.stretch.id: route for route in routes if route.stretch}.items():
        yield _refusal("V6", f"departures has {stretch} only the other way", route, partial(turn, stretch, route))
    for road in territory.crossings:
        yield from _road_refusals(road, routes)


def _approached(route: Route, bench: Bench) -> Wait[None]:
    yield from bench.clear(route)
    bench.scene.occupied = set(bench.territory.approach_sections[route.id][:1])
    yield from bench.settle()


def _train(route: Route, bench: Bench) -> Wait[None]:
    yield from _approached(route, bench)
    bench.judge("V7", (yield from bench.run_train(route)), "it dropped the route in front of the train")


def _taken_back(route: Route, watched_s: float, bench: Bench) -> Wait[None]:
    yield from _approached(route, bench)
    asked_s = bench.now_s
    yield from bench.ask(route, pb.ROUTE_ACTION_CANCEL)
    result = yield from bench.ask(route, pb.ROUTE_ACTION_FORCE_RELEASE)
    bench.scene.withhold(route)
    gone = yield from bench.until(lambda: route.id not in bench.last.routes, watched_s)
    after_s, delay_s = bench.last.at_s - asked_s, route.station.release_delay_s
    bench.judge("V7", not gone or after_s >= delay_s - 0.05, f"it dropped it after {after_s:.1f} s of {delay_s:g}")
    if not gone:
        if result.verdict != command_pb2.VERDICT_ACCEPTED:
            bench.skip("V7", f"it refused the forced release with {reason_of(result)}")
        yield from bench.run_train(route)  # to leave it released


def locking_trials(territory: Territory, whole_delay: bool) -> Iterator[Trial]:
    """They come last, and prefer exit routes: any other stays locked for minutes after its train."""
    routes = sorted(usable(territory), key=lambda route: (route.shunting, route.stretch is None))
    conflicts = conflict_table(routes)
    for first in routes[:1]:
        yield Trial(f"a train runs over route {first.id}", ("V7",), partial(_train, first))
        approached = [route for route in routes if territory.approach_sections[route.id]]
        free = [route for route in approached if route.stretch and route.id not in (first.id, *conflicts[first.id])]
        for route in (free or approached)[:1]:
            delay_s = route.station.release_delay_s
            watched_s = delay_s if whole_delay else min(delay_s, _WATCHED_S)
            name = f"route {route.id} is taken back from a train, and watched for {watched_s:g} s of {delay_s:g}"
            yield Trial(name, ("V7",), partial(_taken_back, route, watched_s))
