"""The screen of one flight."""

from pathlib import Path

from textual.app import App

import adsbtui.tui
from adsbtui.tui.analysis.flight import FlightScreen
from adsbtui.tui.widgets.map_view import MapView
from tests.support.flights import claims, report_of
from tests.support.frames import track

LOSES_POSITION = claims(300) + track(0, 200) + track(100, 200, tc=0) + track(200, 200)


class Viewer(App):
    CSS_PATH = Path(adsbtui.tui.__file__).with_name("app.tcss")

    def __init__(self, rows):
        super().__init__()
        self.report = report_of(rows)

    def on_mount(self):
        self.push_screen(FlightScreen(self.report["flights"][0], self.report))

    def text(self):
        return "\n".join(strip.text for strip in self.screen._compositor.render_strips())

    def row(self, label):
        return next(line for line in self.text().split("\n") if line.startswith(f"│ {label}"))


async def test_a_small_terminal_has_a_tab_for_each_pane():
    app = Viewer(LOSES_POSITION)
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.pause()
        assert "33.3 % of 600 reports fail rad-tma, on NIC." in app.text()
        assert "38,000" in app.text()
        nic = app.row("NIC  >= 6")
        assert nic.index("8━") < nic.index("0x") < nic.rindex("8━")
        assert nic.index("0x") == app.row("Verdict").index("x") == app.row("Position").index("oo")
        await pilot.press("right")
        assert "position lost" in app.text()
        before = app.screen.query_one(MapView).viewport
        await pilot.press("plus")
        assert app.screen.query_one(MapView).viewport != before
        await pilot.press("right")
        assert "200 reports, 99.5 s" in app.text()
        await pilot.press("escape")
        assert not isinstance(app.screen, FlightScreen)


async def test_a_large_terminal_shows_all_panes_until_it_shrinks():
    app = Viewer(LOSES_POSITION)
    async with app.run_test(size=(160, 45)) as pilot:
        await pilot.pause()
        for words in ("NACv >= 1", "┄ limit", "position lost", "Longest failure"):
            assert words in app.text()
        await pilot.resize_terminal(80, 24)
        await pilot.pause()
        assert "NACv >= 1" in app.text()
        assert "position lost" not in app.text()


async def test_a_flight_of_one_report_without_a_position_says_why_it_has_no_map():
    app = Viewer(track(0, 1, tc=0))
    async with app.run_test(size=(160, 45)) as pilot:
        await pilot.press("plus")
        assert "No track: none of its reports holds a position." in app.text()
        assert app.screen.query_one("#over-time").outer_size.width == 160
        assert "Verdict" in app.text()


async def test_a_flight_without_a_track_has_no_empty_map_tab():
    app = Viewer(track(0, 20, tc=0))
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.pause()
        assert "No track" in app.text()
        await pilot.press("right")
        assert "Longest failure" in app.text()
