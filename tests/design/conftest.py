import pytest

from pasaj.design.plan import Plan, read_plan
from pasaj.line.checks import problems
from pasaj.line.model import Line
from pasaj.report.data import report
from support.command import write


@pytest.fixture(scope="session")
def planned():
    """Straight from a line's values, since reading YAML would take most of these tests' time."""

    def plan(values):
        line = Line.model_validate(values)
        assert list(problems(line)) == []
        return Plan(line)

    return plan


@pytest.fixture(scope="session")
def design(tmp_path_factory):
    """What `pasaj design --json` prints for a line."""
    path = tmp_path_factory.mktemp("design") / "line.yaml"
    return lambda line: report(read_plan(write(path, line)))


@pytest.fixture(params=["up", "down"])
def way(request):
    return request.param


@pytest.fixture
def approach(design, way):
    """The row of a line drawn for `up` trains. For `down` the drawing is mirrored, and the row's positions back."""

    def row(line):
        rows = design(line if way == "up" else _mirrored(line))["rows"]
        found = next(row for row in rows if row["direction"] == way)
        places = {"fault_signal_m", "inductor_m", "point_a_m", "point_b_m"} if way == "down" else set()
        return found | {key: _MIRROR_M - found[key] for key in places & found.keys()}

    return row


_MIRROR_M = 60_000


def _mirrored(line):
    def span(item):
        return item | {"from": _MIRROR_M - item["to"], "to": _MIRROR_M - item["from"]}

    def point(item):
        return item | {"at": _MIRROR_M - item["at"]}

    tracks = [
        track
        | {
            "sections": [span(section) for section in reversed(track["sections"])],
            "signals": [point(signal) | {"facing": "down"} for signal in track["signals"]],
        }
        for track in line["tracks"]
    ]
    speeds = [span(limit) for limit in line.get("speeds", [])]
    return line | {"tracks": tracks, "speeds": speeds, "crossings": [point(each) for each in line["crossings"]]}
