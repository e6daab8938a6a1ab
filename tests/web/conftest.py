import os
import threading
import time
import tomllib

import httpx
import pytest
from playwright.sync_api import expect

from rebarlife.report.outputs import document_of
from rebarlife.web.guards import Refusal
from rebarlife.web.results import runs
from scripts.page import chromium, find_chromium, serving

expect.set_options(timeout=60_000)


class User:
    def __init__(self, page, folder):
        self.page, self.folder = page, folder

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def start(self, job):
        self.page.get_by_role("button", name=job).click()
        self.page.locator("#work").wait_for()

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()

    def field(self, key):
        return self.page.locator(
            f'#form .table > :not(:has(.entry)) [data-key="{key}"], #fit [data-key="{key}"]'
        )

    def box(self, key, part="mean"):
        return self.field(key).locator(f"[data-part={part}]")

    def view(self, name="assess", state="current"):
        """The view, once it is in this state."""
        view = self.page.locator(f"#{name} .view")
        expect(view).to_have_attribute("data-state", state)
        return view

    def card(self, name, state):
        """An uploaded table, once it is in this state."""
        card = self.page.locator(".uploads[data-state=current]").get_by_role("region", name=name)
        expect(card).to_have_attribute("data-state", state)
        return card

    def unfold(self, name):
        self.view(name).locator("details").evaluate_all("all => all.forEach(d => d.open = true)")
        self.view(name).locator("figure").first.scroll_into_view_if_needed()

    def rows(self, name):
        script = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
        return list(map(tuple, self.view(name).locator("tbody tr").evaluate_all(script)))

    def assert_shows(self, name, result):
        """The view has the verdict and all the rows of the report of a result got without it."""
        document = document_of(result)
        assert self.view(name).locator(".verdict").text_content() == document.verdict
        grids = [grid for part in (*document.sections, *document.appendix) for grid in part.grids]
        assert {row for grid in grids for row in grid.rows} <= set(self.rows(name))
        assert self.view(name).locator(".warnings li").count() == len(document.all_warnings)

    def choose(self, control, *paths):
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name=control).click()
        chooser.value.set_files(paths)

    def open(self, content, name="case.toml"):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        self.choose("Open", path)

    def download(self, control):
        with self.page.expect_download() as download:
            self.press(control)
        path = self.folder / "downloads" / download.value.suggested_filename
        download.value.save_as(path)
        return path

    def saved(self):
        return tomllib.loads(self.download("Save case").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def url():
    with serving() as address:
        yield address


@pytest.fixture(scope="module")
def client(url):
    with httpx.Client(base_url=url, trust_env=False, timeout=60) as session:
        yield session


@pytest.fixture(scope="module")
def browser():
    if not find_chromium():
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("the browser tests need chromium on PATH (on Debian: apt-get install chromium)")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def context(browser):
    return browser.new_context(viewport={"width": 1280, "height": 800})


@pytest.fixture
def user(context, url, tmp_path):
    """No flow may raise a script error, break the security policy or ask another server."""
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    page.on("request", lambda request: url in request.url or faults.append(request.url))
    page.goto(url)
    yield User(page, tmp_path)
    page.close()
    assert faults == []


class Running(list):
    def wait_for(self, count):
        deadline = time.monotonic() + 20
        while len(self) != count:
            assert time.monotonic() < deadline
            time.sleep(0.01)


@pytest.fixture
def endless(monkeypatch):
    """Makes `compare` stay a quarter done until it is stopped, and lists the runs under way."""
    running, released = Running(), threading.Event()

    def compare(case, progress):
        running.append(case)
        try:
            while not released.wait(0.005):
                progress(1, 4)
            raise Refusal(503, "Released.")
        finally:
            running.pop()

    monkeypatch.setattr(runs, "compare", compare)
    yield running
    released.set()


@pytest.hookimpl
def pytest_terminal_summary(terminalreporter):
    """Say why, which pytest does only when asked."""
    reasons = {report.longrepr[2] for report in terminalreporter.stats.get("skipped", ())}
    for reason in reasons:
        if "chromium" in reason:
            terminalreporter.write_line(reason)
