"""Lines over time, with gaps left as gaps. Import this late: it brings NumPy."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widgets import Static
from textual_plot import AxisFormatter, HiResMode, PlotWidget

from adsbtui.tui.styles import plain

Run = Sequence[tuple[float, float]]

_COLOURS = ("cyan", "magenta", "green", "red")
_MARKERS = "*o+x"


@dataclass(frozen=True)
class Drawing:
    title: str
    lines: dict[str, Sequence[Run]]
    """By name, the unbroken runs of each line."""
    x_limits: tuple[float, float]
    x_ticks: dict[float, str]
    y_ticks: dict[float, str]


class _Labels(AxisFormatter):
    def __init__(self, ticks: dict[float, str]) -> None:
        self._ticks = ticks

    def get_ticks(self, min_: float, max_: float, max_ticks: int = 8) -> list[float]:
        return list(self._ticks)

    def get_labels_for_ticks(self, ticks: Sequence[float]) -> list[str]:
        return [self._ticks[tick] for tick in ticks]


class Chart(Vertical):
    def __init__(self, drawing: Drawing | None = None, tall: bool = False) -> None:
        super().__init__(classes="tall" * tall)
        self._drawing = drawing
        self._title, self._plot = Static(classes="line"), PlotWidget(allow_pan_and_zoom=False)
        self._plot.can_focus = False

    def compose(self) -> ComposeResult:
        yield self._title
        yield self._plot

    def on_mount(self) -> None:
        self._plot.margin_top, self._plot.margin_bottom = 0, 1
        self.call_after_refresh(self._draw)

    def show(self, drawing: Drawing) -> None:
        if drawing != self._drawing:
            self._drawing = drawing
            self.call_after_refresh(self._draw)

    def _draw(self) -> None:
        drawing, plot = self._drawing, self._plot
        if drawing is None or not plot.is_attached:
            return
        plot.clear()
        plot.margin_left = max(map(len, drawing.y_ticks.values())) + 2
        title, several = plain(drawing.title, "bold"), len(drawing.lines) > 1
        marked = several and self.app.no_color
        for (name, runs), colour, marker in zip(
            drawing.lines.items(), cycle(_COLOURS), cycle(_MARKERS)
        ):
            for run in runs:
                xs, ys = [x for x, _ in run], [y for _, y in run]
                plot.plot(xs, ys, line_style=colour, hires_mode=HiResMode.BRAILLE)
                # A marker shows a lone point, and tells lines apart where there is no colour.
                if marked or len(run) == 1:
                    plot.scatter(
                        xs[len(xs) // 2 :][:1],
                        ys[len(ys) // 2 :][:1],
                        marker=marker,
                        marker_style=colour,
                    )
            title.append_text(Text(f"  {marker if marked else '─'} {name}" * several, colour))
        plot.set_xlimits(*drawing.x_limits)
        plot.set_ylimits(min(drawing.y_ticks), max(drawing.y_ticks))
        plot.set_x_formatter(_Labels(drawing.x_ticks))
        plot.set_y_formatter(_Labels(drawing.y_ticks))
        self._title.update(title)
