"""No frame goes out before what was to be stored ahead of it (ruling C7), however slow the disk."""

import asyncio
import queue

import pytest

from pasaj.hosts import storing
from pasaj.hosts.storing import Storing

pytestmark = pytest.mark.clause("C7")


async def until(condition):
    async with asyncio.timeout(60):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.001)


class Disk:
    """Each write waits until the test gives it an outcome."""

    def __init__(self):
        self.sent, self.begun, self.outcomes = [], queue.SimpleQueue(), queue.SimpleQueue()
        self.storing = Storing(self.write, self.sent.extend)
        self.running = asyncio.create_task(self.storing.run())

    def write(self, content):
        self.begun.put(content)
        if error := self.outcomes.get(timeout=60):
            raise error

    async def writing(self):
        return await asyncio.to_thread(self.begun.get, timeout=60)

    def step(self, content, *frames):
        if content:
            self.storing.store(content)
        self.storing.send(frames)


def test_each_frame_waits_for_the_write_that_holds_its_state_and_only_the_newest_are_kept():
    async def run():
        disk = Disk()
        disk.step(None, ("a", b"0"))
        disk.step("first", ("a", b"1"))
        assert await disk.writing() == "first"
        disk.step(None, ("b", b"1"))
        disk.step("second", ("a", b"2"), ("c", b"2"))
        disk.step("third", ("a", b"3"))
        assert disk.sent == [("a", b"0")]
        disk.outcomes.put(None)
        assert await disk.writing() == "third"
        disk.step(None, ("b", b"3"))
        assert disk.sent[1:] == [("a", b"1"), ("b", b"1")]
        disk.outcomes.put(None)
        await until(lambda: disk.sent[3:])
        disk.step(None, ("a", b"4"))
        assert disk.sent[3:] == [("a", b"3"), ("c", b"2"), ("b", b"3"), ("a", b"4")]

    asyncio.run(run())


def test_after_a_failed_write_nothing_is_sent():
    async def run():
        disk = Disk()
        disk.outcomes.put(OSError("full"))
        disk.step("first", ("a", b"1"))
        with pytest.raises(OSError, match="full"):
            await disk.running
        disk.step(None, ("a", b"2"))
        assert disk.sent == []

    asyncio.run(run())


@pytest.mark.parametrize("comes_back", [True, False])
def test_a_disk_that_hangs_is_reported_and_does_not_keep_the_node_from_ending(monkeypatch, caplog, comes_back):
    monkeypatch.setattr(storing, "STUCK_S", 0)

    async def run():
        disk = Disk()
        disk.step("first", ("a", b"1"))
        await until(lambda: disk.storing.stuck)
        if comes_back:
            disk.outcomes.put(None)
            await until(lambda: disk.sent)
        disk.running.cancel()
        await asyncio.wait([disk.running])
        return disk

    disk = asyncio.run(run())
    assert (disk.storing.stuck, len(disk.sent), "the disk hangs" in caplog.text) == (not comes_back, comes_back, True)
    disk.outcomes.put(None)
