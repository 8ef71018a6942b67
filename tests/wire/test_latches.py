"""The latch file, as docs/running.md gives it."""

import json
import zlib

import pytest

from pasaj.controller.stored import Stored, StoredCrossing
from pasaj.hosts.state import State
from pasaj.wire.latches import Latches
from support.lines import event, single
from support.run import Run

pytestmark = pytest.mark.clause("C7")


def file(state, format=1):
    return json.dumps(
        {"format": format, "crc32": zlib.crc32(json.dumps(state, sort_keys=True).encode()), "state": state}
    )


BIB = file({"crossings": {"TN": {"bib": True}}})
DAMAGED = {
    "empty": "",
    "cut short": BIB[:-5],
    "edited": BIB.replace("true", "false"),
    "a later format": file({}, format=2),
    "a wrong type": file({"crossings": 3}),
    "not an object": "[]",
    "nested without end": "[" * 100_000,
}


def test_the_format_is_written_and_read():
    latches = Latches(Stored, None)
    assert (latches.damaged, latches.to_store()) == (False, None)
    latches.state.crossings["TN"] = StoredCrossing(bib=True)
    assert json.loads(latches.to_store()) == json.loads(BIB)
    assert latches.to_store() is None
    assert Latches(Stored, BIB).state == latches.state


@pytest.mark.parametrize("name", DAMAGED)
def test_a_damaged_file_closes_the_road_and_stops_the_trains_also_after_another_restart(name):
    run = Run(single(), event(1, start="controller"), event(40, start="controller"))
    run.host.disks["controller"] = DAMAGED[name]
    status = run.until(80).heard("status").crossings[0]
    assert (status.bib, status.baf) == (True, True)
    assert run.values("TN", "red", 3) == run.values("TN.I.up", "lit", 3) == [True]


def test_the_state_folder_tells_no_file_from_one_that_cannot_be_read(tmp_path):
    state = State(tmp_path)
    assert state.read_latches("controller") is None
    state.write_latches("controller", BIB)
    assert state.read_latches("controller") == BIB
    (tmp_path / "latches" / "controller.json").write_bytes(b"\xff\xfe")
    (tmp_path / "latches" / "interlocking.json").mkdir()
    assert [Latches(Stored, state.read_latches(node)).damaged for node in ("controller", "interlocking")] == [True] * 2
