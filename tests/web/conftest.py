import os

import httpx
import pytest

from scripts.page import chromium, find_chromium, serving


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


@pytest.hookimpl
def pytest_terminal_summary(terminalreporter):
    """Say why, which pytest does only when asked."""
    reasons = {report.longrepr[2] for report in terminalreporter.stats.get("skipped", ())}
    for reason in reasons:
        if "chromium" in reason:
            terminalreporter.write_line(reason)
