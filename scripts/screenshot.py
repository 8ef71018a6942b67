"""Makes docs/desk.png from the running demo: python scripts/screenshot.py [FILE] [--width PIXELS]"""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright


def pose(page: Page) -> None:
    """A train has its route and has closed the first crossing, and another crossing has a minor fault."""
    expect.set_options(timeout=120_000)
    page.set_default_timeout(120_000)
    bar = page.locator("#bar")
    expect(page.locator('[data-crossing="TN26"] .state.open')).to_be_visible()
    page.get_by_label("Fault", exact=True).select_option("mains")
    page.get_by_label("Target").select_option("TN26")
    page.get_by_role("button", name="Inject").click()
    bar.get_by_role("button", name="BELL TN26").click()
    page.locator('[data-command="BIS"]').click()
    page.get_by_role("dialog").get_by_label("Reason").fill("The maintainer is told")
    page.get_by_role("button", name="Confirm").click()
    while (acknowledge := bar.get_by_role("button", name="Acknowledge")).is_visible():
        acknowledge.click()
        page.wait_for_timeout(1000)
    page.locator('[data-crossing="TN17"]').click()
    expect(page.locator("#faceplate .state.closed")).to_be_visible()
    expect(page.locator('[data-section="102"] .occupied')).to_be_visible()
    page.get_by_role("button", name="Fit").click()
    expect(page.locator("#event-rows")).to_contain_text("Secured")
    page.mouse.move(0, 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, default=Path(__file__).parent.parent / "docs" / "desk.png")
    parser.add_argument("--width", type=int, default=1920)
    options = parser.parse_args()
    chromium = shutil.which("chromium") or sys.exit("chromium is not on PATH")
    command = [sys.executable, "-m", "pasaj", "demo", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as demo, sync_playwright() as playwright:
        try:
            link = next(line.strip() for line in demo.stdout or () if line.startswith("http"))
            browser = playwright.chromium.launch(executable_path=chromium)
            page = browser.new_page(viewport={"width": options.width, "height": options.width * 5 // 8}, locale="en-GB")
            page.goto(link)
            pose(page)
            page.screenshot(path=options.file)
        finally:
            demo.terminate()


if __name__ == "__main__":
    main()
