"""What plots in the TUI and in the HTML page share: axes, and the unbroken runs of a series."""

import math
from itertools import groupby

from adsbtui.report.model import Plot, Series
from adsbtui.report.sections.trends import step_label


def round_step(least: float) -> float:
    """The next of 1, 2, 5, 10..."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def value_ticks(plot: Plot, most: int = 4) -> dict[float, str]:
    """From zero to at least the highest value."""
    if plot.is_share:
        return {n / most: f"{100 * n // most} %" for n in range(most + 1)}
    highest = max((value for series in plot.series for value in series.values if value), default=1)
    step = max(round_step(highest / most), 1)
    return {n * step: f"{n * step:,.0f}" for n in range(math.ceil(highest / step) + 1)}


def time_ticks(plot: Plot, most: int) -> dict[float, str]:
    """By the index of the step."""
    points, step = plot.trends["points"], plot.trends["step"]
    least = len(points) / max(most, 1)
    every = next(
        (n for n in (1, 2, 3, 6, 12, 24, 48) if n >= least and step == "hour"), math.ceil(least)
    )
    first = -int(points[0]["start"][11:13]) % min(every, 24) if points else 0
    return {
        n: step_label(points[n], step)[5 * (step == "hour") :]
        for n in range(first, len(points) - len(points) // 12, max(every, 1))
    }


def runs(series: Series) -> list[list[tuple[int, float]]]:
    groups = groupby(enumerate(series.values), lambda pair: pair[1] is not None)
    return [[(index, value or 0) for index, value in run] for present, run in groups if present]
