"""The chart of each receiver's message rate."""

import math

from adsbtui.feeds.status import ReceiverStatus
from adsbtui.report.scales import round_step
from adsbtui.tui.widgets.chart import Drawing, Run

_LEAST_MINUTES = 5
"""Until there are this many minutes to show, the chart shows seconds."""
_AXIS_MULTIPLE = 60
"""The time axis is a whole number of minutes, or of hours."""
_TIME_STEPS = 4
_MOST_RATE_STEPS = 5


def rate_drawing(receivers: list[ReceiverStatus]) -> Drawing:
    by_minute = any(len(receiver.minute_rates) >= _LEAST_MINUTES for receiver in receivers)
    lines: dict[str, list[Run]] = {}
    longest = 1
    highest = 0.0
    for receiver in receivers:
        rates = receiver.minute_rates if by_minute else receiver.rates
        points = list(enumerate(rates, start=1 - len(rates)))  # The latest is at 0.
        lines[receiver.name] = [points] if points else []
        longest = max(longest, len(rates))
        highest = max([highest, *rates])

    length = _AXIS_MULTIPLE * math.ceil(longest / _AXIS_MULTIPLE)
    unit = "min" if by_minute else "s"
    x_ticks: dict[float, str] = {}
    for ago in range(0, length + 1, length // _TIME_STEPS):
        x_ticks[-ago] = f"-{ago} {unit}" if ago else "now"

    step = round_step(max(highest / _MOST_RATE_STEPS, 1))
    steps = int(highest // step) + 1  # The line stays clear of the chart's upper edge.
    y_ticks = {index * step: f"{index * step:,.0f}" for index in range(steps + 1)}
    return Drawing("Messages a second", lines, (-length, 0), x_ticks, y_ticks)
