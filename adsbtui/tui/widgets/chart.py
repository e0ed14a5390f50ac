"""Lines over time, with gaps left as gaps. Import this late: it brings NumPy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widgets import Static
from textual_plot import AxisFormatter, HiResMode, PlotWidget

from adsbtui.tui.styles import plain

Run = Sequence[tuple[float, float]]
"""The (x, y) points of an unbroken part of a line."""

_COLOURS = ("cyan", "magenta", "green", "red")
_MARKERS = "*o+x"


@dataclass(frozen=True)
class Drawing:
    """All that a chart shows. Its y axis reaches from the lowest tick to the highest."""

    title: str
    lines: Mapping[str, Sequence[Run]]
    """By name, the unbroken runs of each line."""
    x_limits: tuple[float, float]
    x_ticks: dict[float, str]
    y_ticks: dict[float, str]


class _FixedTicks(AxisFormatter):
    """An axis with exactly the given ticks."""

    def __init__(self, ticks: dict[float, str]) -> None:
        self._ticks = ticks

    def get_ticks(self, min_: float, max_: float, max_ticks: int = 8) -> list[float]:
        return list(self._ticks)

    def get_labels_for_ticks(self, ticks: Sequence[float]) -> list[str]:
        return [self._ticks[tick] for tick in ticks]


class Chart(Vertical):
    """A plot under a line that holds its title and its legend."""

    def __init__(self, drawing: Drawing | None = None, tall: bool = False) -> None:
        super().__init__(classes="tall" if tall else None)
        self._drawing = drawing
        self._title = Static(classes="line")
        self._plot = PlotWidget(allow_pan_and_zoom=False)
        self._plot.can_focus = False

    def compose(self) -> ComposeResult:
        yield self._title
        yield self._plot

    def on_mount(self) -> None:
        self._plot.margin_top = 0
        self._plot.margin_bottom = 1
        self.call_after_refresh(self._draw)

    def show(self, drawing: Drawing) -> None:
        if drawing != self._drawing:
            self._drawing = drawing
            self.call_after_refresh(self._draw)

    def _draw(self) -> None:
        drawing = self._drawing
        plot = self._plot
        if drawing is None or not plot.is_attached:
            return
        plot.clear()
        plot.margin_left = max(map(len, drawing.y_ticks.values())) + 2
        title = plain(drawing.title, "bold")
        needs_legend = len(drawing.lines) > 1
        # Where there is no colour, markers tell the lines apart.
        marked = needs_legend and self.app.no_color
        for name, colour, marker in zip(drawing.lines, cycle(_COLOURS), cycle(_MARKERS)):
            for run in drawing.lines[name]:
                xs = [x for x, _ in run]
                ys = [y for _, y in run]
                plot.plot(xs, ys, line_style=colour, hires_mode=HiResMode.BRAILLE)
                # A lone point makes no line, so it needs a marker too.
                if run and (marked or len(run) == 1):
                    x, y = run[len(run) // 2]
                    plot.scatter([x], [y], marker=marker, marker_style=colour)
            if needs_legend:
                symbol = marker if marked else "─"
                title.append_text(Text(f"  {symbol} {name}", colour))
        plot.set_xlimits(*drawing.x_limits)
        plot.set_ylimits(min(drawing.y_ticks), max(drawing.y_ticks))
        plot.set_x_formatter(_FixedTicks(drawing.x_ticks))
        plot.set_y_formatter(_FixedTicks(drawing.y_ticks))
        self._title.update(title)
