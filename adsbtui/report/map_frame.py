"""The extent of a map and the classes of its cells, which the terminal and the HTML page share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from adsbtui.basics.geo import Point, centre
from adsbtui.report.model import Map
from adsbtui.results.schema import AreaDict, Cell

CLASSES = ("none", "never had GNSS", "under 10 %", "10 to 50 %", "over 50 %")
"""From the best to the worst. The second is for cells whose only affected aircraft are such."""
NO_GNSS_CLASS = 1
_NEARBY_DEG = 10
"""The receiver and the area widen the map only if they are this near to the traffic."""
_LEAST_SQUEEZE = 0.2
"""Without a limit, a map near a pole would have no width."""


def class_of(cell: Cell) -> int:
    """An index into `CLASSES`, by the share of the cell's aircraft that were degraded."""
    degraded = cell["degraded"] / max(cell["aircraft"], 1)
    if degraded == 0:
        return NO_GNSS_CLASS if cell.get("no_gnss") else 0
    if degraded < 0.1:
        return 2
    return 3 if degraded <= 0.5 else 4


def degrees(value: float, axis: str) -> str:
    """A tick's label on the "NS" or the "EW" axis."""
    if abs(value) > 180:
        value = (value + 180) % 360 - 180
    value = round(value, 4)
    hemisphere = axis[1] if value < 0 else axis[0]
    return f"{abs(value):g}{hemisphere}"


class Spot(NamedTuple):
    """A place on the map: `x` is a longitude that may run past 180, and `y` is a latitude."""

    x: float
    y: float


class Box(NamedTuple):
    """A rectangle on the map. `west` is less than `east`, even across the antimeridian."""

    west: float
    south: float
    east: float
    north: float


@dataclass(frozen=True)
class MapFrame:
    """A map's edges, which lie on the grid of its cells.

    Longitudes run on past 180, so that a map across the antimeridian is in one piece.
    """

    middle: float
    """The longitude of the middle of the traffic. All others are within 180 degrees of it."""
    west: float
    south: float
    east: float
    north: float
    receiver: Spot | None
    area: Box | None
    """The area if it is a box, and otherwise the box around it."""
    rings: list[list[Spot]]
    """The borders of an area that is no box. Each ends where it began."""

    @classmethod
    def around(cls, block: Map) -> Self:
        side = block.cell_deg
        middle = centre(Point(cell["south"], cell["west"]) for cell in block.cells).lon
        xs = []
        ys = []
        for cell in block.cells:
            west = _unwrapped(cell["west"], middle)
            xs += [west, west + side]
            ys += [cell["south"], cell["south"] + side]

        landmarks = []
        receiver = None
        if block.receiver:
            receiver = Spot(_unwrapped(block.receiver["lon"], middle), block.receiver["lat"])
            # A receiver on a grid line is drawn in the cell to its north-east, which must be there.
            nudge = side / 100
            landmarks += [receiver, Spot(receiver.x + nudge, receiver.y + nudge)]
        area = None
        if block.area:
            area = _box(block.area, middle)
            landmarks += [Spot(area.west, area.south), Spot(area.east, area.north)]

        nearby = [spot for spot in landmarks if _is_near(spot.x, xs) and _is_near(spot.y, ys)]
        for spot in nearby:
            xs += _grid_lines_around(spot.x, xs[0], side)
            ys += _grid_lines_around(spot.y, ys[0], side)
        rings = [_ring(points, middle) for points in block.outline]
        return cls(middle, min(xs), min(ys), max(xs), max(ys), receiver, area, rings)

    def x(self, lon: float) -> float:
        return _unwrapped(lon, self.middle)

    @property
    def squeeze(self) -> float:
        """The length of a degree of longitude, in degrees of latitude."""
        return max(_LEAST_SQUEEZE, math.cos(math.radians((self.south + self.north) / 2)))


def _box(area: AreaDict, middle: float) -> Box:
    width = (area["east"] - area["west"]) % 360
    if width == 0:
        # From -180 to 180 is the whole way round.
        width = 360
    west = _unwrapped(area["west"] + width / 2, middle) - width / 2
    return Box(west, area["south"], west + width, area["north"])


def _ring(points: Sequence[Sequence[float]], middle: float) -> list[Spot]:
    """A ring of latitudes and longitudes, in one piece and as near to the traffic as it can be."""
    spots = []
    x = middle
    for lat, lon in (*points, *points[:1]):
        x = _unwrapped(lon, x)
        spots.append(Spot(x, lat))
    xs = [spot.x for spot in spots]
    ring_middle = (min(xs, default=middle) + max(xs, default=middle)) / 2
    shift = _unwrapped(ring_middle, middle) - ring_middle
    return [Spot(spot.x + shift, spot.y) for spot in spots]


def _is_near(value: float, traffic: list[float]) -> bool:
    return min(traffic) - _NEARBY_DEG <= value <= max(traffic) + _NEARBY_DEG


def _grid_lines_around(value: float, origin: float, side: float) -> list[float]:
    cells = (value - origin) / side
    return [origin + math.floor(cells) * side, origin + math.ceil(cells) * side]


def _unwrapped(lon: float, middle: float) -> float:
    return lon + 360 * round((middle - lon) / 360)
