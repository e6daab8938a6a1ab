"""The web page in a real browser, for its tests and benchmark. Run this to redo docs/page.png."""

import io
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image

from rebarlife.web.server import PageServer

_PICTURE = Path(__file__).parents[1] / "docs" / "page.png"
_OFF_THE_NETWORK = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def find_chromium() -> str | None:
    return shutil.which("chromium")


@contextmanager
def serving() -> Iterator[str]:
    """The address of a server on a free port."""
    server = PageServer(0)
    thread = threading.Thread(target=server.run, args=([server.listener],))
    thread.start()
    try:
        yield server.url
    finally:
        server.should_exit = True
        thread.join()


@contextmanager
def chromium() -> Iterator:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=_OFF_THE_NETWORK)


def show_pier(page, url: str) -> None:
    page.goto(url)
    page.get_by_role("button", name="Bridge pier").click()
    page.locator("#assess [data-state=current]").wait_for()


if __name__ == "__main__":
    with serving() as url, chromium() as browser:
        page = browser.new_page(viewport={"width": 1400, "height": 822})
        page.goto(url)
        page.get_by_role("button", name="Bridge deck").click()
        page.locator("#choose figure svg").first.wait_for()
        page.mouse.move(0, 0)
        picture = Image.open(io.BytesIO(page.screenshot()))
    # A palette keeps the file small.
    picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1).save(_PICTURE, optimize=True)
