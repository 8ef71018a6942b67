"""The first start of `pasaj demo`, installed outside the checkout from a wheel and from the last commit's git URL."""

import http.client
import json
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

ROOT = Path(__file__).resolve().parents[1]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
HEALTHY_S = 10
CLOSING_S = 30
GIVE_UP_S = 60


def install(source: str, venv: Path) -> Path:
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", str(venv)], check=True)
    constraints = f"--constraint={ROOT / 'constraints.txt'}"
    subprocess.run([*PIP, "--python", str(venv / "bin/python"), "install", constraints, source], check=True)
    return venv / "bin/pasaj"


def get(link: str, path: str) -> bytes | None:
    """The body, if the answer is 200."""
    url = urlsplit(link)
    connection = http.client.HTTPConnection(url.netloc, timeout=GIVE_UP_S)
    try:
        connection.request("GET", path, headers={"Authorization": f"Bearer {parse_qs(url.query)['token'][0]}"})
        response = connection.getresponse()
        return response.read() if response.status == http.client.OK else None
    finally:
        connection.close()


def closing_for_a_train(link: str) -> bool:
    """A crossing also warns while the services start, but neither for an occupied section nor by a route."""
    status = json.loads(get(link, "/api/v1/status") or '{"crossings": []}')
    causes = {cause["kind"] for crossing in status["crossings"] for cause in crossing["closed_by"]}
    return not causes.isdisjoint({"occupied", "activated"})


def time_demo(pasaj: Path, folder: str) -> tuple[float, float]:
    """Seconds until it is healthy, and until a crossing starts to close for a train."""
    healthy_s = closing_s = math.inf
    start_s = time.monotonic()
    with subprocess.Popen([str(pasaj), "demo", "--port", "0"], cwd=folder, stdout=subprocess.PIPE, text=True) as demo:
        try:
            link = next((line.strip() for line in demo.stdout or () if line.startswith("http://")), None)
            while link and closing_s == math.inf and time.monotonic() < start_s + GIVE_UP_S:
                if healthy_s == math.inf and get(link, "/healthz") is not None:
                    healthy_s = time.monotonic() - start_s
                if closing_for_a_train(link):
                    closing_s = time.monotonic() - start_s
                time.sleep(0.1)
        finally:
            demo.terminate()
    return healthy_s, closing_s


def main() -> int:
    results = {}
    with tempfile.TemporaryDirectory(prefix="pasaj-bench-") as folder:
        subprocess.run([*PIP, "wheel", "--no-deps", "--wheel-dir", folder, str(ROOT)], check=True)
        sources = {"wheel": str(next(Path(folder).glob("*.whl"))), "git": f"git+{ROOT.as_uri()}"}
        for name, source in sources.items():
            healthy_s, closing_s = time_demo(install(source, Path(folder, name)), folder)
            results[f"{name}: healthy after {healthy_s:.1f} s (target {HEALTHY_S})"] = healthy_s <= HEALTHY_S
            results[f"{name}: closing for a train after {closing_s:.1f} s (target {CLOSING_S})"] = (
                closing_s <= CLOSING_S
            )
    for text, met in results.items():
        print("ok    " if met else "MISSED", text)
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
