"""The wheel, in a fresh environment outside the checkout."""

import subprocess
import sys
from pathlib import Path

from support.live import until

ROOT = Path(__file__).parents[2]


def test_the_installed_demo_is_healthy_and_a_train_starts_to_close_a_crossing(lab):
    pip, venv = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"], lab.folder / "venv"
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", lab.folder, ROOT], check=True)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    install = ["install", "--no-compile", "--constraint", ROOT / "constraints.txt", *lab.folder.glob("pasaj-*.whl")]
    subprocess.run([*pip, "--python", venv / "bin/python", *install], check=True)

    demo = lab.start(venv / "bin/pasaj", "demo", "--port", 0)
    desk = lab.desk(demo)
    until(desk.healthy)
    assert [desk.get(path).status_code for path in ("/", "/static/main.js", "/openapi.json")] == [200] * 3

    def closing_for_a_train():
        status = desk.get("/api/v1/status").json()
        warning = [crossing for crossing in status["crossings"] if crossing["warning"]]
        causes = {cause["kind"] for crossing in warning for cause in crossing["closed_by"]}
        return status["trains"] and causes & {"occupied", "activated"}

    until(closing_for_a_train)
    assert (demo.end(), "Traceback" in demo.output) == (0, False)
