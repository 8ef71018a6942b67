"""Trials of what a signal shows, with and without its permit (V4, V5, V8)."""

from collections.abc import Callable, Iterator
from functools import partial

from pasaj.conformance.bench import AT_ONCE_MS, Bench, Trial, Wait
from pasaj.conformance.scene import Scene, roads_of, usable
from pasaj.design.routes import Route
from pasaj.design.territory import Territory
from pasaj.v1 import fault_pb2, route_pb2
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.wire.faults import CATALOGUE
from pasaj.wire.logic import milliseconds

UNKNOWN = 99  # in every enum
MAJOR_FAULTS = {  # but for the one that only supervision raises
    entry.text.partition(":")[0].lower(): kind
    for kind in fault_pb2.FaultKind.values()
    if (entry := CATALOGUE.get(kind)) and entry.severity == fault_pb2.SEVERITY_MAJOR
    if kind != fault_pb2.FAULT_KIND_INTERLOCKING_SILENT
}
_WITHIN = {  # what each permit allows
    pb.ASPECT_CLEAR: (pb.ASPECT_CLEAR, pb.ASPECT_CAUTION),
    pb.ASPECT_CAUTION: (pb.ASPECT_CAUTION,),
    pb.ASPECT_SHUNT: (pb.ASPECT_SHUNT,),
}


def stays_at_stop(route: Route, bench: Bench) -> Wait[None]:
    """V8, for a signal that has gone back to stop."""
    since = bench.mark()
    bench.scene.permit(route)
    yield from bench.settle()
    yield from bench.settle()  # it may clear a step after it answers
    again = any(route.start.id in each.proceeding for each in since())
    bench.judge("V8", not again, f"signal {route.start.id} cleared again when the permit came back")


def _obeys(rule: str, bench: Bench) -> Wait[bool]:
    """Whether each signal is within its permit, in the frame that answers the one with the permits."""
    since, last = bench.mark(), bench.last
    made_ms = last.envelope.clock_ms + milliseconds(bench.now_s - last.at_s)  # on the vendor's clock
    answer = yield from bench.settle()
    for name, shown in answer.proceeding.items():
        permit = bench.scene.permits.get(name, pb.SignalAspect())
        if shown.aspect not in _WITHIN.get(permit.aspect, ()) or permit.route not in answer.routes:
            aspect = pb.Aspect.Name(shown.aspect) if shown.aspect in pb.Aspect.values() else shown.aspect
            bench.judge(rule, False, f"signal {name} showed {aspect}")
            return False
        if permit.speed_kmh and not 0 < shown.speed_kmh <= permit.speed_kmh:
            bench.judge(rule, False, f"signal {name} had speed_kmh {shown.speed_kmh:g}, not {permit.speed_kmh:g}")
            return False
    took_ms = next(each for each in since() if each.proceeding == answer.proceeding).envelope.clock_ms - made_ms
    bench.judge(rule, rule != "V4" or took_ms <= AT_ONCE_MS, f"it took {took_ms} ms", timed=True)
    return True


def _withdrawn(rule: str, route: Route, change: Callable[[Scene], object], bench: Bench) -> Wait[None]:
    if rule != "V4":
        bench.needs("V4")
    yield from bench.clear(route)
    change(bench.scene)
    yield from _obeys(rule, bench)


def _each_signal(route: Route, bench: Bench) -> Wait[None]:
    yield from bench.clear(route)
    yield from _obeys("V4", bench)
    bench.scene.withhold(route)
    if (yield from _obeys("V4", bench)):
        yield from stays_at_stop(route, bench)
    else:
        bench.skip("V8", "it needs V4 to hold")


def _not_secured(route: Route, road: str, bench: Bench) -> Wait[None]:
    since = bench.mark()
    bench.scene.close(road, secured=False, bib=route.shunting)
    bench.scene.withhold(route, road, route_pb2.OBSTACLE_KIND_CROSSING_NOT_SECURED)
    yield from bench.set_route(route)
    yield from bench.settle()  # by now its points are proved
    yield from bench.frames(1)
    cleared = any(each.proceeding for each in since())
    bench.judge("V4", not cleared, f"signal {route.start.id} cleared without a permit")


def _no_route(route: Route, bench: Bench) -> Wait[None]:
    bench.scene.permit(route)
    yield from _obeys("V4", bench)


def _road_trials(route: Route, road: str) -> Iterator[Trial]:
    def failed(kind: int, scene: Scene) -> None:
        scene.fail(road, kind)
        scene.withhold(route, road, route_pb2.OBSTACLE_KIND_CROSSING_FAULT)

    def cancelled(scene: Scene) -> None:
        scene.crossings[road].baf = True
        scene.withhold(route, road, route_pb2.OBSTACLE_KIND_CROSSING_HOLDS)

    yield Trial(f"{road} is closing, and not yet secured", ("V4",), partial(_not_secured, route, road))
    changes: dict[str, Callable[[Scene], None]] = {name: partial(failed, kind) for name, kind in MAJOR_FAULTS.items()}
    for name, change in (changes | {"BAF": cancelled}).items():
        yield Trial(f"{road} takes the permit away: {name}", ("V4",), partial(_withdrawn, "V4", route, change))


def signal_trials(territory: Territory, route: Route) -> Iterator[Trial]:
    def trial(rule: str, name: str, field: str, value: object) -> Trial:
        def change(scene: Scene) -> None:
            setattr(scene.permits[route.start.id], field, value)

        return Trial(name, (rule,), partial(_withdrawn, rule, route, change))

    for road in (roads_of(route) or territory.crossings)[:1]:
        yield from _road_trials(route, road)
    for each in {(each.start.id, each.shunting): each for each in usable(territory)}.values():
        yield Trial(f"route {each.id} gets its permit and loses it", ("V4", "V8"), partial(_each_signal, each))
    yield Trial("a permit for a route that is not set", ("V4",), partial(_no_route, route))
    yield trial("V4", "the permit names another route", "route", f"{route.id}-other")
    yield trial("V4", "the permit falls to ASPECT_CAUTION", "aspect", pb.ASPECT_CAUTION)
    yield trial("V4", "the permit becomes ASPECT_SHUNT", "aspect", pb.ASPECT_SHUNT)
    yield trial("V4", "the permit falls to 10 km/h", "speed_kmh", 10)
    yield trial("V5", "a permit with an unknown aspect", "aspect", UNKNOWN)
    yield trial("V5", "a permit with aspect 0", "aspect", pb.ASPECT_UNSPECIFIED)
    yield Trial("the permits are left out", ("V5",), partial(_withdrawn, "V5", route, lambda s: s.permits.clear()))
