"""Spoofed aircraft that claim good quality, from the archive to the Live screen."""

from dataclasses import replace

import pytest

from adsbtui.archive import layout
from adsbtui.basics.geo import Point
from adsbtui.basics.times import MINUTE, SECOND
from adsbtui.config.load import load_settings
from adsbtui.config.recording import Receiver
from adsbtui.config.settings import Settings
from adsbtui.formats import archive
from adsbtui.live.sky import Sky
from adsbtui.simulator.spoofing import Offset, Pattern, Spoofing
from adsbtui.simulator.writing import archive_lines
from adsbtui.tracking.checks import CHECKS
from adsbtui.tui.live.details import WHY_IMPLAUSIBLE
from tests.support import simulated
from tests.support.frames import PRAGUE, write
from tests.support.simulated import START
from tests.tui.test_app import operating

SINCE = START + MINUTE
UNTIL = SINCE + 2 * MINUTE
SPELL = Spoofing(SINCE, UNTIL, Pattern.CIRCLE, Offset(-60, 40), Offset(-20, 70))
TRAFFIC = replace(simulated.traffic(flights=30), spoofing=(SPELL,))
VICTIMS = {f"{address:06X}" for address in SPELL.victims(TRAFFIC.schedule)["address"]}
NOW = UNTIL - 10 * SECOND


def lines_until(now, traffic=TRAFFIC):
    return archive_lines(traffic.messages(START, now), "sim")


@pytest.fixture
def record(lab):
    """Writes the archive up to a moment, and gives a clock that stands there."""

    def until(now):
        lab.configure(lab.port())
        hour = layout.hour_path(load_settings().data_dir, layout.hour_start(START))
        write(hour, archive.HEADER + lines_until(now))
        return lambda: now

    return until


def rows_of_victims(operator):
    rows = [line for line in operator.lines() if any(address in line for address in VICTIMS)]
    assert len(rows) == len(VICTIMS)
    return rows


async def test_they_are_marked_counted_filtered_sorted_and_explained(record):
    async with operating(clock=record(NOW)) as operator:
        await operator.sees("4 implausible")
        await operator.sees("! Suspected spoofing")
        table = operator.app.page.table
        would_pass = {row.plane.address for row in table.rows if row.verdict.outcome == "pass"}
        assert would_pass & VICTIMS
        await operator.sees(f"rad-tma: {len(would_pass - VICTIMS)} pass")

        await operator.press("less_than_sign", "g")
        assert set(operator.addresses()[:4]) == VICTIMS
        await operator.press("f")
        assert set(operator.addresses()) & would_pass == VICTIMS & would_pass
        await operator.sees("failing or implausible")
        for row in rows_of_victims(operator):
            assert "IMPLAUSIBLE speed" in row
            assert "pass" not in row

        await operator.press("g", "enter")
        await operator.sees("rad-tma: IMPLAUSIBLE speed")
        await operator.sees("cannot be true")
        await operator.sees("speed: it claimed a ground speed too low for its altitude")


async def test_the_mark_outlasts_the_failures_and_the_notice(record):
    async with operating(clock=record(UNTIL + 3 * MINUTE + 40 * SECOND)) as operator:
        await operator.sees("4 implausible")
        await operator.press("f")
        await operator.sees("failing or implausible")
        assert all("min ago" in row for row in rows_of_victims(operator))
        assert not any("spoofing" in line for line in operator.lines())


def notices(traffic, reference=PRAGUE, **settings):
    sky = Sky(Settings(reference=Point(*reference), **settings))
    sky.feed(lines_until(NOW, traffic), [], NOW)
    return sky.view(NOW).notices


def test_the_notice_gives_the_false_place():
    (notice,) = notices(TRAFFIC)
    assert notice.startswith("Suspected spoofing: 4 aircraft claim to be near 50.7")


def test_a_misplaced_receiver_is_not_called_spoofing():
    found = notices(simulated.traffic(flights=100), reference=(PRAGUE[0] + 6.5, PRAGUE[1]))
    assert "Most aircraft fail the horizon check: is the receiver's position right?" in found
    assert not any("spoofing" in notice for notice in found)


def test_the_horizon_is_that_of_the_receiver_which_heard_the_aircraft():
    receiver = Receiver(name="sim", addresses=("127.0.0.1:30005",), position=Point(*PRAGUE))
    elsewhere = (PRAGUE[0] + 6.5, PRAGUE[1])
    found = notices(simulated.traffic(flights=100), elsewhere, receivers=(receiver,))
    assert not any("horizon" in notice for notice in found)


def test_one_aircraft_alone_is_not_called_spoofing():
    assert notices(replace(TRAFFIC, spoofing=(replace(SPELL, aircraft=1),))) == []


def test_each_check_has_an_explanation():
    assert tuple(WHY_IMPLAUSIBLE) == CHECKS
