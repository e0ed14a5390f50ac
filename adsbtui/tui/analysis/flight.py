"""One flight of an aircraft: what it claimed over time, where, and how that was judged."""

from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Static

from adsbtui.report.charts.flight import flight_figure
from adsbtui.report.maps.flight_scene import flight_scene
from adsbtui.report.model import Block, Remark
from adsbtui.report.sections.flights import (
    DISCLAIMER,
    flight_criteria,
    flight_facts,
    flight_summary,
    flight_title,
)
from adsbtui.report.terminal import Drawn
from adsbtui.results.flights import AircraftReport, Flight
from adsbtui.tui.styles import DOUBTFUL, keys_line, plain
from adsbtui.tui.widgets.chart import Chart
from adsbtui.tui.widgets.document import Document
from adsbtui.tui.widgets.map_view import MapView, map_bindings
from adsbtui.tui.widgets.page import Line
from adsbtui.tui.widgets.tabs import TabLine

_LEAST_WIDTH_FOR_ALL = 140
_LEAST_HEIGHT_FOR_ALL = 38
_MOST_INDICATOR_ROWS = 3
_LEAST_ALTITUDE_ROWS = 6


class _Timeline(Chart):
    """Gives the indicators as many rows as still leave the altitude room."""

    def __init__(self, flight: Flight) -> None:
        self._figures = [flight_figure(flight, 1), flight_figure(flight, _MOST_INDICATOR_ROWS)]
        super().__init__(self._figures[0])

    def on_resize(self, event: events.Resize) -> None:
        low, tall = self._figures
        fits = tall.least_height + _LEAST_ALTITUDE_ROWS - 1 <= event.size.height
        self.show(tall if fits else low)
        # The taller figure must not keep the screen from shrinking again.
        self.styles.min_height = low.least_height


def _summary(flight: Flight, profile: str) -> Text:
    remarks = flight_summary(flight, profile)
    if no_track := why_no_track(flight):
        remarks = [*remarks, Remark(no_track, warning=True)]
    return Text(" ").join(plain(each.text, DOUBTFUL if each.warning else "") for each in remarks)


def _axis_words(flight: Flight) -> str:
    if flight["start"]:
        return "UTC"
    if flight["duration_s"] is None:
        return "by report: the input has no times"
    return "since its first report"


def why_no_track(flight: Flight) -> str:
    """Empty if there is one."""
    track = flight.get("track", [])
    if any(point["lat"] is not None for point in track):
        return ""
    if all(point["position"] == "none" for point in track):
        return "No track: none of its reports holds a position."
    if flight["duration_s"] is None:
        return "No track: positions cannot be decoded without times."
    if all(point["surface"] for point in track):
        return "No track: positions on the surface need the receiver's place (--reference)."
    return "No track: none of its positions could be decoded and believed."


class FlightScreen(ModalScreen[None]):
    """`flight` is one of the report's flights. Escape leaves the screen.

    A large terminal shows its panes at once, and a small one has a tab for each. A flight without
    a track has no map, and its summary says why.
    """

    DEFAULT_CSS = """
    FlightScreen {
        #panes, #over-time, #track, #facts, #over-time > Chart { height: 1fr; }
        #over-time, #facts { padding: 0 1; }
        #over-time { width: 8fr; }
        #right { width: 7fr; }

        &.all #summary { margin-bottom: 1; }
        &.all #facts { height: auto; max-height: 40%; }
        &.all TabLine { display: none; }

        /* With no map to stand beside, the chart takes the whole width. */
        &.all.no-track #panes { layout: vertical; }
        &.all.no-track #over-time { width: 1fr; height: 4fr; }
        &.all.no-track #right { width: 1fr; height: 3fr; }
        &.all.no-track #facts { height: 1fr; max-height: 100%; }
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,q,backspace", "dismiss"),
        Binding("question_mark", "app.help"),
        Binding("right,l", "step(1)", priority=True),
        Binding("left,h", "step(-1)", priority=True),
        *map_bindings("map"),
    ]

    def __init__(self, flight: Flight, report: AircraftReport) -> None:
        super().__init__()
        self._active = 0
        self._hints = Line(id="hints", classes="line")

        summary = Static(_summary(flight, report["query"]["profile"]), id="summary")
        self._over_time = Vertical(summary, _Timeline(flight), id="over-time")
        number = report["flights"].index(flight) + 1
        self._over_time.border_title = plain(f"{report['address']}  {flight_title(number, flight)}")
        self._over_time.border_subtitle = _axis_words(flight)

        self._map = MapView(flight_scene(flight, report["query"]))
        self._track = Vertical(self._map, id="track")
        self._track.border_title = "Track"

        blocks: tuple[Block, ...] = (
            flight_criteria(flight),
            flight_facts("", flight),
            Remark(DISCLAIMER),
        )
        self._facts = Document(*(Static(Drawn(block)) for block in blocks), id="facts")
        self._facts.border_title = plain(f"Against {report['query']['profile']}")

        self._right = Vertical(self._track, self._facts, id="right")
        panes = {"Over time": self._over_time, "Map": self._track, "Facts": self._facts}
        if why_no_track(flight):
            del panes["Map"]
            self._track.display = False
            self.add_class("no-track")
        self._tabs = TabLine(list(panes), self._show_pane)
        self._panes: list[Widget] = list(panes.values())
        for pane in self._panes:
            pane.add_class("frame")

    def compose(self) -> ComposeResult:
        yield self._tabs
        yield Horizontal(self._over_time, self._right, id="panes")
        yield self._hints

    def on_mount(self) -> None:
        self._show_pane(self._active)

    def on_resize(self) -> None:
        self._show_pane(self._active)

    def _show_pane(self, index: int) -> None:
        width, height = self.app.size
        shows_all = width >= _LEAST_WIDTH_FOR_ALL and height >= _LEAST_HEIGHT_FOR_ALL
        self._active = index
        self._tabs.activate(index)
        self.set_class(shows_all, "all")
        for pane in self._panes:
            pane.display = shows_all or pane is self._panes[index]
        self._right.display = self._track.display or self._facts.display
        self.set_focus(self._facts if self._facts.display else None)

        hints = [("esc", "back")]
        if not shows_all:
            hints.append(("left/right", "tabs"))
        if self._track.display:
            hints += self._map.hints()
        if self._facts.display:
            hints.append(("j/k", "scroll"))
        self._hints.show(keys_line(*hints, ("?", "help")))

    def action_step(self, step: int) -> None:
        self._show_pane((self._active + step) % len(self._panes))

    async def action_map(self, command: str) -> None:
        if self._track.display:
            await self._map.run_action(command)
