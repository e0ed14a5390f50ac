"""The configured area and reference make way only for files whose traffic is elsewhere."""

import os
import threading
from pathlib import Path

import pytest

from adsbtui.basics.geo import Area, Point
from adsbtui.basics.progress import Progress
from adsbtui.config.settings import Settings
from adsbtui.tui.analysis import traffic
from tests.support.frames import PRAGUE, archive_text, track, write
from tests.tui.test_app import operating

MADRID = (40.2, -3.1)
KEPT = "< home > ││ < rad-tma > ││ 40.0, -3.0"
CLEARED = "the traffic is near 50."
WAITING = "The run starts once"


@pytest.fixture
def site(lab):
    lab.configure(lab.port())
    with Path("config.yaml").open("a") as config:
        config.write("reference: {lat: 40, lon: -3}\n")
        config.write("areas:\n  home: {west: -4, south: 39, east: -2, north: 41}\n")
    write("own.csv", archive_text(track(0, 30, at=MADRID)))
    write("far.csv", archive_text(track(0, 30, at=PRAGUE)))
    write("lone.csv", archive_text(track(0, 1, at=PRAGUE)))


@pytest.fixture
def gate(monkeypatch):
    """Holds the look at the files back until it is set."""
    opened = threading.Event()
    real = traffic.Listing

    def listing(paths):
        assert threading.current_thread() is not threading.main_thread()
        opened.wait(60)
        return real(paths)

    monkeypatch.setattr(traffic, "Listing", listing)
    yield opened
    opened.set()


async def result_of(operator):
    page = operator.app.page
    await operator.until(lambda: page.answer and not page.form.display)
    return page.answer.result


@pytest.mark.parametrize("name", ["own.csv", "lone.csv"])
async def test_files_that_are_not_evidently_elsewhere_keep_the_values(site, name):
    async with operating() as operator:
        await operator.press("3")
        await operator.enter("files", name)
        await operator.press("enter")
        assert (await result_of(operator))["query"]["bbox"]
        await operator.press("n")
        await operator.sees(KEPT)


async def test_the_values_come_back_for_the_sites_own_files(site):
    async with operating() as operator:
        await operator.press("3")
        await operator.enter("files", "far.csv")
        await operator.sees(CLEARED)
        await operator.sees("< everywhere >")
        await operator.enter("files", "lone.csv")
        await operator.sees(KEPT)
        await operator.sees("Were these files recorded there?")


@pytest.mark.parametrize(("name", "has_area"), [("own.csv", True), ("far.csv", False)])
async def test_enter_waits_for_the_look(site, gate, name, has_area):
    async with operating() as operator:
        await operator.press("3")
        await operator.enter("files", name)
        await operator.press("enter")
        await operator.sees(WAITING)
        gate.set()
        early = await result_of(operator)
        # With an area, the first report is unlocated: it has no other to pair with.
        assert early["input"]["positions"]["inside"] == (29 if has_area else 30)
        assert bool(early["query"]["bbox"]) == has_area
        operator.app.page.answer = None
        await operator.press("n", "enter")
        assert (await result_of(operator))["query"] == early["query"]


async def test_escape_cancels_a_run_that_waits(site, gate):
    async with operating() as operator:
        await operator.press("3")
        await operator.enter("files", "far.csv")
        await operator.press("enter")
        await operator.sees(WAITING)
        await operator.press("escape")
        gate.set()
        await operator.sees(CLEARED)
        await operator.sees("Cancelled.")
        assert not list(Path("state").glob("query-*"))


def look(path, **site):
    return traffic.first_traffic([Path(path)], Settings(**site), Progress())


def test_pipes_and_other_files_are_not_judged(site):
    os.mkfifo("pipe")
    write("folder/a.txt", "Notes on the capture.\n")
    write("folder/b.csv", "")
    assert look("pipe", reference=Point(*MADRID)) is None
    assert look("folder", reference=Point(*MADRID)) is None
    write("folder/c.avr", "".join(f"*{text};\n" for _, text in track(0, 6)))
    assert look("folder", reference=Point(*MADRID)).is_elsewhere


def test_without_a_reference_the_area_tells_the_site(site):
    areas = {"home": Area(-4, 39, -2, 41)}
    assert look("far.csv", areas=areas).is_elsewhere
    assert not look("own.csv", areas=areas).is_elsewhere


def test_a_real_capture(recordings):
    day = recordings / "helsinki-day"
    assert look(day, reference=Point(*PRAGUE)).is_elsewhere
    assert not look(day, reference=Point(60.32, 24.83)).is_elsewhere
