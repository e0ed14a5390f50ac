"""The Findings tab: the tiles, the findings, and in the room that is left, pictures of them."""

from dataclasses import dataclass, replace
from typing import ClassVar

from rich.console import Console, ConsoleOptions, RenderResult
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.widget import Widget
from textual.widgets import ListItem, ListView, Static

from adsbtui.report.charts.plots import plot_figure
from adsbtui.report.model import Plot
from adsbtui.report.terminal_overview import finding_lines
from adsbtui.results.findings import Finding
from adsbtui.tui.analysis.aircraft import all_aircraft
from adsbtui.tui.analysis.answer import Answer
from adsbtui.tui.analysis.leads import lead, preview
from adsbtui.tui.analysis.tiles import Tiles
from adsbtui.tui.styles import plain
from adsbtui.tui.widgets.aside import Aside
from adsbtui.tui.widgets.chart import Chart
from adsbtui.tui.widgets.map_view import MapView
from adsbtui.tui.widgets.page import Hinting, Hints

_LEAST_PICTURE_HEIGHT = 8
_LEAST_WIDTH_FOR_TWO = 100
_LEAST_HEIGHT_FOR_TWO = 20


@dataclass(frozen=True)
class _Sentence:
    """A finding as stdout shows it, at whatever width it is given."""

    finding: Finding

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        yield from finding_lines(self.finding, options.max_width)


class _FindingList(ListView):
    """The cursor is a bar beside the sentence, as several lines in reverse are hard to read."""

    DEFAULT_CSS = """
    _FindingList, _FindingList:focus {
        height: auto;
        background: ansi_default;
        background-tint: transparent;

        & > ListItem, & > ListItem.-hovered, & > ListItem.-highlight {
            background: ansi_default;
            color: ansi_default;
            text-style: none;
            border-left: blank ansi_default;
            padding: 0 1;
        }

        & > ListItem.-highlight {
            border-left: thick ansi_cyan;
        }
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("j", "cursor_down"),
        Binding("k", "cursor_up"),
        Binding("g,home", "go_to(0)"),
        Binding("G,end", "go_to(-1)"),
    ]

    def action_go_to(self, index: int) -> None:
        if self.children:
            self.index = index % len(self.children)


class _Pictures(Horizontal):
    """The map, the trend and a preview of the selected finding: as many as there is room for."""

    def __init__(self, answer: Answer, selected: Finding | None) -> None:
        super().__init__()
        self._answer = answer
        self._selected = selected
        plots = [block for block in answer.sections["Trends"].blocks if isinstance(block, Plot)]
        self._plot = plots[0] if plots and len(plots[0].trends["points"]) > 1 else None
        self._map = Aside("Map", lambda: MapView(answer.scene))
        self._trend = Aside(self._plot.title if self._plot else "All aircraft", self._make_trend)
        self._preview = Aside("", self._make_preview)
        self._column = Vertical(self._trend, self._preview)
        for picture in (self._map, self._trend, self._preview):
            picture.display = False

    def compose(self) -> ComposeResult:
        yield self._map
        yield self._column

    def _make_trend(self) -> Widget:
        if self._plot is None:
            # A short capture has no trend, so its aircraft take that place.
            aircraft = all_aircraft(list(self._answer.aircraft.values()), self._answer.profile)
            aircraft.table.can_focus = False
            return aircraft
        return Chart(plot_figure(replace(self._plot, title="")))

    def _make_preview(self) -> Widget:
        assert self._selected is not None
        title, content = preview(self._answer, self._selected)
        self._preview.border_title = plain(title)
        return content

    def select(self, finding: Finding) -> None:
        if finding is not self._selected:
            self._selected = finding
            self._preview.renew()

    def on_resize(self) -> None:
        width, height = self.size
        has_room = height >= _LEAST_PICTURE_HEIGHT
        has_trend = self._plot is not None or bool(self._answer.aircraft)
        scene = self._answer.scene
        # Where nothing was counted, the area and the receiver often show why.
        has_map = bool(scene.layers or scene.area or scene.receivers)
        self._map.display = has_room and width >= _LEAST_WIDTH_FOR_TWO and has_map
        self._trend.display = has_room and has_trend
        self._preview.display = (
            has_room
            and self._selected is not None
            and (height >= _LEAST_HEIGHT_FOR_TWO or not has_trend)
        )


class FindingsTab(Vertical, Hinting):
    """The findings get all the lines that they need, and scroll if there are too few."""

    def __init__(self, answer: Answer) -> None:
        super().__init__()
        self._answer = answer
        self._findings = answer.result.get("findings", [])
        self._list = _FindingList(
            *(ListItem(Static(_Sentence(finding))) for finding in self._findings)
        )
        self._pictures = _Pictures(answer, self._findings[0] if self._findings else None)

    def compose(self) -> ComposeResult:
        yield Tiles(self._answer.tiles)
        yield self._list
        yield self._pictures

    def hints(self) -> Hints:
        return [("enter", "open")] if self._findings else []

    def on_resize(self) -> None:
        self._list.styles.max_height = max(self.size.height - Tiles.HEIGHT, 1)

    def on_list_view_highlighted(self) -> None:
        if self._list.index is not None:
            self._pictures.select(self._findings[self._list.index])

    def on_list_view_selected(self, event: ListView.Selected) -> None:
        self.post_message(lead(self._answer, self._findings[event.index]))
