"""From a change in the field to the screen, on `pasaj up` with 50 desks: one in Chromium, the others stream readers."""

import asyncio
import json
import math
import random
import shutil
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.resources import files
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from playwright.async_api import async_playwright

DESKS = 50
CHANGES = 200
TARGET_S = 0.25
LINE = files("pasaj.demo") / "line.yaml"
SECTIONS = [f"{track}{number:02}" for number in range(3, 13) for track in "12"]  # of the open line
FIRST_S = 40  # by then the desks are connected, and the roads are open
EVENTS = "/api/v1/events?limit=50&kind=crossing&kind=fault&kind=alarm&kind=command&kind=route_setting"

Times = dict[str, list[float]]  # on the wall clock, by section

# Notes when a frame has been drawn in which a section within the window has turned occupied.
WATCH_PAGE = """sections => {
  window.shown = Object.fromEntries(sections.map((id) => [id, []]));
  const occupied = new Map();
  new MutationObserver(() => {
    for (const id of sections) {
      const element = document.querySelector(`#diagram [data-section="${id}"]`);
      const [was, is] = [occupied.get(id), / m: occupied/i.test(element.querySelector("title").textContent)];
      occupied.set(id, is);
      if (was || !is) continue;
      requestAnimationFrame(() => setTimeout(() => {
        const [time, box] = [Date.now() / 1000, element.getBoundingClientRect()];
        if (box.left >= 0 && box.right <= innerWidth && box.bottom <= innerHeight) window.shown[id].push(time);
      }));
    }
  }).observe(document.querySelector("#diagram"), { subtree: true, childList: true, characterData: true });
}"""


def timetable() -> list[tuple[str, float]]:
    """Uneven gaps, so that the changes keep step with no timer. A section is free again long before its next turn."""
    chance, at_s, turns = random.Random(1), float(FIRST_S), []
    for number in range(CHANGES):
        turns.append((SECTIONS[number % len(SECTIONS)], round(at_s, 3)))
        at_s += chance.uniform(0.2, 0.4)
    return turns


def scenario(turns: list[tuple[str, float]]) -> str:
    events = [
        {"at": at_s + after_s, verb: name} for name, at_s in turns for verb, after_s in (("occupy", 0), ("vacate", 1))
    ]
    return json.dumps({"format": 1, "duration_s": 600, "events": events})


@asynccontextmanager
async def request(link: str, path: str) -> AsyncIterator[asyncio.StreamReader]:
    url = urlsplit(link)
    reader, writer = await asyncio.open_connection(url.hostname, url.port, limit=2**24)
    try:
        writer.write(f"GET {path} HTTP/1.0\r\nAuthorization: Bearer {parse_qs(url.query)['token'][0]}\r\n\r\n".encode())
        if b" 200 " not in (answer := await reader.readline()):
            raise RuntimeError(f"{path}: {answer!r}")
        yield reader
    finally:
        writer.close()


async def read_stream(link: str, seen: Times, stored: asyncio.Event) -> None:
    states: dict[str, str] = {}
    count = None
    async with request(link, "/api/v1/stream") as reader:
        async for line in reader:
            data = json.loads(line[6:]) if line.startswith(b"data: ") else {}
            for section in data.get("sections", ()):
                if section["state"] == "occupied" != states.get(section["id"]):
                    seen[section["id"]].append(time.time())
                states[section["id"]] = section["state"]
            if data.get("events_stored", count) != count:
                count = data["events_stored"]
                stored.set()
    raise RuntimeError("a stream ended")


async def read_events(link: str, stored: asyncio.Event) -> None:
    """As the page does."""
    while await stored.wait():
        stored.clear()
        async with request(link, EVENTS) as reader:
            await reader.read()


class FieldClock:
    """When the scenario began: the field writes each line of its trace at the time in it, or just after."""

    def __init__(self) -> None:
        self.zero_s = math.inf

    async def follow(self, trace: Path) -> None:
        unfinished = ""
        with trace.open() as file:
            while True:
                *lines, unfinished = (unfinished + file.read()).split("\n")
                for line in lines:
                    self.zero_s = min(self.zero_s, time.time() - json.loads(line)["t"])
                await asyncio.sleep(0.002)


async def watch(link: str, trace: Path, chromium: str, last_s: float) -> tuple[float, Times, list[Times]]:
    """When the scenario began, what the page showed, and what each reader got."""
    clock, readers = FieldClock(), [defaultdict[str, list[float]](list) for _ in range(DESKS - 1)]
    async with async_playwright() as playwright, asyncio.TaskGroup() as group:
        tasks = [group.create_task(clock.follow(trace))]
        browser = await playwright.chromium.launch(executable_path=chromium)
        page = await browser.new_page(viewport={"width": 1920, "height": 1080}, locale="en-GB")
        await page.goto(link)
        await page.get_by_role("button", name="Fit", exact=True).click()
        await page.evaluate(WATCH_PAGE, SECTIONS)
        for seen in readers:
            stored = asyncio.Event()
            tasks += [group.create_task(read_stream(link, seen, stored)), group.create_task(read_events(link, stored))]
        if time.time() > clock.zero_s + FIRST_S - 2 or clock.zero_s == math.inf:
            raise RuntimeError("the field and the desks were not ready in time")
        await asyncio.sleep(clock.zero_s + last_s + 3 - time.time())
        shown = await page.evaluate("window.shown")
        for task in tasks:
            task.cancel()
        await browser.close()
    return clock.zero_s, shown, list(readers)


async def run(folder: Path, chromium: str, turns: list[tuple[str, float]]) -> tuple[float, Times, list[Times]]:
    (folder / "scenario.yaml").write_text(scenario(turns))
    (trace := folder / "trace.jsonl").touch()
    command = ["-m", "pasaj", "up", str(LINE), "--port=0", "--scenario=scenario.yaml", f"--trace={trace}"]
    up = await asyncio.create_subprocess_exec(sys.executable, *command, cwd=folder, stdout=asyncio.subprocess.PIPE)
    try:
        while up.stdout and (line := await up.stdout.readline()):
            if line.startswith(b"http://"):
                return await watch(line.decode().strip(), trace, chromium, turns[-1][1])
        raise RuntimeError("pasaj up gave no link")
    finally:
        if up.returncode is None:
            up.terminate()
        await up.wait()


def delays_s(turns: list[tuple[str, float]], zero_s: float, seen: Times) -> list[float]:
    """A change that is not seen within 3 s counts as never seen."""
    return [
        min((delay_s for each in seen[name] if 0 < (delay_s := each - zero_s - at_s) < 3), default=math.inf)
        for name, at_s in turns
    ]


def main() -> int:
    chromium, turns = shutil.which("chromium") or sys.exit("chromium is not on PATH"), timetable()
    with tempfile.TemporaryDirectory(prefix="pasaj-bench-") as folder:
        zero_s, shown, readers = asyncio.run(run(Path(folder), chromium, turns))
    met = True
    for name, desks in (("the page in Chromium", [shown]), (f"{len(readers)} stream readers", readers)):
        delays = sorted(each for seen in desks for each in delays_s(turns, zero_s, seen))
        median_s, high_s = (delays[math.ceil(share * len(delays)) - 1] for share in (0.5, 0.95))
        missed = delays.count(math.inf)
        met &= (good := high_s < TARGET_S and not missed)
        print(
            "ok    " if good else "MISSED",
            f"{name}: {high_s * 1000:.0f} ms at the 95th percentile (target under {TARGET_S * 1000:.0f}),",
            f"median {median_s * 1000:.0f} ms, {missed} of {len(delays)} changes not seen",
        )
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
