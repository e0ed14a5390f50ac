"""The extent of a map, and the classes of its cells. The terminal and the HTML page both draw from this."""

import math
from dataclasses import dataclass
from typing import Self

from adsbtui.basics.geo import Point, centre
from adsbtui.report.model import Map
from adsbtui.results.schema import Cell

CLASSES = ("none", "under 10 %", "10 to 50 %", "over 50 %")
_NEARBY_DEG = 10
"""The receiver and the area widen the map only if they are this near to the traffic."""


def class_of(cell: Cell) -> int:
    part = cell["degraded"] / max(cell["aircraft"], 1)
    return 0 if not part else 1 if part < 0.1 else 2 if part <= 0.5 else 3


def degrees(value: float, axis: str) -> str:
    """A tick's label on the "NS" or the "EW" axis."""
    value = round((value + 180) % 360 - 180 if abs(value) > 180 else value, 4)
    return f"{abs(value):g}{axis[value < 0]}"


@dataclass(frozen=True)
class MapFrame:
    """Longitudes run on past 180, so that a map across the antimeridian is in one piece."""

    middle: float
    west: float
    south: float
    east: float
    north: float
    receiver: tuple[float, float] | None
    """Longitude, latitude."""
    area: tuple[float, float, float, float] | None

    @classmethod
    def around(cls, block: Map) -> Self:
        middle, side = (
            centre(Point(cell["south"], cell["west"]) for cell in block.cells).lon,
            block.cell_deg,
        )
        xs = [_unwrapped(cell["west"], middle) + edge for cell in block.cells for edge in (0, side)]
        ys = [cell["south"] + edge for cell in block.cells for edge in (0, side)]
        receiver = (
            (_unwrapped(block.receiver["lon"], middle), block.receiver["lat"])
            if block.receiver
            else None
        )
        area, marks = (
            None,
            [(receiver[0] + dx, receiver[1] + dx) for dx in (0, side / 100)] if receiver else [],
        )
        if box := block.area:
            width = (box["east"] - box["west"]) % 360 or 360
            west = _unwrapped(box["west"] + width / 2, middle) - width / 2
            area = west, box["south"], west + width, box["north"]
            marks += [area[:2], area[2:]]
        near = [
            (x, y)
            for x, y in marks
            if all(
                min(all_) - _NEARBY_DEG <= v <= max(all_) + _NEARBY_DEG
                for v, all_ in ((x, xs), (y, ys))
            )
        ]
        # The frame grows by whole cells, so that it stays on their grid.
        xs += [
            xs[0] + rounded((x - xs[0]) / side) * side
            for x, _ in near
            for rounded in (math.floor, math.ceil)
        ]
        ys += [
            ys[0] + rounded((y - ys[0]) / side) * side
            for _, y in near
            for rounded in (math.floor, math.ceil)
        ]
        return cls(middle, min(xs), min(ys), max(xs), max(ys), receiver, area)

    def x(self, lon: float) -> float:
        return _unwrapped(lon, self.middle)

    @property
    def squeeze(self) -> float:
        """The length of a degree of longitude, in degrees of latitude."""
        return max(0.2, math.cos(math.radians((self.south + self.north) / 2)))


def _unwrapped(lon: float, middle: float) -> float:
    return lon + 360 * round((middle - lon) / 360)
