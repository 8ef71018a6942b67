import asyncio
from types import SimpleNamespace

import pytest

from pasaj.supervision.recorder import right_of_way


@pytest.mark.parametrize(("late_s", "ended", "naps"), [(0, False, 0), (1, False, 500), (1, True, 0)])
def test_a_thread_gives_way_to_a_loop_that_is_late_but_not_for_ever(monkeypatch, late_s, ended, naps):
    slept = []
    clock = SimpleNamespace(monotonic=lambda: 0, sleep=slept.append)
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
