"""Past a limit comes a clear refusal under a cap on memory, and what users really bring is within the limits."""

import json
import os
import re
import resource
import subprocess
import sys
import threading
import zipfile
from pathlib import Path

import pytest

from files.samples import LINE
from pasaj.files import limits, tree
from pasaj.files.errors import UserError
from pasaj.line.reader import read_line
from pasaj.supervision.api import connection, gate, listening, shares, stream
from pasaj.supervision.login import attempts
from pasaj.timetable import limits as gtfs
from pasaj.wire import commands, link
from support.lines import line, track

ROOT = Path(__file__).parents[2]
CAP_MIB = 512
# One process reads them all, since starting Python costs more than the refusals do.
READ_ALL = """
import datetime, json, pathlib, sys
from pasaj.files.errors import UserError
from pasaj.line.reader import read_line
from pasaj.timetable.feed import read_feed
for path in map(pathlib.Path, sys.argv[1:]):
    try:
        read_feed(path, datetime.date(2026, 3, 11)) if path.stem.startswith("gtfs") else read_line(path)
        print(json.dumps("accepted"))
    except UserError as error:
        print(json.dumps(str(error)))
"""
TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
FEED = {
    "trips.txt": "trip_id,service_id\n1,a\n",
    "calendar_dates.txt": "service_id,date,exception_type\na,20260311,1\n",
    "stop_times.txt": TIMES,
}
LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12))


def text(make):
    return lambda path: path.write_text(make(), encoding="utf-8")


def sparse(mib):
    def write(path):
        with path.open("wb") as file:
            file.truncate(mib * 2**20 + 1)

    return write


def zipped(make):
    def write(path):
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, content in (FEED | make()).items():
                archive.writestr(name, content)

    return write


def understated(path):
    """A member of 65 MiB that declares 100 bytes."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("trips.txt", bytes(65 * 2**20))
        archive.getinfo("trips.txt").file_size = 100


def folder_with_a_device(path):
    path.mkdir()
    (path / "trips.txt").symlink_to("/dev/zero")


TOO_MUCH = {
    "size": (sparse(limits.LARGEST_FILE_MIB), "larger than the limit of 32 MiB"),
    "parts": (text(lambda: "[" + "1," * 15_000_000), "1,000,000 keys and items"),
    "list": (text(lambda: "a:\nb:\n" + "-\n" * 100_001), ":3: a list has more than the limit of 100,000"),
    "text": (text(lambda: "\nname: " + "x" * 30_000_000), ":2: a text is longer than the limit of 10,000"),
    "folded-text": (text(lambda: "name: >\n" + " word\n" * 2002), ":1: a text is longer"),
    "accents": (text(lambda: "name: a" + "\u0301\u0326" * 500_000), "a text is longer"),
    "nesting": (text(lambda: "[\n" * 900_000), ":22: nested too deeply"),
    "nesting-by-alias": (text(lambda: "- &a []\n" + "- &a [*a]\n" * 30), "nested too deeply"),
    "laughs": (text(lambda: LAUGHS), "aliases repeat more than the limit of 500,000"),
    "padded-laughs": (text(lambda: LAUGHS + f"# {'x' * 98}\n" * 300_000), "aliases repeat"),
    "device": (lambda path: path.symlink_to("/dev/zero"), "is a device"),
    "folder": (Path.mkdir, "Is a directory"),
    "pipe": (os.mkfifo, "a pipe that nothing writes to"),
    "gtfs-size": (sparse(gtfs.LARGEST_ZIP_MIB), "larger than the limit of 128 MiB"),
    "gtfs-members": (zipped(lambda: {str(n): "" for n in range(998)}), "the limit of 1,000 files"),
    "gtfs-understated": (understated, "the zip is damaged"),
    "gtfs-trips": (zipped(lambda: {"trips.txt": "1,a\n" * 15_000_000}), "the limit of 100,000 rows"),
    "gtfs-times": (zipped(lambda: {"stop_times.txt": "1\n" * 1_000_002}), "the limit of 1,000,000 rows"),
    "gtfs-row": (zipped(lambda: {"stop_times.txt": TIMES + "," * 60_000_000}), ":2: longer than the limit"),
    "gtfs-columns": (zipped(lambda: {"stop_times.txt": "," * 100 + TIMES}), "the limit of 100 columns"),
    "gtfs-calls": (
        zipped(lambda: {"stop_times.txt": TIMES + "".join(f"1,,,A,{n}\n" for n in range(1001))}),
        ":1002: trip 1 has more than the limit of 1,000 stops",
    ),
    "gtfs-device": (lambda path: path.symlink_to("/dev/zero"), "is a device"),
    "gtfs-table-device": (folder_with_a_device, "trips.txt: is a device"),
}


@pytest.fixture(scope="module")
def refusals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    for name, (make, _) in TOO_MUCH.items():
        make(folder / name)
    capped = f"import resource; resource.setrlimit({resource.RLIMIT_AS}, ({CAP_MIB * 2**20},) * 2){READ_ALL}"
    command = [sys.executable, "-c", capped, *TOO_MUCH]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    for name in ("parts", "text", "padded-laughs"):  # pytest keeps its folders
        (folder / name).unlink()
    assert result.stderr == ""
    return dict(zip(TOO_MUCH, map(json.loads, result.stdout.splitlines()), strict=True))


def test_past_each_limit_comes_a_refusal_under_a_cap_on_memory(refusals):
    for name, said in refusals.items():
        assert said.startswith(name) and TOO_MUCH[name][1] in said, said


def test_a_national_network_and_a_month_of_trains_take_at_most_half_of_each_limit():
    """Counted, since parsing them takes a minute."""
    joints = range(0, 9_000_001, 900)
    signals = [{f"{way}{at}": at for at in joints[1::2]} for way in "XY"]
    crossings = [{"id": f"TN{n}", "kind": "bat2", "at": n * 5400 + 450, "width_m": 8} for n in range(1500)]
    network = line([track(name, joints, name, *signals) for name in "AB"], crossings, 120)
    assert sum(len(each["sections"]) for each in network["tracks"]) == 20_000
    day = (ROOT / "services/pasaj/demo/day.yaml").read_text(encoding="utf-8")
    for content in (json.dumps(network, indent=4), day * 31):
        assert 2 * len(content.encode()) <= limits.LARGEST_FILE_MIB * 2**20
        assert 2 * sum(map(content.count, tree._PUNCTUATION)) <= limits.MOST_PARTS


def test_a_pipe_is_read_even_from_a_slow_writer(tmp_path, monkeypatch, line_of):
    monkeypatch.setattr("pasaj.files.source.PIPE_WAIT_S", 0)
    reading, writing = os.pipe()
    waiting, set_blocking = threading.Event(), os.set_blocking
    monkeypatch.setattr(os, "set_blocking", lambda *arguments: (set_blocking(*arguments), waiting.set()))
    writer = threading.Thread(target=lambda: (waiting.wait(60), os.write(writing, LINE.encode()), os.close(writing)))
    writer.start()
    assert read_line(Path(f"/dev/fd/{reading}")) == line_of(LINE)
    writer.join()
    os.close(reading)


def test_many_mistakes_give_a_short_message(line_of):
    with pytest.raises(UserError) as caught:
        line_of(LINE + f"speeds: [{'x, ' * 300}]")
    *shown, last = str(caught.value).splitlines()
    assert (len(shown), last.partition(": ")[2]) == (limits.MOST_PROBLEMS_SHOWN, "and at least 180 more")


def test_the_page_states_the_limits_of_the_code():
    page = (ROOT / "docs/limits.md").read_text(encoding="utf-8").partition("## Fuzzing")[0]
    stated = {name: int(number.replace(",", "")) for name, number in re.findall(r"^\| (.+?) \| (\d[\d,]*)", page, re.M)}
    assert stated == {
        "Size of a file": limits.LARGEST_FILE_MIB,
        "Keys and items in a file": limits.MOST_PARTS,
        "Items of one list or mapping": limits.LONGEST_LIST,
        "Length of a text": limits.LONGEST_TEXT,
        "Nesting": limits.DEEPEST,
        "Repeated by aliases": limits.MOST_ALIASED_VALUES,
        "Wait for a pipe's writer": limits.PIPE_WAIT_S,
        "Mistakes shown": limits.MOST_PROBLEMS_SHOWN,
        "Size of a zip": gtfs.LARGEST_ZIP_MIB,
        "Members of a zip": gtfs.MOST_ZIP_MEMBERS,
        "Size of a table, expanded": gtfs.LARGEST_TABLE_MIB,
        "Rows of `stop_times.txt` or `calendar_dates.txt`": gtfs.MOST_TIME_ROWS,
        "Rows of another table": gtfs.MOST_OTHER_ROWS,
        "Columns": gtfs.MOST_COLUMNS,
        "Length of a row": gtfs.LONGEST_ROW,
        "Stops of a trip": gtfs.MOST_CALLS,
        "Trains of one date": gtfs.MOST_TRAINS,
        "Size of a frame": link.LARGEST_FRAME_BYTES / 2**20,
        "Commands under way": commands.MOST_UNDER_WAY,
        "Body of a request": gate.LARGEST_BODY_BYTES,
        "A request with its headers": connection.LARGEST_REQUEST_BYTES,
        "Lines of a request": connection.MOST_LINES,
        "Time for a request to arrive": connection.PATIENCE_S,
        "A client's reading": shares.READING.each_second,
        "A client's reading, under way": shares.READING.at_once,
        "A client's sending": shares.SENDING.each_second,
        "A client's sending, under way": shares.SENDING.at_once,
        "A burst": shares.SAVED_S,
        "Open connections": listening.MOST_CONNECTIONS,
        "New connections": listening.MOST_NEW_EACH_SECOND,
        "Open streams": stream.MOST_STREAMS,
        "Failed logins for one name from one address": attempts._MOST_FOR_A_NAME_FROM_AN_ADDRESS,
        "Failed logins in all": attempts._MOST_IN_ALL,
    }
    assert f"cap of {CAP_MIB} MiB" in page
