"""The chart of an aircraft's integrity and accuracy over the last minutes."""

import math
from collections.abc import Callable, Sequence

from adsbtui.live.plane import Plane, Step
from adsbtui.quality.indicators import LABELS, exists
from adsbtui.tui.widgets.chart import Drawing, Run

_MINUTE_S = 60
_BREAK_S = 30
"""A longer silence breaks the line."""
_TIME_STEPS = 5
"""The time axis has this many steps, each a whole number of minutes."""
_LEVEL_TICKS = (0, 4, 8, 12)


def _runs(history: list[Step], value_of: Callable[[Step], int | None]) -> Sequence[Run]:
    runs: list[list[tuple[float, float]]] = []
    previous_end_s = -math.inf
    for step in history:
        value = value_of(step)
        if value is None:
            continue
        if step.start_s - previous_end_s > _BREAK_S:
            runs.append([])
        previous_end_s = min(step.end_s, 0)
        runs[-1].append((step.start_s / _MINUTE_S, value))
        runs[-1].append((previous_end_s / _MINUTE_S, value))
    return runs


def history_drawing(plane: Plane, history: list[Step]) -> Drawing:
    level_label = LABELS[plane.level_name]
    lines = {level_label: _runs(history, lambda step: step.level)}
    if exists("nac_p", plane.version):
        title = "History"
        lines[LABELS["nac_p"]] = _runs(history, lambda step: step.nac_p)
    else:
        title = f"History of {level_label}"  # A single line has no legend to name it.

    length_s = -min((step.start_s for step in history), default=0)
    step_minutes = max(1, math.ceil(length_s / (_TIME_STEPS * _MINUTE_S)))
    minutes = _TIME_STEPS * step_minutes
    x_ticks: dict[float, str] = {}
    for ago in range(0, minutes + 1, step_minutes):
        x_ticks[-ago] = f"-{ago} min" if ago else "now"
    y_ticks: dict[float, str] = {level: str(level) for level in _LEVEL_TICKS}
    return Drawing(title, lines, (-minutes, 0), x_ticks, y_ticks)
