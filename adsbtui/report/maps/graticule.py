"""Round latitudes and longitudes: their lines, and where they meet a view's edges."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from adsbtui.report.maps.sphere import KM_PER_DEG, degrees, wrapped
from adsbtui.report.maps.viewport import Dot, Viewport

_ROUND_DEG = (0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60)
_POINTS_PER_LINE = 48
_SAMPLES_PER_EDGE = 40


def _steps_deg(view: Viewport, gap_dots: float) -> tuple[float, float]:
    """Of latitude and of longitude, so that lines are at least this far apart."""
    least_lat = gap_dots * view.km_per_dot / KM_PER_DEG
    least_lon = least_lat if view.is_flat else least_lat / math.cos(math.radians(view.lat))
    return (
        next((step for step in _ROUND_DEG if step >= least_lat), _ROUND_DEG[-1]),
        next((step for step in _ROUND_DEG if step >= least_lon), _ROUND_DEG[-1]),
    )


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _spread(low: float, high: float) -> list[float]:
    return [low + (high - low) * n / _POINTS_PER_LINE for n in range(_POINTS_PER_LINE + 1)]


def grid_lines(view: Viewport, gap_dots: float) -> Iterator[list[Dot]]:
    lat_step, lon_step = _steps_deg(view, gap_dots)
    box = view.box
    for lat in _multiples(lat_step, box.south, box.north):
        yield view.dots((lat, lon) for lon in _spread(box.west, box.east))
    for lon in _multiples(lon_step, box.west, box.east):
        yield view.dots((lat, lon) for lat in _spread(box.south, box.north))


def _ticks(samples: list[tuple[float, float]], step: float, axis: str) -> dict[float, str]:
    """From (dots along an edge, degrees there) to labels by their dots."""
    ticks = {}
    for (start, value), (end, next_value) in pairwise(samples):
        change = wrapped(next_value - value)
        if change:
            for tick in _multiples(step, *sorted((value, value + change))):
                ticks[start + (end - start) * (tick - value) / change] = degrees(tick, axis)
    return ticks


@lru_cache(maxsize=4)
def latitude_ticks(view: Viewport, gap_dots: float) -> dict[float, str]:
    """Labels along the left edge, by their distance from the top."""
    ys = [view.height * n / _SAMPLES_PER_EDGE for n in range(_SAMPLES_PER_EDGE + 1)]
    samples = [(y, place.lat) for y in ys if (place := view.place(0, y))]
    return _ticks(samples, _steps_deg(view, gap_dots)[0], "NS")


@lru_cache(maxsize=4)
def longitude_ticks(view: Viewport, gap_dots: float) -> dict[float, str]:
    """Labels along the top edge, by their distance from the left."""
    # A flat view's meridians are upright, and its top edge may be beyond the pole.
    y = view.height / 2 if view.is_flat else 0
    xs = [view.width * n / _SAMPLES_PER_EDGE for n in range(_SAMPLES_PER_EDGE + 1)]
    samples = [(x, place.lon) for x in xs if (place := view.place(x, y))]
    return _ticks(samples, _steps_deg(view, gap_dots)[1], "EW")
