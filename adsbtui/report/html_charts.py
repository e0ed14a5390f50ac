"""The geometry of the HTML page's charts.

Every place is a percentage of the chart's width or height, from its top left corner. So a chart
takes the size of its box, while its text keeps the size of the page's.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from adsbtui.report import scales
from adsbtui.report.model import Plot, Series
from adsbtui.results.schema import OUTCOMES, Trends

MOST_STEPS = 400
"""More would be thinner than a pixel."""
_MOST_TIME_LABELS = 5
_COLOURS = 4
_BAR_FILL = 0.8
"""The share of its step that a bar covers."""
_MOST_DOTTED_STEPS = 50
_LEAST_SPARKLINE_RANGE = 0.1
"""A sparkline has no axis, so a share that hardly moves must look flat."""


class Tick(NamedTuple):
    """A label on an axis."""

    place: float
    label: str


class Mark(NamedTuple):
    """All that is drawn of one series, as an SVG path."""

    name: str
    colour: str
    """The class that gives it its colour."""
    path: str


@dataclass(frozen=True)
class Chart:
    """A plot, ready to be drawn."""

    value_ticks: list[Tick]
    time_ticks: list[Tick]
    time_title: str
    marks: list[Mark]
    dots: str
    """A path with a dot at each value of a line, or only at those that no line reaches."""
    unrecorded: str
    """A path that covers the steps in which nothing was recorded."""
    note: str


def chart(whole: Plot) -> Chart:
    group = math.ceil(len(whole.trends["points"]) / MOST_STEPS)
    plot = whole
    note = ""
    step = whole.trends["step"]
    if group > 1:
        plot = _thinned(whole, group)
        extreme = "highest" if plot.kind == "bars" else "lowest"
        note = f"Of every {group} {step}s, the {extreme} is drawn."
    labels = scales.value_ticks(plot)
    box = _Box(len(plot.trends["points"]), min(labels), max(labels))
    marks = []
    for number, series in enumerate(plot.series):
        # The top of a stack, which is the newest version, gets the main colour.
        from_top = len(plot.series) - 1 - number
        colour = series.name if series.name in OUTCOMES else f"series-{from_top % _COLOURS}"
        path = _bars(plot, number, box) if plot.kind == "bars" else _line(series, box)
        marks.append(Mark(series.name, colour, path))
    return Chart(
        value_ticks=[Tick(box.y(value), label) for value, label in labels.items()],
        time_ticks=_time_ticks(plot, box),
        time_title=f"{step.capitalize()}, UTC",
        marks=marks,
        dots=_dots(plot.series[0], box) if plot.kind == "line" else "",
        unrecorded=_unrecorded(plot.trends, box),
        note=note,
    )


def sparkline(shares: Sequence[float | None]) -> str:
    """A path for the course of a share, or nothing if it has no two values."""
    drawn = Series("", list(shares[:: max(math.ceil(len(shares) / MOST_STEPS), 1)]))
    known = [value for value in drawn.values if value is not None]
    if len(known) < 2:
        return ""
    middle = (min(known) + max(known)) / 2
    reach = max(max(known) - min(known), _LEAST_SPARKLINE_RANGE) / 2
    box = _Box(len(drawn.values), middle - reach, middle + reach)
    return _line(drawn, box) + _dots(drawn, box)


@dataclass(frozen=True)
class _Box:
    """Gives steps and values their places."""

    steps: int
    low: float
    high: float

    def x(self, step: float) -> float:
        return round(100 * step / self.steps, 2)

    def y(self, value: float) -> float:
        return round(100 * (self.high - value) / (self.high - self.low), 1)

    def point(self, index: int, value: float) -> str:
        return f"{self.x(index + 0.5)} {self.y(value)}"

    def bar(self, index: int, bottom: float, top: float) -> str:
        left = self.x(index + (1 - _BAR_FILL) / 2)
        return f"M{left} {self.y(bottom)}V{self.y(top)}h{self.x(_BAR_FILL)}V{self.y(bottom)}z"


def _time_ticks(plot: Plot, box: _Box) -> list[Tick]:
    """Months are named, since 01-06 is June to some readers. A day is named only once."""
    ticks = []
    day_before = None
    for index in scales.time_ticks(plot, _MOST_TIME_LABELS):
        start = datetime.fromisoformat(plot.trends["points"][int(index)]["start"])
        day = f"{start.day} {start:%b}"
        if plot.trends["step"] == "day":
            label = f"{day} {start.year}"
        elif day == day_before:
            label = f"{start:%H:%M}"
        else:
            label = f"{day} {start:%H:%M}"
        ticks.append(Tick(box.x(index + 0.5), label))
        day_before = day
    return ticks


def _thinned(plot: Plot, group: int) -> Plot:
    """One step for each group of them: the tallest bar, or the lowest point of a line."""

    def prominence(index: int) -> float:
        values = [value for series in plot.series if (value := series.values[index]) is not None]
        if not values:
            return -math.inf
        return sum(values) if plot.kind == "bars" else -min(values)

    points = plot.trends["points"]
    indices = range(len(points))
    kept = [max(indices[first : first + group], key=prominence) for first in indices[::group]]
    return replace(
        plot,
        trends=Trends(step=plot.trends["step"], points=[points[index] for index in kept]),
        series=[Series(one.name, [one.values[index] for index in kept]) for one in plot.series],
    )


def _bars(plot: Plot, number: int, box: _Box) -> str:
    return "".join(
        box.bar(index, piece.bottom, piece.top)
        for index, stack in enumerate(scales.stacks(plot))
        for piece in stack
        if piece.series == number
    )


def _line(series: Series, box: _Box) -> str:
    return "".join(
        "M" + " ".join(box.point(index, value) for index, value in run)
        for run in scales.runs(series)
    )


def _dots(series: Series, box: _Box) -> str:
    runs = scales.runs(series)
    if box.steps > _MOST_DOTTED_STEPS:
        runs = [run for run in runs if len(run) == 1]
    return "".join(f"M{box.point(index, value)}h0" for run in runs for index, value in run)


def _unrecorded(trends: Trends, box: _Box) -> str:
    gaps = Series("", [None if point["recorded"] else 0 for point in trends["points"]])
    return "".join(
        f"M{box.x(run[0][0])} 0h{box.x(len(run))}v100H{box.x(run[0][0])}z"
        for run in scales.runs(gaps)
    )
