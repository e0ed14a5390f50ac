"""A polar plot's geometry, and its drawing in a terminal."""

import math

from rich.text import Text

from adsbtui.report.model import Polar, Series
from adsbtui.report.scales import round_step

_MOST_RINGS = 5
_MOST_ROWS_OUT = 10
"""From the centre to the rim. A character is about twice as high as wide."""
_FEWEST_ROWS_OUT = 3
_MARGIN = 2
_SHADES = "█▓▒░"
_ASCII_SHADES = "#*+:"
_STYLES = ("yellow", "green", "cyan", "blue")
_POINTS_PER_ARC = 3


def rings(plot: Polar) -> list[float]:
    """Round ranges. The last is the rim, and no value lies beyond it."""
    farthest = max(value or 1 for series in plot.series for value in series.values)
    step = round_step(farthest / _MOST_RINGS)
    return [step * number for number in range(1, math.ceil(farthest / step) + 1)]


def outline(series: Series, scale: float) -> str:
    """The points of an SVG polygon around the origin, with north up."""
    points = []
    for sector, value in enumerate(series.values):
        radius = (value or 0) * scale
        for step in range(_POINTS_PER_ARC):
            angle = math.tau * (sector + step / (_POINTS_PER_ARC - 1)) / len(series.values)
            points.append(f"{radius * math.sin(angle):.1f},{-radius * math.cos(angle):.1f}")
    return " ".join(points)


def _lowest_heard(plot: Polar, east_nm: float, north_nm: float) -> int | None:
    """The first series that reaches this place."""
    turn = math.atan2(east_nm, north_nm) / math.tau
    for number, series in enumerate(plot.series):
        sectors = len(series.values)
        value = series.values[math.floor(turn * sectors) % sectors]
        if value is not None and math.hypot(east_nm, north_nm) <= value:
            return number
    return None


def draw_polar(plot: Polar, width: int, ascii_only: bool) -> Text:
    """Each place is shaded by the lowest altitude at which the range gets that far."""
    shades = _ASCII_SHADES if ascii_only else _SHADES
    rows_out = min(max((width - 2 * _MARGIN - 1) // 4, _FEWEST_ROWS_OUT), _MOST_ROWS_OUT)
    rim_nm = rings(plot)[-1]
    row_nm = rim_nm / rows_out
    indent = " " * (_MARGIN + 2 * rows_out)
    text = Text(f"{indent}N\n")
    for north in range(rows_out, -rows_out - 1, -1):
        text.append("W " if north == 0 else " " * _MARGIN)
        for column in range(-2 * rows_out, 2 * rows_out + 1):
            east = column / 2
            lowest = _lowest_heard(plot, east * row_nm, north * row_nm)
            if north == 0 and column == 0:
                text.append("o", "bold")
            elif lowest is not None:
                text.append(shades[lowest], _STYLES[lowest])
            elif abs(math.hypot(east, north) - rows_out) < 1 / 3:
                text.append(".", "dim")
            else:
                text.append(" ")
        text.append(" E\n" if north == 0 else "\n")
    text.append(f"{indent}S\no receiver  . {rim_nm:g} NM\n")
    for shade, style, series in zip(shades, _STYLES, plot.series, strict=False):
        text.append(shade, style)
        text.append(f" {series.name}  ")
    text.rstrip()
    return text
