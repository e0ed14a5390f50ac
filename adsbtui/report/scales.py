"""What plots on a terminal and in the HTML page share: their axes, runs and stacks.

A plot's time axis has one slot of equal width for each point of its trends. Draw a `line` from
`runs`, and `bars` from `stacks`. A value's height is its place between the first and the last of
`value_ticks`. A slot whose value is None stays empty: no line crosses it, and it is not a zero.
"""

import math
from datetime import datetime
from typing import NamedTuple

from adsbtui.report.model import Plot, Series
from adsbtui.report.sections.trends import step_label

_ROUND_HOURS = (1, 2, 3, 6, 12, 24, 48)


def round_step(least: float) -> float:
    """The smallest of ... 0.5, 1, 2, 5, 10, 20 ... that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def round_values(low: float, high: float, most: int, least_step: float = 1) -> list[float]:
    """Evenly spaced round values that enclose `low` and `high`, in one to `most` steps.

    A range that holds zero takes two steps, whatever `most` is.
    """
    step = round_step(max((high - low) / most, least_step))
    while True:
        first = math.floor(low / step)
        last = max(math.ceil(high / step), first + 1)
        if last - first <= max(most, 2):
            return [number * step for number in range(first, last + 1)]
        step = round_step(step * 1.5)


def value_ticks(plot: Plot, most: int = 4) -> dict[float, str]:
    """Labels by value, in ascending order. The axis runs from the first to the last.

    That of bars begins at zero. That of a line fits its values, and so may begin anywhere.
    """
    if plot.kind == "bars":
        values = [0, *(stack[-1].top for stack in stacks(plot) if stack)]
    else:
        values = [value for series in plot.series for value in series.values if value is not None]
    if not plot.is_share:
        ticks = round_values(min(values, default=0), max(values, default=1), most)
        return {tick: f"{tick:,.0f}" for tick in ticks}
    # A line at 100 % has its axis below it.
    low = min(100 * min(values, default=0), 99)
    ticks = round_values(low, min(100 * max(values, default=1), 100), most)
    return {tick / 100: f"{tick:.0f} %" for tick in ticks}


def time_ticks(plot: Plot, most: int) -> dict[float, str]:
    """Labels by the index of their step. Those of hours fall on round hours of the day."""
    points = plot.trends["points"]
    step = plot.trends["step"]
    if not points:
        return {}
    every = math.ceil(len(points) / max(most, 1))
    if step == "hour":
        every = next((hours for hours in _ROUND_HOURS if hours >= every), every)
    first = -datetime.fromisoformat(points[0]["start"]).hour % min(every, 24)
    # A label in the last twelfth of the axis would run over its end.
    stop = len(points) - len(points) // 12
    ticks: dict[float, str] = {}
    for index in range(first, stop, every):
        label = step_label(points[index], step)
        ticks[index] = label[len("2026-") :] if step == "hour" else label
    return ticks


def runs(series: Series) -> list[list[tuple[int, float]]]:
    """The stretches between a series' gaps, as pairs of index and value."""
    found: list[list[tuple[int, float]]] = [[]]
    for index, value in enumerate(series.values):
        if value is None:
            found.append([])
        else:
            found[-1].append((index, value))
    return [run for run in found if run]


class Piece(NamedTuple):
    """One series' part of a bar."""

    series: int
    """Its index in the plot's series."""
    bottom: float
    top: float


def stacks(plot: Plot) -> list[list[Piece]]:
    """For each point, the pieces of its bar from the axis upwards. Zeros and gaps make none."""
    found = []
    for index in range(len(plot.trends["points"])):
        stack = []
        height = 0.0
        for number, series in enumerate(plot.series):
            if value := series.values[index]:
                stack.append(Piece(number, height, height + value))
                height += value
        found.append(stack)
    return found
