"""Calendars, files as people save them, and bad input."""

import zipfile

import pytest

from pasaj.files.errors import UserError

THE_TRAIN = [("007", "up", 29_300)]
DATES = "service_id,date,exception_type\n"
TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
REPEATS = "trip_id,start_time,end_time,headway_secs\n"


def zipped(folder, inside="", method=zipfile.ZIP_DEFLATED):
    path = folder.with_suffix(".zip")
    with zipfile.ZipFile(path, "w", method) as archive:
        for file in folder.iterdir():
            archive.write(file, inside + file.name)
            archive.writestr(f"__MACOSX/{inside}._{file.name}", b"\0")
    return path


@pytest.mark.parametrize(
    ("files", "date", "expected"),
    [
        ({}, "20260311", THE_TRAIN),
        ({}, "11.03.2026", THE_TRAIN),
        ({}, "2026-03-14", []),
        ({"calendar_dates": DATES + "wk,20260311,2\n"}, "2026-03-11", []),
        ({"calendar_dates": DATES + "wk,20260314,1\nwk,20260316,2\n"}, "2026-03-14", THE_TRAIN),
        ({"calendar_dates": DATES + "wk,20260314,1\n", "calendar": None}, "2026-03-14", THE_TRAIN),
        ({"calendar_dates": ""}, "2026-03-11", THE_TRAIN),
    ],
)
def test_calendars_say_what_runs(run, feed, line, files, date, expected):
    result = run(feed(**files), line(), date)
    assert result.trains == expected
    assert ("no service on this date" in result.err) == (not expected)


def test_a_trip_of_an_unknown_service_is_named(run, feed, line):
    result = run(feed(trips="service_id,trip_id\nsun,007\n"), line())
    assert "Not placed: 007\n  service sun is in no calendar" in result.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1250"])
@pytest.mark.parametrize("separator", [",", ";", "\t", " , "])
def test_files_as_a_spreadsheet_saves_them(run, feed, line, encoding, separator):
    gtfs = feed()
    for file in list(gtfs.iterdir()):
        header, *rows = file.read_text(encoding="utf-8").splitlines()
        text = "\r\n".join(["Mersul trenurilor", "", f" {header.upper()} ", ",,", *rows, ""])
        file.write_bytes(text.replace(",", separator).encode(encoding))
    assert run(gtfs, line()).trains == THE_TRAIN


def test_an_id_is_the_same_in_each_file_however_it_is_spelt(run, feed, line):
    times = TIMES + "0\u200b07,,08:00:00,Arge\u015f\xa0Sud,1\n007\0,08:20:00,,D,2\n"
    assert run(feed(stop_times=times), line(stops={"Arges\u0326 Sud": 0, "D": 30_000})).trains == THE_TRAIN


def test_trains_that_would_outlast_any_scenario_get_the_longest(run, feed, line):
    gtfs = feed(frequencies=REPEATS + "007,06:00:00,06:05:00,1\n")
    assert run(gtfs, line(speed_kmh=1)).scenario.duration_s == 10_000_000


def test_the_trains_placed_have_a_limit(run, feed, line, monkeypatch):
    monkeypatch.setattr("pasaj.timetable.placing.MOST_TRAINS", 1)
    with pytest.raises(UserError, match="the limit of 1 trains over the line"):
        run(feed(stop_times=TIMES + "007,,08:00:00,A,1\n007,08:20:00,,D,2\n007,08:40:00,,A,3\n"), line())


def test_stop_sequence_gives_the_order(run, feed, line):
    assert run(feed(stop_times=TIMES + "007,08:20:00,,D,100\n007,,8:00:00,A,20\n"), line()).trains == THE_TRAIN


@pytest.mark.parametrize("inside", ["", "mers/"])
def test_a_zip_is_read_like_a_folder(run, feed, line, inside):
    assert run(zipped(feed(), inside), line()).trains == THE_TRAIN


def test_a_zip_expands_only_so_far(run, feed, line):
    with pytest.raises(UserError, match=r"stop_times.txt: larger than the limit of 64 MiB"):
        run(zipped(feed(stop_times="\n" * 65 * 2**20)), line())


def test_a_zip_that_cannot_be_bounded_is_refused(run, feed, line):
    with pytest.raises(UserError, match="unpack the zip"):
        run(zipped(feed(), method=zipfile.ZIP_BZIP2), line())


@pytest.mark.parametrize(("name", "cause"), [("absent", "cannot be read"), ("trips.txt", "neither a folder")])
def test_a_path_that_is_no_timetable(run, feed, line, name, cause):
    with pytest.raises(UserError, match=cause):
        run(feed() / name, line())


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"stop_times": None}, "has no stop_times.txt"),
        ({"calendar": None}, "has neither calendar.txt nor calendar_dates.txt"),
        ({"trips": ""}, "trips.txt:1: the file is empty"),
        ({"trips": "trip_id\n007\n"}, "trips.txt:1: the column 'service_id' is missing"),
        ({"trips": "trip_id,service_id\n007,wk\n007,sun\n"}, "trips.txt:3: there is another trip"),
        ({"stop_times": TIMES + "\n007,,8h00,A,1\n"}, "stop_times.txt:3: departure_time: '8h00' is not a time"),
        ({"stop_times": TIMES + "007,,08:00:00,A\n"}, "stop_times.txt:2: stop_sequence is empty"),
        ({"stop_times": TIMES + "007,,08:00:00,A,1,2\n"}, "stop_times.txt:2: has 6 values"),
        ({"stop_times": TIMES + '007,,,"A,1\n007,,,D,2\n'}, "stop_times.txt:2: a quotation mark"),
        ({"stop_times": TIMES + "7,,08:00:00,A,1\n"}, "stop_times.txt:2: trips.txt has no trip '7'"),
        ({"stop_times": TIMES + "007,,,A,1\n007,,,D,1\n"}, "stop_times.txt:3: trip 007 has another row"),
        ({"calendar_dates": DATES + "wk,03/11/2026,1\n"}, "calendar_dates.txt:2: date: '03/11/2026' is not a date"),
        ({"calendar_dates": DATES + "wk,20260311,0\n"}, "calendar_dates.txt:2: exception_type: must be 1 or 2"),
        ({"trips": "trip_id,service_id\n0\x1b7,wk\n"}, r"trips.txt:2: trip_id: '0\\x1b7' holds a character"),
        ({"stops": "stop_id,stop_name\nA,Ana\nA,Alba\n"}, "stops.txt:3: there is another stop"),
        ({"stops": "stop_id,stop_name,Stop Name\n"}, "stops.txt:1: the column 'stop_name' is given twice"),
        ({"Trips": "trip_id,service_id\n"}, "holds trips.txt twice"),
        ({"calendar_dates": DATES + "wk,20260311,1\nwk,20260311,2\n"}, "txt:3: service wk is both added and removed"),
        ({"frequencies": REPEATS + "007,06:00:00,07:00:00,0\n"}, "frequencies.txt:2: end_time must be after"),
        ({"frequencies": REPEATS + "007,00:00:00,24:00:00,1\n"}, "frequencies.txt:2: over the limit"),
    ],
)
def test_a_wrong_feed_gets_file_line_and_cause(run, feed, line, files, message):
    with pytest.raises(UserError, match=message):
        run(feed(**files), line())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"date": "2027-03-11"}, "covers 2026-01-01 to 2026-12-31, not 2027-03-11"),
        ({"date": "2026-02-30"}, "--date: '2026-02-30' is not a date"),
        ({"length_m": float("nan")}, "--length-m: must be above 0"),
    ],
)
def test_a_wrong_option_is_refused(run, feed, line, options, message):
    with pytest.raises(UserError, match=message):
        run(feed(), line(), **options)


def test_a_line_needs_stops(run, feed, line):
    with pytest.raises(UserError, match=r"line.yaml:1: 'stops' must give two or more"):
        run(feed(), line(stops={}))
