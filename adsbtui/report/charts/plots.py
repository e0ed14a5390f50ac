"""A report's `Plot` as a figure. Step n of its trends lasts from x = n to x = n + 1."""

from functools import partial
from itertools import groupby

from adsbtui.report import scales
from adsbtui.report.charts.axes import value_axis
from adsbtui.report.charts.bars import Bar, BarPanel
from adsbtui.report.charts.figure import Figure, Panel, Ticks
from adsbtui.report.charts.lines import LinePanel, Note, Stroke
from adsbtui.report.model import Plot, Series, percent

_CELLS_PER_TIME_TICK = 14
_WIDEST_STEP = 20
"""In cells. Wider, a result of one hour would be one bar across the screen."""
_GUTTER = len("999,999")


def _percent_label(percentage: float) -> str:
    rounded = round(percentage, 1)
    return f"{rounded:g} %" if 0 <= rounded <= 100 else ""


def _value_ticks(plot: Plot, values: list[float], height: int) -> Ticks:
    for_bars = plot.kind == "bars"
    low = 0 if for_bars else min(values, default=0)
    high = max(values, default=1)
    if not plot.is_share:
        return value_axis(low, high, height, for_bars=for_bars)
    # An axis of less than one point would make a mountain of any wobble.
    lowest = max(min(100 * low, 100 * high - 1), 0)
    highest = max(100 * high, 1)
    ticks = value_axis(lowest, highest, height, _percent_label, least_step=0.1, for_bars=for_bars)
    return {percentage / 100: label for percentage, label in ticks.items()}


def _time_ticks(plot: Plot, width: int) -> Ticks:
    return scales.time_ticks(plot, width // _CELLS_PER_TIME_TICK)


def _line(plot: Plot, series: Series) -> Panel:
    """A value holds for its whole step, so the line is a staircase."""
    strokes = []
    notes = []
    for run in scales.runs(series):
        corners: list[tuple[float, float]] = []
        for index, value in run:
            corners += [(index, value), (index + 1, value)]
            text = percent(value, 1) if plot.is_share else f"{value:,.0f}"
            notes.append(Note(index, index + 1, value, text))
        strokes.append(Stroke(corners))
    label = series.name if len(plot.series) > 1 else ""
    values = [note.value for note in notes]
    return LinePanel(label, strokes, partial(_value_ticks, plot, values), notes)


def _bars(plot: Plot) -> Panel:
    bars = [Bar(n, n + 1, stack) for n, stack in enumerate(scales.stacks(plot)) if stack]
    scale = partial(_value_ticks, plot, [bar.pieces[-1].top for bar in bars])
    return BarPanel([series.name for series in plot.series], bars, scale)


def _gaps(plot: Plot) -> list[tuple[float, float]]:
    gaps: list[tuple[float, float]] = []
    start = 0
    for is_recorded, points in groupby(plot.trends["points"], lambda p: bool(p["recorded"])):
        end = start + len(list(points))
        if not is_recorded:
            gaps.append((start, end))
        start = end
    return gaps


def plot_figure(plot: Plot) -> Figure:
    steps = max(len(plot.trends["points"]), 1)
    if plot.kind == "bars":
        panels = [_bars(plot)]
    else:
        panels = [_line(plot, series) for series in plot.series]
    return Figure(
        plot.title,
        panels,
        (0, steps),
        partial(_time_ticks, plot),
        gaps=_gaps(plot),
        widest=steps * _WIDEST_STEP,
        least_gutter=_GUTTER,
    )
