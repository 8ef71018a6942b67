"""The example interlocking in Node.js against `pasaj conformance`, and three wrong variants of it."""

import subprocess
from contextlib import ExitStack
from pathlib import Path
from xml.etree import ElementTree

import pytest

from support.command import PASAJ, pasaj, write
from support.live import Lab

ROOT, HELPERS = Path(__file__).parents[2], Path(__file__).with_name("node_example")
EXAMPLE, LINE = ROOT / "examples/node-interlocking", ROOT / "examples/vendor-station.yaml"
FILES = [f"--{name}={{{name}}}" for name in ("broker", "kit", "keys", "account", "data")]
BROKERS = ["nats", "mosquitto"]
MISTAKES = {
    "ignores-silence": ("V3", "BAT 26"),
    "trusts-a-replay": ("V2", "EN 50159"),
    "clears-unsecured": ("V4", "BAT 11"),
}

pytestmark = pytest.mark.xdist_group("node example")


class Run:
    def __init__(self, lab, program, *options):
        self._junit = lab.folder / "result.xml"
        options = ["--state", lab.state, "--junit", self._junit, *options]
        self.process = lab.start(*PASAJ, "conformance", lab.line, "alfa", *options, "--", "node", *program, *FILES)

    def status(self):
        return self.process.popen.wait(300)

    def verdicts(self, suite):
        cases = ElementTree.parse(self._junit).findall(f".//testsuite[@name='{suite}']/testcase")
        outcomes = ("failure", "error", "skipped")
        return {case.get("name"): next((each.tag for each in case if each.tag in outcomes), "passed") for case in cases}


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """All side by side, as they mostly wait. Each has its own broker."""
    assert (EXAMPLE / "node_modules").exists(), f"run `npm ci` in {EXAMPLE}"
    with ExitStack() as stack:
        labs = {name: stack.enter_context(Lab(tmp_path_factory.mktemp(name))) for name in [*BROKERS, *MISTAKES]}
        for lab in labs.values():
            lab.line = LINE
        runs = {name: Run(labs[name], [HELPERS / "wrong.mjs", name]) for name in MISTAKES}
        for name in BROKERS:
            port = labs[name].init(name)
            runs[name] = Run(labs[name], [EXAMPLE / "main.js"], f"--broker=mqtt://127.0.0.1:{port}")
        yield runs


@pytest.mark.clause("BAT 22")
@pytest.mark.parametrize("broker", BROKERS)
def test_the_example_passes_every_rule(runs, broker):
    run = runs[broker]
    assert run.status() == 0, run.process.output
    assert run.verdicts("rules") == {f"V{number}": "passed" for number in range(1, 11)}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_wrong_variant_fails_on_its_own_clause(runs, mistake):
    run, (rule, clause) = runs[mistake], MISTAKES[mistake]
    assert run.status() == 1, run.process.output
    failed = [name for name, verdict in run.verdicts("rules").items() if verdict == "failure"]
    assert failed == [rule], run.process.output
    assert run.verdicts("clauses")[clause] == "failure"


def test_the_example_releases_routes_only_behind_trains(tmp_path):
    kit = write(tmp_path / "kit.json", pasaj("vendor", LINE, "alfa").stdout)
    done = subprocess.run(["node", HELPERS / "trains.mjs", kit], capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, done.stdout + done.stderr
