"""The Live screen's map, from an archive to the characters on the screen."""

import pytest

from adsbtui.basics.times import SECOND
from tests.support.frames import T0, archive_text, status, track, velocity, write
from tests.tui.test_app import operating

WIDE = (160, 45)
NOW_S = 100
CONFIG = """
reference: {lat: 50.1, lon: 14.26}
areas: {near: {circle: {lat: 50.1, lon: 14.26, radius_nm: 30}}}
receivers: [{name: r0, addresses: ["%s"]}]
"""


def heard(address, at, tc=11):
    return [(NOW_S - 6, status(address=address)), *track(NOW_S - 5, 4, tc, at=at, address=address)]


def passing(address, at):
    return [*heard(address, at), (NOW_S - 1, velocity(address=address))]


@pytest.fixture
def clock(lab):
    """A1 and A2 pass, A3 fails, A4 is unknown, A5 lost its position, and A6 never had one."""
    rows = [
        *passing(0xA1, (50.7, 13.5)),
        *passing(0xA2, (49.5, 13.5)),
        *heard(0xA3, (50.4, 14.8), tc=16),
        *heard(0xA4, (49.8, 14.8)),
        *track(0, 4, at=(50.1, 13.2), address=0xA5),
        *heard(0xA5, (0, 0), tc=0),
        *heard(0xA6, (0, 0), tc=0),
    ]
    write("Data/2026-01-01/2026-01-01T00.csv", archive_text(sorted(rows)))
    write("config.yaml", CONFIG % lab.port().address)
    return lambda: (T0 + NOW_S) * SECOND


def marks(operator):
    markers = operator.app.page.traffic.map.view.scene.markers
    return {marker.label: marker.tone.value for marker in markers}


def selected(operator):
    markers = operator.app.page.traffic.map.view.scene.markers
    return [marker.label for marker in markers if marker.selected]


def shows(operator, words):
    return any(words in line for line in operator.lines())


async def test_aircraft_are_drawn_by_verdict_and_those_without_a_position_are_counted(clock):
    async with operating(WIDE, clock=clock) as operator:
        await operator.sees("No position: 2 aircraft (2 failing).")
        assert marks(operator) == {
            "0000A1": "pass",
            "0000A2": "pass",
            "0000A3": "fail",
            "0000A4": "unknown",
            "0000A5": "lost GNSS",
        }
        for words in ("NIC NACp NACv SIL SDA", "Verdict", "! implausible", "area", "receiver"):
            await operator.sees(words)
        assert selected(operator) == ["0000A1"]
        await operator.press("j", "j")
        await operator.until(lambda: selected(operator) == ["0000A3"])
        await operator.press("G")
        await operator.sees("incl. 0000A6")


async def test_filters_apply_to_the_map_and_leave_its_view_alone(clock):
    async with operating(WIDE, clock=clock) as operator:
        await operator.sees("No position")
        view = operator.app.page.traffic.map.view
        before = view.viewport
        await operator.sees("● 0000A1")
        await operator.press("f")
        await operator.until(lambda: not shows(operator, "0000A1"))
        assert set(marks(operator)) == {"0000A3", "0000A5"}
        assert view.viewport == before
        await operator.press("escape", "slash", *"0000a2", "enter")
        await operator.sees("All have a position")
        assert set(marks(operator)) == {"0000A2"}


async def test_zooming_counts_what_it_hides_and_0_undoes_it(clock):
    async with operating(WIDE, clock=clock) as operator:
        await operator.sees("No position")
        view = operator.app.page.traffic.map.view
        before = view.viewport
        await operator.press(*"+++++")
        await operator.sees("Out of view: 4.")
        await operator.press("L")
        assert view.viewport.lon > before.lon
        await operator.press("0")
        assert view.viewport == before
        await operator.until(lambda: not shows(operator, "Out of view"))


async def test_m_enlarges_the_map_then_hides_it_on_a_wide_terminal(clock):
    async with operating(WIDE, clock=clock) as operator:
        await operator.sees("No position")
        view = operator.app.page.traffic.map.view
        assert view.size.width < 80
        await operator.press("m")
        await operator.until(lambda: view.size.width > 150)
        await operator.press("m")
        await operator.until(lambda: not shows(operator, "No position"))
        await operator.sees("Squawk")
        await operator.press("m")
        await operator.until(lambda: 0 < view.size.width < 80)


async def test_a_narrow_terminal_makes_no_map_until_m_and_keeps_the_selected_row(clock):
    async with operating(clock=clock) as operator:
        await operator.sees("0000A6")
        assert operator.app.page.traffic.map is None
        await operator.press("m", "j", "j")
        await operator.sees("No position")
        await operator.sees("0000A3 38000 2 2")
        assert not shows(operator, "0000A6")
        await operator.press("enter")
        await operator.sees("Aircraft 0000A3")
        await operator.press("escape", "m")
        await operator.sees("0000A6")


async def test_a_large_terminal_shows_an_aircraft_with_its_place_and_frames_at_once(clock):
    async with operating(WIDE, clock=clock) as operator:
        await operator.sees("No position")
        await operator.press("G", "k", "enter")
        for words in ("No position in the last minute", "needs 6 or more", "History", "TC0 no"):
            await operator.sees(words)


async def test_every_arrangement_survives_any_size(clock):
    async with operating(WIDE, clock=clock) as operator:
        await operator.sees("No position")
        for key, words in (("+", "No position"), ("m", "No position"), ("enter", "History")):
            await operator.press(key)
            for size in ((1, 1), (12, 5), (250, 70), WIDE):
                await operator.pilot.resize_terminal(*size)
            await operator.sees(words)
