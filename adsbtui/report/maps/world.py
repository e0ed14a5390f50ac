"""The land, borders and airports under every map. `scripts/base_map.py` makes the files.

The world is kept at several levels of detail, each cut into square tiles, so that a view decodes
only what it shows. A level's file is MessagePack in Zstandard: a `PackedTile` for each tile's
(west, south), unless the tile is open sea. Coasts are not stored: they are the edges of the land,
other than the cuts between tiles. Large lakes count as sea.
"""

import math
from collections.abc import Iterator
from enum import IntEnum
from functools import cache, lru_cache
from itertools import accumulate, groupby, pairwise
from pathlib import Path
from typing import NamedTuple

import msgspec
import zstandard

from adsbtui.basics.geo import Point, great_circle_km
from adsbtui.report.maps.sphere import KM_PER_DEG, wrapped
from adsbtui.report.maps.viewport import Dot, Viewport

CREDIT = "Natural Earth, OurAirports"
DATA = Path(__file__).parent / "data"
AIRPORTS_FILE = "airports.zst"


class Level(NamedTuple):
    """A level of detail."""

    file: str
    tolerance_deg: float
    """How far its lines may stray from those of the source."""
    tile_deg: int
    steps_per_deg: int


LEVELS = (
    Level("world.zst", 0.25, 60, 10),
    Level("continent.zst", 0.06, 20, 30),
    Level("country.zst", 0.015, 10, 100),
    Level("local.zst", 0.003, 5, 300),
)


class PackedTile(NamedTuple):
    """Each line is steps east and north in turn, from the tile's south-west corner."""

    land: list[list[int]]
    borders: list[list[int]]


class Size(IntEnum):
    """How much an airport matters, the most first."""

    LARGE = 0
    SCHEDULED = 1
    OTHER = 2


class Airport(NamedTuple):
    """An airport, with its ICAO code."""

    size: Size
    code: str
    lat: float
    lon: float


class Ground(NamedTuple):
    """Lines in and around a view, in dots."""

    land: list[list[Dot]]
    """Rings. Land is what lies within an odd number of them."""
    coasts: list[list[Dot]]
    borders: list[list[Dot]]


_WIDEST_VIEW_KM = {Size.LARGE: 6000, Size.SCHEDULED: 1500, Size.OTHER: 400}
"""Airports of a size show in views whose shorter side is up to this long."""
_FEW_RINGS = 12
_Steps = list[tuple[int, int]]


def _unpacked(name: str) -> bytes:
    return zstandard.decompress((DATA / name).read_bytes())


@cache
def _tiles(level: Level) -> dict[tuple[int, int], msgspec.Raw]:
    return msgspec.msgpack.decode(_unpacked(level.file), type=dict[tuple[int, int], msgspec.Raw])


@cache
def _airports() -> list[Airport]:
    return msgspec.msgpack.decode(_unpacked(AIRPORTS_FILE), type=list[Airport])


def airport_near(point: Point, within_km: float) -> str | None:
    """The code of the largest airport this near, and of several such the nearest."""
    near = []
    for airport in _airports():
        km = great_circle_km(point.lat, point.lon, airport.lat, airport.lon)
        if km <= within_km:
            near.append((airport.size, km, airport.code))
    return min(near)[-1] if near else None


def _points(packed: list[int]) -> _Steps:
    return list(zip(accumulate(packed[::2]), accumulate(packed[1::2]), strict=True))


def _shores(ring: _Steps, side: int) -> Iterator[slice]:
    """The stretches of a ring that do not run along its tile's edge."""
    is_cut = (
        (x == to_x and x in (0, side)) or (y == to_y and y in (0, side))
        for (x, y), (to_x, to_y) in pairwise(ring)
    )
    start = 0
    for are_cuts, edges in groupby(is_cut):
        stop = start + len(list(edges))
        if not are_cuts:
            yield slice(start, stop + 1)
        start = stop


def _extent(dots: list[Dot]) -> float:
    xs = [x for x, _ in dots]
    ys = [y for _, y in dots]
    return max(max(xs) - min(xs), max(ys) - min(ys))


def _level_for(view: Viewport, tolerance_dots: float) -> Level:
    allowed_deg = tolerance_dots * view.km_per_dot / KM_PER_DEG
    return next((level for level in LEVELS if level.tolerance_deg <= allowed_deg), LEVELS[-1])


def _corners(view: Viewport, side: int) -> Iterator[tuple[int, int]]:
    """The (west, south) of the tiles in view. Only a flat view can show a tile twice."""
    box = view.box
    first_west = math.floor((box.west + 180) / side) * side - 180
    first_south = math.floor((box.south + 90) / side) * side - 90
    wests = range(first_west, math.ceil(box.east), side)
    for west in wests if view.is_flat else wests[: 360 // side]:
        for south in range(first_south, math.ceil(box.north), side):
            yield west, south


def ground(view: Viewport, tolerance_dots: float, least_dots: float) -> Ground:
    """In the least detail that is true to within `tolerance_dots`.

    Islands and lakes smaller than `least_dots` are left out where there are many, as they would
    only blur the coast. A lone island is what tells a place in the ocean, and so stays.
    """
    level = _level_for(view, tolerance_dots)
    steps = level.steps_per_deg
    found = Ground([], [], [])
    for west, south in _corners(view, level.tile_deg):
        raw = _tiles(level).get((int(wrapped(west)), south))
        if raw is None:
            continue
        tile = msgspec.msgpack.decode(raw, type=PackedTile)
        is_crowded = len(tile.land) > _FEW_RINGS
        for ring in map(_points, tile.land):
            dots = view.dots((south + y / steps, west + x / steps) for x, y in ring)
            if is_crowded and _extent(dots) < least_dots:
                continue
            found.land.append(dots)
            found.coasts.extend(dots[shore] for shore in _shores(ring, level.tile_deg * steps))
        for line in map(_points, tile.borders):
            found.borders.append(view.dots((south + y / steps, west + x / steps) for x, y in line))
    return found


@lru_cache(maxsize=4)
def airports_in(view: Viewport) -> list[tuple[Dot, str]]:
    """The codes of those that matter at this scale, the largest and then the most central first."""
    across_km = min(view.width, view.height) * view.km_per_dot
    if view.is_flat:
        return []
    box = view.box
    near = [
        airport
        for airport in _airports()
        if box.south <= airport.lat <= box.north and across_km <= _WIDEST_VIEW_KM[airport.size]
    ]
    middle = (view.width / 2, view.height / 2)
    dots = view.dots((airport.lat, airport.lon) for airport in near)
    ranked = sorted(
        (airport.size, math.dist(dot, middle), dot, airport.code)
        for airport, dot in zip(near, dots, strict=True)
        if view.holds(dot)
    )
    return [(dot, code) for _, _, dot, code in ranked]
