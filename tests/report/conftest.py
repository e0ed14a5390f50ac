"""A result and a browser that the report's tests share."""

import os
import shutil

import pytest

from adsbtui import analyze
from adsbtui.formats import archive
from adsbtui.simulator.writing import archive_lines
from tests.support import simulated
from tests.support.frames import PRAGUE, write

# Without these, Chromium calls home whatever page it shows.
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="session")
def jammed(tmp_path_factory):
    """Jammed traffic, analysed once. No test may change it."""
    folder = tmp_path_factory.mktemp("jammed")
    messages = simulated.traffic(simulated.JAM).messages(simulated.START, simulated.END)
    path = write(folder / "traffic.csv", archive.HEADER + archive_lines(messages, "sim"))
    config = write(folder / "config.yaml", "")
    return analyze(
        path, since="2026-01-01 10:00", bbox=(12, 48.5, 18, 51), reference=PRAGUE, config=config
    )


@pytest.fixture(scope="module")
def chromium():
    """Playwright runs an event loop while it lasts, so it must end before any async test."""
    program = shutil.which("chromium")
    if program is None:
        reason = "Debian's chromium is not installed"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    from playwright.sync_api import sync_playwright

    is_root = os.geteuid() == 0
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program, args=_QUIET, chromium_sandbox=not is_root
        )
        yield browser
        browser.close()
