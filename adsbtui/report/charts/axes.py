"""Axes that fit both their values and a terminal's cells."""

import math
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import NamedTuple

from adsbtui.report.charts.figure import Ticks
from adsbtui.report.model import when
from adsbtui.report.scales import round_step

_LEAST_ROWS_FOR_SPACED_TICKS = 5
_MOST_ROWS_APART = 5
_STEPS_TRIED = 8
_ROUND_SECONDS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600)
_CELLS_PER_TIME_TICK = 12


class _Scale(NamedTuple):
    """Rows are numbered from the one that holds zero. Every `apart`-th has a tick."""

    per_row: float
    first_row: int
    apart: int
    step: float

    def ticks(self, height: int) -> list[float]:
        rows = range(self.first_row, self.first_row + height)
        return [row // self.apart * self.step for row in rows if row % self.apart == 0]


def whole(value: float) -> str:
    return f"{value:,.0f}"


def value_axis(
    low: float,
    high: float,
    height: int,
    label: Callable[[float], str] = whole,
    *,
    least_step: float = 1,
    for_bars: bool = False,
) -> Ticks:
    """The tightest axis that holds these values, with round ticks a whole number of rows apart.

    A line's ticks are at the middles of their rows. Those of bars are at the lower edges, because a
    bar stands on the edge of the lowest row.
    """
    if height == 1:
        return {low: "", max(high, low + least_step): ""}
    rows_below = 0 if for_bars else 0.5
    rows_above = height - rows_below
    least_apart = 2 if height >= _LEAST_ROWS_FOR_SPACED_TICKS else 1
    choices: list[_Scale] = []
    step = round_step(max((high - low) / height, least_step))
    for _ in range(_STEPS_TRIED):
        for apart in range(least_apart, min(height, _MOST_ROWS_APART + 1)):
            per_row = step / apart
            highest_first = math.floor(low / per_row + rows_below)
            # An axis that begins on a tick is the easier to read, so that is tried first.
            for first_row in (highest_first - highest_first % apart, highest_first):
                scale = _Scale(per_row, first_row, apart, step)
                if (first_row + rows_above) * per_row >= high and len(scale.ticks(height)) > 1:
                    choices.append(scale)
                    break
        step = round_step(step * 1.5)
    best = min(choices)
    ends = (best.first_row - rows_below, best.first_row + rows_above)
    ticks = {row * best.per_row: "" for row in ends}
    return ticks | {value: label(value) for value in best.ticks(height)}


def fixed_axis(ticks: Ticks, height: int) -> Ticks:
    """These ticks, with the lowest and the highest at the middles of their rows."""
    if height == 1:
        return ticks
    half_row = (max(ticks) - min(ticks)) / (height - 1) / 2
    return {min(ticks) - half_row: "", max(ticks) + half_row: ""} | ticks


def clock_axis(start: str | None, length_s: float, width: int) -> Ticks:
    """Labels by the seconds since `start`, at round times of the day. Without one, as offsets."""
    least_s = length_s * _CELLS_PER_TIME_TICK / width
    step_s = next((step for step in _ROUND_SECONDS if step >= least_s), _ROUND_SECONDS[-1])
    if start is None:
        return {offset: when(None, offset) or "" for offset in range(0, int(length_s) + 1, step_s)}
    origin = datetime.fromisoformat(start)
    midnight = origin.replace(hour=0, minute=0, second=0, microsecond=0)
    origin_s = (origin - midnight).total_seconds()
    spelling = "%H:%M" if step_s % 60 == 0 else "%H:%M:%S"
    moments = range(math.ceil(origin_s / step_s) * step_s, int(origin_s + length_s) + 1, step_s)
    return {
        moment - origin_s: f"{midnight + timedelta(seconds=moment):{spelling}}"
        for moment in moments
    }


def count_axis(count: int, width: int) -> Ticks:
    """Labels for an axis that counts things from zero."""
    step = int(round_step(max(count * _CELLS_PER_TIME_TICK / width, 1)))
    return {number: whole(number) for number in range(0, count, step)}
