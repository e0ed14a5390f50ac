"""A figure that fills the room which it is given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import cycle

from rich.text import Text
from textual.widget import Widget

from adsbtui.report.charts.axes import fixed_axis
from adsbtui.report.charts.figure import Figure, Look, Ticks, draw
from adsbtui.report.charts.lines import LinePanel, Stroke
from adsbtui.report.charts.lines import Run as Run
from adsbtui.tui.ascii_filter import AsciiFilter

_COLOURS = ("cyan", "magenta")


@dataclass(frozen=True)
class Drawing:
    """Lines with fixed axes. Each line gets a panel of its own, so that none hides another."""

    title: str
    lines: Mapping[str, Sequence[Run]]
    """By name, the unbroken runs of each line."""
    x_limits: tuple[float, float]
    x_ticks: Ticks
    y_ticks: Ticks

    def figure(self) -> Figure:
        panels = []
        for (name, runs), colour in zip(self.lines.items(), cycle(_COLOURS)):
            label = name if len(self.lines) > 1 else ""
            strokes = [Stroke(run, colour) for run in runs]
            panels.append(LinePanel(label, strokes, partial(fixed_axis, self.y_ticks)))
        return Figure(self.title, panels, self.x_limits, lambda _: self.x_ticks)


class Chart(Widget):
    """Its height is set by CSS, but it always has a row for each panel."""

    DEFAULT_CSS = """
    Chart {
        height: 11;
        text-wrap: nowrap;
        text-overflow: clip;

        &.tall {
            height: 16;
        }
    }
    """

    def __init__(self, content: Drawing | Figure | None = None, tall: bool = False) -> None:
        super().__init__(classes="tall" if tall else None)
        self._content: Drawing | Figure | None = None
        self._figure: Figure | None = None
        if content is not None:
            self.show(content)

    def show(self, content: Drawing | Figure) -> None:
        if content == self._content:
            return
        self._content = content
        self._figure = content.figure() if isinstance(content, Drawing) else content
        self.styles.min_height = self._figure.least_height
        self.refresh()

    def render(self) -> Text:
        if self._figure is None:
            return Text()
        filters = self.app.get_line_filters()
        ascii_only = any(isinstance(line_filter, AsciiFilter) for line_filter in filters)
        look = Look(ascii_only, colour=not self.app.no_color)
        return draw(self._figure, self.size.width, self.size.height, look)
