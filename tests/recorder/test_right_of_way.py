import asyncio
from types import SimpleNamespace

import pytest

from pasaj.supervision.recorder import right_of_way


@pytest.mark.parametrize(("late_s", "ended", "naps"), [(0, False, 0), (1, False, 500), (1, True, 0)])
def test_a_thread_gives_way_to_a_loop_that_is_late_but_not_for_ever(monkeypatch, late_s, ended, naps):
    slept = []
    clock = SimpleNamespace(monotonic=lambda: 0, thread_time=lambda: 0, sleep=slept.append)
    monkeypatch.setattr(right_of_way, "time", clock)

    async def run():
        way = right_of_way.RightOfWay()
        keeping = asyncio.create_task(way.keep())
        await asyncio.sleep(0)
        if ended:
            keeping.cancel()
            await asyncio.wait([keeping])
        clock.monotonic = lambda: late_s
        return list(way.give("abc"))

    assert (asyncio.run(run()), len(slept)) == (list("abc"), naps)


@pytest.mark.parametrize(
    ("took_s", "worked_s", "waited_for", "rests"),
    [(0.01, 0.001, False, 1), (0.01, 0.001, True, 0), (0.01, 0.009, False, 0), (0.1, 0.001, False, 0)],
    ids=["caught up", "a request is under way", "busy", "late"],
)
def test_the_loop_rests_only_when_it_has_caught_up_and_nobody_waits(monkeypatch, took_s, worked_s, waited_for, rests):
    slept = []
    clock = SimpleNamespace(monotonic=lambda: 0, thread_time=lambda: 0, sleep=slept.append)

    async def one_tick(seconds):
        if clock.monotonic():
            raise asyncio.CancelledError
        clock.monotonic, clock.thread_time = lambda: took_s, lambda: worked_s

    monkeypatch.setattr(right_of_way, "time", clock)
    monkeypatch.setattr(right_of_way, "asyncio", SimpleNamespace(sleep=one_tick))
    way = right_of_way.RightOfWay()
    way.may_rest = lambda: not waited_for
    with pytest.raises(asyncio.CancelledError):
        asyncio.run(way.keep())
    assert len(slept) == rests
