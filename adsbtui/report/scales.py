"""What plots in the TUI and in the HTML page share: axes, and the unbroken runs of a series."""

import math
from datetime import datetime

from adsbtui.report.model import Plot, Series
from adsbtui.report.sections.trends import step_label

_ROUND_HOURS = (1, 2, 3, 6, 12, 24, 48)


def round_step(least: float) -> float:
    """The smallest of ... 0.5, 1, 2, 5, 10, 20 ... that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def value_ticks(plot: Plot, most: int = 4) -> dict[float, str]:
    """Labels by value, from zero to at least the highest value."""
    if plot.is_share:
        return {n / most: f"{100 * n // most} %" for n in range(most + 1)}
    highest = max((value for series in plot.series for value in series.values if value), default=1)
    step = max(round_step(highest / most), 1)
    return {n * step: f"{n * step:,.0f}" for n in range(math.ceil(highest / step) + 1)}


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
