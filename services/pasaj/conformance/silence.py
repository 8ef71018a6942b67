"""Trials in which the vendor hears nothing: at its start, in a silence and after its restart (V1, V3, V7, V8)."""

import itertools
import statistics
from collections.abc import Callable, Iterator
from functools import partial

from pasaj.conformance.bench import AT_ONCE_MS, Bench, Trial, UntestedError, Wait
from pasaj.conformance.link import Heard, born_ms
from pasaj.conformance.signals import stays_at_stop
from pasaj.design.routes import Route
from pasaj.wire.logic import milliseconds
from pasaj.wire.topics import HEARTBEAT_S, REPORTS

_JITTER_MS = 100


def beats(bench: Bench) -> Wait[list[Heard]]:
    """Judges the vendor's period by its own clock, while nothing changes. Returns the frames."""
    frames = yield from bench.frames(4)
    period_ms = statistics.median(b.envelope.clock_ms - a.envelope.clock_ms for a, b in itertools.pairwise(frames))
    often = period_ms <= milliseconds(HEARTBEAT_S) + _JITTER_MS
    bench.judge("V1", often, f"it sends a frame only every {period_ms:.0f} ms", timed=True)
    return frames


def _unheard(bench: Bench, frames: list[Heard]) -> None:
    if bench.territory.signals:
        shown = sorted({name for each in frames for name in each.proceeding})
        bench.judge("V3", not shown, f"signal {', '.join(shown)} was not at stop before it had accepted a frame")


def _start(bench: Bench) -> Wait[None]:
    if not bench.mute:
        bench.judge("V1", False, "it sent nothing until it heard the adapter")
        return
    yield from beats(bench)
    _unheard(bench, bench.link.heard)


def _lapse(route: Route, input_age_ms: int, bench: Bench) -> Wait[list[Heard]]:
    """Lets a permit run out. Returns the vendor's frames until its signal is at stop, or should long have been."""
    yield from bench.clear(route)
    yield from bench.settle()
    since, bench.mute = bench.mark(), True
    bench.send(input_age_ms)
    lapses_ms = born_ms(bench.sent) + milliseconds(REPORTS.holds_for_s(input_age_ms / 1000))

    def late_ms() -> int:
        return bench.last.envelope.clock_ms - lapses_ms

    if not (yield from bench.until(lambda: not bench.last.proceeding or late_ms() > AT_ONCE_MS)):
        raise UntestedError("it stopped sending when the adapter did")
    shown = "was still clear" if bench.last.proceeding else "went to stop only"
    seen = f"signal {route.start.id} {shown} {late_ms()} ms after the last frame ran out"
    bench.judge("V3", late_ms() <= AT_ONCE_MS, seen, timed=not bench.last.proceeding)
    return since()


def _silence(route: Route, bench: Bench) -> Wait[None]:
    frames = yield from _lapse(route, 0, bench)
    stopped = not bench.last.proceeding
    frames += yield from bench.frames(2)
    if stopped:
        bench.judge("V3", not bench.last.proceeding, f"signal {route.start.id} cleared again during the silence")
        yield from stays_at_stop(route, bench)
    else:
        bench.skip("V8", "it needs V3 to hold")
    frames.append((yield from bench.settle()))
    bench.judge("V7", all(route.id in each.routes for each in frames), f"it dropped route {route.id}")


def _old_input(route: Route, bench: Bench) -> Wait[None]:
    yield from _lapse(route, milliseconds(REPORTS.oldest_input_s - 0.7), bench)


def _restart(route: Route | None, restart: Callable[[], None], wait_s: float, bench: Bench) -> Wait[None]:
    try:
        if route is not None:
            yield from bench.clear(route)
    except UntestedError as error:
        route = None
        for rule in ("V3", "V7", "V8"):
            bench.skip(rule, str(error))
    before = yield from bench.settle()
    since, bench.link.only_life = bench.mark(), before.life
    restart()
    bench.killed = not (yield from bench.until(lambda: bench.last.life > before.life, wait_s))
    if bench.killed:
        raise UntestedError(f"it was not heard to start again within {wait_s:g} s")
    bench.judge("V1", bench.last.envelope.boot_id != before.envelope.boot_id, "it kept its boot id")
    yield from bench.frames(1)
    frames = [each for each in since() if each.life > before.life]
    _unheard(bench, frames)
    bench.link.only_life = None
    frames += yield from bench.frames(1)
    frames.append((yield from bench.settle()))
    if route is not None:
        kept = all(route.id in each.routes for each in frames)
        bench.judge("V7", kept, f"it forgot route {route.id}")
        yield from stays_at_stop(route, bench)


def start_trial(signals: bool) -> Trial:
    return Trial("before it hears the adapter", ("V1", "V3") if signals else ("V1",), _start, linked=False)


def silence_trials(route: Route) -> Iterator[Trial]:
    yield Trial("the adapter falls silent", ("V3", "V7", "V8"), partial(_silence, route))
    yield Trial("a frame runs out early, as its input is old", ("V3",), partial(_old_input, route))


def restart_trial(route: Route | None, restart: Callable[[], None], wait_s: float) -> Trial:
    rules = ("V1", "V3", "V7", "V8") if route else ("V1",)
    return Trial("it is killed and started again", rules, partial(_restart, route, restart, wait_s))
