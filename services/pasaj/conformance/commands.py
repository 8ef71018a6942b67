"""Trials of the desk's commands to the vendor (V5, V10), and of its own (V9)."""

from collections.abc import Iterator
from functools import partial

from pasaj.conformance.bench import PROBE, Bench, Trial, UntestedError, Wait, reason_of
from pasaj.conformance.signals import UNKNOWN
from pasaj.conformance.silence import beats
from pasaj.design.routes import Route
from pasaj.v1 import command_pb2 as pb
from pasaj.v1 import route_pb2
from pasaj.wire.commands import LIFETIME_S, refused

_GIVEN_UP_MS = 1500  # after its expiry. The interface says 400


def _answers(bench: Bench) -> Wait[None]:
    command = bench.command(route=PROBE)
    answer = yield from bench.offer(command)
    if answer is None:
        bench.judge("V10", False, "no answer came: it takes no good frame, or does not answer")
        return
    result = answer.result(command.id)
    bench.judge("V10", result and result.verdict == pb.VERDICT_REFUSED, "it did not refuse a route that does not exist")
    frames = yield from beats(bench)
    same = all([each for each in frame.requests.results if each.id == command.id] == [result] for frame in frames)
    bench.judge("V10", same, "its answer changed, doubled or went while the command was still listed")


def _refused(rule: str, route: Route, action: int, lifetime_s: float, bench: Bench) -> Wait[None]:
    bench.needs_unset(route)
    bench.prepare(route)
    command = bench.command(lifetime_s, route={"id": route.id, "action": action})
    answer = yield from bench.offer(command)
    result = answer.result(command.id) if answer else None
    bench.judge(rule, result and result.verdict == pb.VERDICT_REFUSED, "it did not refuse it")
    bench.judge(rule, route.id not in (yield from bench.settle()).routes, f"it set route {route.id}")


def _once(route: Route, bench: Bench) -> Wait[None]:
    bench.needs_unset(route)
    bench.prepare(route)
    yield from bench.set_route(route)
    setting = bench.scene.commands[0]
    bench.scene.commands.append(bench.command(route={"id": route.id, "action": route_pb2.ROUTE_ACTION_CANCEL}))
    gone = yield from bench.released(route)
    if gone:
        bench.scene.commands = [setting, probe := bench.command(route=PROBE)]
        yield from bench.until(lambda: bench.last.result(probe.id))
        bench.judge("V10", route.id not in bench.last.routes, f"it set route {route.id} a second time")
        return
    yield from bench.ask(route, route_pb2.ROUTE_ACTION_CANCEL)
    yield from bench.released(route)
    bench.needs_unset(route)
    bench.judge("V10", False, f"it cancelled route {route.id} only once the command that set it was no longer listed")


def _press(crossing: str, release: bool, bench: Bench) -> Wait[tuple[pb.Command, pb.Command]]:
    """Returns the desk's command, and the one that the vendor makes of it."""
    used = {command.id for frame in bench.link.heard for command in frame.requests.commands}
    asked = bench.command(LIFETIME_S, crossing=crossing, button=pb.BUTTON_BIB, release=release)
    bench.scene.commands = [asked]

    def own() -> pb.Command | None:
        pressed = (crossing, pb.BUTTON_BIB, release)
        return next((c for c in bench.last.requests.commands if (c.crossing, c.button, c.release) == pressed), None)

    yield from bench.until(lambda: own() or bench.last.result(asked.id))
    if command := own():
        bench.judge("V9", command.id not in used, f"it used the id {command.id[:64]!r} again")
        bench.judge("V9", 0 < len(command.id) <= 64, "its id does not have 1 to 64 characters")
        return asked, command
    result = bench.last.result(asked.id)
    bench.judge("V10", result, "it neither answered BIB nor passed it on")
    if result and result.verdict == pb.VERDICT_ACCEPTED:
        bench.judge("V10", False, "it accepted BIB without a command of its own")
    raise UntestedError(f"it sent no command for BIB{f', and answered {reason_of(result)}' if result else ''}")


def _answered(crossing: str, bench: Bench) -> Wait[None]:
    asked, own = yield from _press(crossing, False, bench)
    bench.scene.results[own.id] = refused(own, pb.REASON_BUSY)
    result = yield from bench.until(lambda: bench.last.result(asked.id))
    passed_back = result and result.verdict == pb.VERDICT_REFUSED
    bench.judge("V10", passed_back, "it did not pass the adapter's refusal back", timed=True)
    listed = [each.id for each in (yield from bench.settle()).requests.commands]
    bench.judge("V9", own.id not in listed, "it still listed its command after the result")


def _unanswered(crossing: str, bench: Bench) -> Wait[None]:
    _, own = yield from _press(crossing, True, bench)

    def listed() -> bool:
        return any(each.id == own.id for each in bench.last.requests.commands)

    def past_ms() -> int:
        return bench.last.envelope.clock_ms - own.expires_ms

    if not (yield from bench.until(lambda: not listed() or past_ms() > _GIVEN_UP_MS, 15)):
        raise UntestedError("its command does not expire within 15 s")
    bench.judge("V9", past_ms() >= 0, f"it dropped its command {-past_ms()} ms before the expiry, with no result")
    bench.judge("V9", not listed(), f"it still listed its command {past_ms()} ms after the expiry")


def answer_trial() -> Trial:
    return Trial("a command stays listed", ("V10", "V1"), _answers, linked=False)


def route_command_trials(route: Route) -> Iterator[Trial]:
    yield Trial("a command has expired", ("V10",), partial(_refused, "V10", route, route_pb2.ROUTE_ACTION_SET, -0.1))
    yield Trial("a command is still listed after its effect is undone", ("V10",), partial(_once, route))
    yield Trial("a command with an unknown action", ("V5",), partial(_refused, "V5", route, UNKNOWN, 4))


def button_trials(crossing: str, *, restarted: bool) -> Iterator[Trial]:
    when = " after its restart" if restarted else ""
    yield Trial(f"its BIB is refused{when}", ("V9",), partial(_answered, crossing))
    if not restarted:
        yield Trial("its BIB gets no answer", ("V9",), partial(_unanswered, crossing))
