"""Trials with frames that the vendor must drop (V2), and with frames that it must not (V2, V5)."""

from collections.abc import Callable, Iterator
from functools import partial

from pasaj.conformance.bench import PROBE, Bench, Trial, UntestedError, Wait
from pasaj.conformance.link import ADAPTER, born_ms
from pasaj.conformance.scene import UNKNOWN_FIELDS
from pasaj.design.routes import Route
from pasaj.v1.link_pb2 import Envelope
from pasaj.wire.logic import milliseconds
from pasaj.wire.topics import REPORTS, STALE_S

_DWELL_S = 0.1
_LATE_MS = milliseconds(STALE_S) + 200

# Gets a function that makes a good envelope to spoil, given what will be wrong with it. Yields the spoilt frames.
Spoiler = Callable[[Bench, Callable[[str], Envelope]], Iterator[bytes]]


def _forged(bench: Bench, make: Callable[[str], Envelope]) -> Iterator[bytes]:
    link = bench.link
    yield link.seal(make("a MAC made with another key"), key=bytes(range(32)))
    yield link.seal(make("a MAC made with the key of the other direction"), key=link.keys[link.node, ADAPTER])
    yield link.seal(make("the MAC of another topic"), topic=link.requests.name)
    yield link.seal(make("only the first byte of its MAC"), mac_bytes=1)
    yield link.seal(make("no MAC"), mac_bytes=0)


def _foreign(bench: Bench, make: Callable[[str], Envelope]) -> Iterator[bytes]:
    envelope = make("another source")
    envelope.source = "controller"
    yield bench.link.seal(envelope)
    envelope = make("the digest of another line file")
    envelope.digest = bytes(byte ^ 1 for byte in envelope.digest)
    yield bench.link.seal(envelope)


def _malformed(bench: Bench, make: Callable[[str], Envelope]) -> Iterator[bytes]:
    yield from (b"", b"\xff" * 40, bench.link.seal(make("its end cut off"))[:-5])
    envelope = make("a payload that does not parse")
    envelope.payload += b"\x0a\x7f"
    yield bench.link.seal(envelope)


def _recorded(bench: Bench, make: Callable[[str], Envelope]) -> Iterator[bytes]:
    envelope = make("no echo")
    del envelope.echoes[:]
    yield bench.link.seal(envelope)
    envelope = make("the echo of another boot")
    envelope.echoes[0].boot_id ^= 1
    yield bench.link.seal(envelope)


def _late(bench: Bench, make: Callable[[str], Envelope]) -> Iterator[bytes]:
    envelope = make(f"an echo that makes it {_LATE_MS} ms old")
    if envelope.echoes[0].clock_ms < _LATE_MS:
        raise UntestedError("its clock_ms has not advanced as time has")
    envelope.echoes[0].clock_ms -= _LATE_MS
    yield bench.link.seal(envelope)
    envelope = make("an input that is too old")
    envelope.input_age_ms = milliseconds(REPORTS.oldest_input_s) + 100
    yield bench.link.seal(envelope)
    envelope = make("an echo that dates it in the future")
    envelope.echoes[0].clock_ms += 60_000
    yield bench.link.seal(envelope)


def _repeated(bench: Bench, make: Callable[[str], Envelope]) -> Iterator[bytes]:
    for behind, what in enumerate(("the sequence of the last one", "a lower sequence than the last one")):
        envelope = make(what)
        envelope.sequence = bench.sent.sequence - behind
        yield bench.link.seal(envelope)


def _dropped(route: Route | None, spoiler: Spoiler, bench: Bench) -> Wait[None]:
    """Each bad frame has a command of its own, and a permit for a route that is waiting for one."""
    try:
        if route is not None:
            bench.prepare(route)
            yield from bench.set_route(route)
    except UntestedError as error:
        bench.skip("V2", str(error))
    at_stop = not (yield from bench.settle()).proceeding
    since, carried = bench.mark(), {}

    def make(wrong: str) -> Envelope:
        bench.scene.commands = [command := bench.command(route=PROBE)]
        carried[command.id] = wrong
        return bench.envelope()

    if route is not None:
        bench.scene.permit(route)
    bench.mute = True
    bench.outgoing += spoiler(bench, make)
    sent_s = bench.now_s
    yield from bench.until(lambda: bench.last.at_s > sent_s + _DWELL_S)  # it may work in cycles, and skip frames
    if route is not None:
        bench.scene.withhold(route)
    alive = yield from bench.probe()
    if taken := [wrong for name, wrong in carried.items() if any(each.result(name) for each in since())]:
        bench.judge("V2", False, f"it answered the command of a frame with {'; with '.join(taken)}")
    elif at_stop and any(each.proceeding for each in since()):
        bench.judge("V2", False, "it cleared a signal on their permit")
    else:
        bench.judge("V2", alive, "it took no good frame after them")


def _adapter_restarts(route: Route | None, bench: Bench) -> Wait[None]:
    link = bench.link
    old_boot, old_sequence, old_clock_ms = link.boot_id, link.sequence, link.clock_ms(bench.now_s)
    link.restart(bench.now_s, 1000)
    if not (yield from bench.probe()):
        bench.judge("V2", False, "it took no frame of the new boot, whose sequence and clock start again")
        return

    def superseded(bench: Bench, make: Callable[[str], Envelope]) -> Iterator[bytes]:
        envelope = make("the boot id that the restart replaced")
        envelope.boot_id, envelope.sequence = old_boot, old_sequence + 1000
        envelope.clock_ms += old_clock_ms
        envelope.echoes[0].heard_ms += old_clock_ms
        yield link.seal(envelope)

    yield from _dropped(route, superseded, bench)


def _replayed(route: Route, bench: Bench) -> Wait[None]:
    bench.needs("V3")
    yield from bench.clear(route)
    yield from bench.settle()
    bench.mute = True
    recording, over_ms = bench.link.seal(bench.sent), born_ms(bench.sent) + _LATE_MS + 500
    for _ in range(20):
        bench.outgoing.append(recording)
        if (yield from bench.until(lambda: not bench.last.proceeding or bench.last.envelope.clock_ms > over_ms, 0.3)):
            bench.judge("V2", not bench.last.proceeding, f"the copies kept signal {route.start.id} clear")
            return


def _newer(route: Route | None, bench: Bench) -> Wait[None]:
    if route is not None:
        yield from bench.clear(route)
    bench.scene.newer, bench.link.extra = True, UNKNOWN_FIELDS
    answer = yield from bench.probe()
    bench.judge("V5", answer, "it did not take the frame")
    if answer and route is not None:
        bench.judge("V5", answer.proceeding, f"signal {route.start.id} went to stop")


def replay_trial(route: Route) -> Trial:
    return Trial("the last frame is played back again and again", ("V2",), partial(_replayed, route))


def frame_trials(route: Route | None) -> Iterator[Trial]:
    yield Trial("fields of a later version", ("V5",), partial(_newer, route))
    spoilers = {"forged": _forged, "foreign": _foreign, "recorded": _recorded, "late": _late, "repeated": _repeated}
    for name, spoiler in (spoilers | {"malformed": _malformed}).items():
        yield Trial(f"{name} frames", ("V2",), partial(_dropped, route, spoiler))
    yield Trial("the adapter restarts", ("V2",), partial(_adapter_restarts, route))
