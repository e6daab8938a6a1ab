"""How soon the page shows an edit to the pier, and gives its report."""

from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.harness import Row, timed, under

_EDIT = "Page: an edit to the pier, from the keystroke to table and curves"


def run() -> Iterator[Row]:
    if not all(map(find_spec, ("fastapi", "uvicorn", "playwright"))):
        yield Row(_EDIT, "not run: it needs the web extra and Playwright")
        return
    from scripts.page import chromium, find_chromium, serving, show_pier

    if not find_chromium():
        yield Row(_EDIT, "not run: it needs chromium on PATH")
        return
    with serving() as url, chromium() as browser:
        page = browser.new_page()
        show_pier(page, url)
        sizes = []

        def edit(step: int) -> None:
            page.get_by_label("Cover", exact=True).fill(str(50 + 2 * step))
            page.evaluate(_PAINTED)

        def report(_: int) -> None:
            with page.expect_download() as download:
                page.get_by_role("button", name="Download report").click()
            sizes.append(Path(download.value.path()).stat().st_size)

        (edited,), (reported,) = timed(edit, repeats=9), timed(report, repeats=3)
    # The server runs in this process, so the CPU time is the server's.
    yield Row(_EDIT, str(edited), "under 1 s", edited.wall < 1)
    yield Row("Page: the pier's report", str(reported), "under 4 s", reported.wall < 4)
    yield under("Page: the size of that report", max(sizes) / 1e6, 1, "MB")


# Playwright's own waiting polls too seldom to time with.
_PAINTED = """async () => {
  const view = document.querySelector("#assess .view");
  const frame = () => new Promise(requestAnimationFrame);
  while (view.dataset.state === "working") await new Promise((done) => setTimeout(done, 5));
  if (view.dataset.state !== "current") throw new Error(view.textContent);
  await frame();
  await frame();
}"""
