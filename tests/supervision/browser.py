"""Real Chromium for the desk's tests. Import the fixtures `browser` and `page` into a test module."""

import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

CHROMIUM = shutil.which("chromium")
AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None:
        pytest.skip("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@contextmanager
def new_page(browser, **options):
    """Fails the test on any script error, and on anything that the content security policy blocks."""
    errors = []
    with browser.new_context(**{"viewport": {"width": 1280, "height": 800}, "locale": "en-GB"} | options) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: "Content Security Policy" in message.text and errors.append(message.text))
        yield page
    assert errors == []


@pytest.fixture
def page(browser):
    with new_page(browser) as page:
        yield page


def confirm(page, reason="A test"):
    """The second step of a sealed command."""
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Reason").fill(reason)
    dialog.get_by_role("button", name="Confirm", exact=True).click()


def serious_violations(page):
    """What axe-core finds serious or critical on the page as it stands, in either theme."""
    if not AXE.exists():
        pytest.skip("axe-core is missing: run npm ci")
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text(encoding="utf-8"))
    return page.evaluate("""async () => {
      const [root, found] = [document.documentElement, []];
      const before = root.dataset.theme;
      for (const theme of ["day", "night"]) {
        root.dataset.theme = theme;
        const { violations } = await axe.run({ resultTypes: ["violations"], preload: false });
        for (const { id, impact, nodes } of violations) {
          if (["serious", "critical"].includes(impact)) found.push([theme, id, nodes.map((node) => node.html)]);
        }
      }
      root.dataset.theme = before;
      return found;
    }""")
