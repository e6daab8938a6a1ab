"""How soon the page shows an edit to the pier, and gives its report."""

import re
import statistics
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import rebarlife
from benchmarks.harness import Row, bundled, timed, under

_EDIT = "Page: an edit to the pier, from the keystroke to the verdict and table"
_DRAWN = "Page: the same, to the first figure"


@contextmanager
def serving() -> Iterator[str]:
    """The address of `rebarlife serve` in a process of its own, as users start it."""
    command = [sys.executable, "-m", "rebarlife", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http\S+", server.stdout.readline())[0]
        finally:
            server.terminate()


def run() -> Iterator[Row]:
    if not all(map(find_spec, ("fastapi", "uvicorn", "playwright"))):
        yield Row(_EDIT, "not run: it needs the web extra and Playwright")
        return
    from scripts.page import chromium, find_chromium, show_pier

    if not find_chromium():
        yield Row(_EDIT, "not run: it needs chromium on PATH")
        return
    with serving() as url, chromium() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        show_pier(page, url)
        sizes, waits = [], []

        def edit(step: int) -> None:
            waits.append(page.evaluate(_EDITED, str(_cover(step))))
            # Until the other figures in sight are drawn, which would slow what is timed next.
            page.wait_for_timeout(600)

        def report(_: int) -> None:
            with page.expect_download() as download:
                page.get_by_role("button", name="HTML").click()
            sizes.append(Path(download.value.path()).stat().st_size)

        def forecast(step: int) -> None:
            rebarlife.assess(bundled("bridge-pier", {"element.cover.mean": _cover(step)}))

        _, alone = timed(edit, forecast, repeats=9)
        (reported,) = timed(report, repeats=3)
    shown, drawn = map(statistics.median, zip(*waits[1:], strict=True))
    yield under(_EDIT, shown, 0.3)
    yield under(_DRAWN, drawn, 0.3)
    yield Row(
        "Page: the wait for the table, over `assess` alone", f"{shown / alone.wall:.3g} times"
    )
    yield under("Page: the pier's report", reported.wall, 4)
    yield under("Page: the size of that report", max(sizes) / 1e6, 1, "MB")


def _cover(step: int) -> float:
    """Each is new, so no result that the server has kept can serve."""
    return 50.5 + 2 * step


# Timed in the page, since Playwright's own waiting polls too seldom.
_EDITED = """async (cover) => {
  const view = document.querySelector("#assess .view");
  const box = document.getElementById("element.cover:value");
  const until = async (isDone) => {
    while (!isDone()) {
      if (view.dataset.state === "stale") throw new Error(view.textContent);
      await new Promise((done) => setTimeout(done, 4));
    }
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return (performance.now() - start) / 1000;
  };
  const start = performance.now();
  box.value = cover;
  box.dispatchEvent(new Event("input", { bubbles: true }));
  const shown = await until(() => view.dataset.state === "current");
  return [shown, await until(() => !view.querySelector("figure").ariaBusy)];
}"""
