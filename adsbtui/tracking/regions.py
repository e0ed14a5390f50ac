"""Whether an aircraft is in the airspace that a query asks about.

Polygons with the same limits form a *layer*. A box or a circle is one layer. Each fix is tested
once, and leaves its aircraft a bit for each layer that it lies in. Each message then only compares
the aircraft's altitude with the limits of those layers.

A fix is in a polygon if a line from it to the east crosses an odd number of the polygon's edges.
An edge holds its southern end but not its northern, and a fix on an edge counts as east of it, so
polygons that share an edge share no fix. Two indexes keep the cost apart from the number of edges:

- A grid over the bounding box. All of a cell that no edge comes near has the same answer, which is
  kept when the first fix falls into it.
- Strips of latitude, each with the edges that reach into it, for the fixes in the other cells.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adsbtui.basics.geo import Area, great_circle_km
from adsbtui.basics.jit import inlined, within
from adsbtui.basics.limits import NO_LIMITS, Limits
from adsbtui.basics.records import Ints
from adsbtui.modes.altitude import NO_ALTITUDE
from adsbtui.tracking.bands import altitude_at
from adsbtui.tracking.locate import has_fix
from adsbtui.tracking.records import FIX_LIFE, Aircraft, Place, Rules

Floats = NDArray[np.float64]

_GRID = 256
_MOST_STRIPS = 4096
_MOST_STRIP_ENTRIES = 250_000
"""Beyond one for each edge. Edges that reach far north and south get fewer, wider strips."""
_NEAR_EDGE = -1
_NOT_YET_KNOWN = -2
_INWARD_DEG = 1e-9
_ON_SURFACE_FT = -(1 << 30)
"""Below any limit that can be given."""
_NO_LOWER_FT = _ON_SURFACE_FT - 1
_NO_UPPER_FT = 1 << 30


class Region(NamedTuple):
    """An area as the compiled loop needs it. Longitudes go on past 180, east of `west`."""

    limits: Ints
    """By layer, the lower and the upper limit."""
    west: float = 0.0
    south: float = 0.0
    east: float = 0.0
    north: float = 0.0
    cells: Ints = np.zeros((0, 0), np.int64)
    """By row and column, the layers' bits, `_NEAR_EDGE` or `_NOT_YET_KNOWN`."""
    strip_starts: Ints = np.zeros(0, np.int64)
    """Where each strip's entries begin in the next two, and where the last one's end."""
    edges: Floats = np.zeros((0, 4))
    """Longitude and latitude of the southern end, then of the northern."""
    owners: Ints = np.zeros((0, 2), np.int64)
    """Each edge's polygon, and the bit of its layer. Within a strip, polygons are in order."""


def _limit_table(layers: list[Limits], common: Limits) -> Ints:
    rows = []
    for layer in layers:
        limits = layer.within(common)
        low = _NO_LOWER_FT if limits.low_ft is None else limits.low_ft
        high = _NO_UPPER_FT if limits.high_ft is None else limits.high_ft
        rows.append((low, high))
    return np.array(rows, np.int64)


def _edges_of(area: Area, layers: list[Limits]) -> tuple[Floats, Ints]:
    edges = []
    owners = []
    for number, polygon in enumerate(area.polygons):
        for ring in polygon.rings:
            starts = np.frombuffer(ring, np.float64).reshape(-1, 2)
            ends = np.roll(starts, -1, axis=0)
            # An edge that two polygons share must give both the same numbers.
            goes_north = (starts[:, 1] <= ends[:, 1])[:, np.newaxis]
            edges.append(np.where(goes_north, np.hstack([starts, ends]), np.hstack([ends, starts])))
            owners.append(np.tile([number, 1 << layers.index(polygon.limits)], (len(starts), 1)))
    return np.concatenate(edges), np.concatenate(owners)


@inlined
def _step(value: float, low: float, high: float, steps: int) -> int:
    """Which of the equal steps from `low` to `high` holds the value."""
    return min(max(int((value - low) / (high - low) * steps), 0), steps - 1)


def _steps(values: Floats, low: float, high: float, steps: int) -> Ints:
    """As `_step`, with the same arithmetic."""
    return np.clip(((values - low) / (high - low) * steps).astype(np.int64), 0, steps - 1)


def _grid(edges: Floats, region: Region) -> Ints:
    """Marks each edge's bounding box by its corners, which running sums then fill in."""
    rows = _steps(edges[:, 1::2], region.south, region.north, _GRID)
    columns = _steps(np.sort(edges[:, ::2]), region.west, region.east, _GRID)
    corners = np.zeros((_GRID + 1, _GRID + 1), np.int64)
    np.add.at(corners, (rows[:, 0], columns[:, 0]), 1)
    np.add.at(corners, (rows[:, 0], columns[:, 1] + 1), -1)
    np.add.at(corners, (rows[:, 1] + 1, columns[:, 0]), -1)
    np.add.at(corners, (rows[:, 1] + 1, columns[:, 1] + 1), 1)
    near = corners.cumsum(axis=0).cumsum(axis=1)[:_GRID, :_GRID]
    return np.where(near > 0, _NEAR_EDGE, _NOT_YET_KNOWN)


def _strips(edges: Floats, region: Region) -> tuple[Ints, Ints]:
    """Where each strip begins, and the edges of one strip after another."""
    edges_per_parallel = (edges[:, 3] - edges[:, 1]).sum() / (region.north - region.south)
    count = int(np.clip(_MOST_STRIP_ENTRIES / edges_per_parallel, 1, _MOST_STRIPS))
    first, last = _steps(edges[:, 1::2], region.south, region.north, count).T
    lengths = last - first + 1
    members = np.repeat(np.arange(len(edges)), lengths)
    strips = first[members] + np.arange(len(members)) - (lengths.cumsum() - lengths)[members]
    order = np.argsort(strips, kind="stable")
    return np.searchsorted(strips[order], np.arange(count + 1)), members[order]


@lru_cache(maxsize=4)
def region_for(area: Area | None = None, altitude: Limits = NO_LIMITS) -> Region:
    """The part of an area, or of everywhere, that is within a band of altitude."""
    if area is not None:
        altitude = altitude.within(area.limits)
    if area is None or not area.polygons:
        return Region(_limit_table([NO_LIMITS], altitude))
    layers = list(dict.fromkeys(polygon.limits for polygon in area.polygons))
    edges, owners = _edges_of(area, layers)
    region = Region(
        limits=_limit_table(layers, altitude),
        west=float(area.west),
        south=float(area.south),
        east=float(edges[:, ::2].max()),
        north=float(area.north),
    )
    strip_starts, members = _strips(edges, region)
    return region._replace(
        cells=_grid(edges, region),
        strip_starts=strip_starts,
        edges=edges[members],
        owners=owners[members],
    )


@inlined
def _layers_by_edges(region: Region, lat: float, lon: float) -> int:
    strip = _step(lat, region.south, region.north, len(region.strip_starts) - 1)
    layers = 0
    polygon = -1
    own_layer = 0
    for entry in range(region.strip_starts[strip], region.strip_starts[strip + 1]):
        south = region.edges[entry, 1]
        north = region.edges[entry, 3]
        if not south <= lat < north:
            continue
        start = region.edges[entry, 0]
        if lon < start + (region.edges[entry, 2] - start) * (lat - south) / (north - south):
            if region.owners[entry, 0] != polygon:
                layers |= own_layer
                own_layer = 0
                polygon = region.owners[entry, 0]
            own_layer ^= region.owners[entry, 1]
    return layers | own_layer


@inlined
def _in_box(lat: float, lon: float, rules: Rules) -> bool:
    if not rules["south"] <= lat <= rules["north"]:
        return False
    crosses_antimeridian = rules["west"] > rules["east"]
    if crosses_antimeridian:
        return lon >= rules["west"] or lon <= rules["east"]
    return rules["west"] <= lon <= rules["east"]


@inlined
def layers_at(lat: float, lon: float, rules: Rules, region: Region) -> int:
    """A bit for each layer that a place lies in."""
    if not _in_box(lat, lon, rules):
        return 0
    if rules["radius_km"] > 0:
        distance = great_circle_km(lat, lon, rules["centre_lat"], rules["centre_lon"])
        return 1 if distance <= rules["radius_km"] else 0
    if len(region.edges) == 0:
        return 1
    if lon < region.west:
        lon += 360
    # A box holds its northern and eastern borders, so a polygon that runs along them does too.
    lat = min(lat, region.north - _INWARD_DEG)
    lon = min(lon, region.east - _INWARD_DEG)
    row = _step(lat, region.south, region.north, _GRID)
    column = _step(lon, region.west, region.east, _GRID)
    known: int = region.cells[row, column]
    if known >= 0:
        return known
    layers = _layers_by_edges(region, lat, lon)
    if known == _NOT_YET_KNOWN:
        region.cells[row, column] = layers
    return layers


@inlined
def _place_by_height(
    aircraft: Aircraft, time: int, layers: int, rules: Rules, region: Region
) -> int:
    """The `Place` of an aircraft that is over, under or in these layers."""
    knows_state = within(time - aircraft["on_surface_time"], FIX_LIFE - 1)
    on_surface = knows_state and aircraft["on_surface"]
    if rules["only_airborne"] or rules["only_surface"]:
        if not knows_state:
            return Place.UNLOCATED.value
        if on_surface != rules["only_surface"]:
            return Place.OUTSIDE.value
    feet = _ON_SURFACE_FT if on_surface else altitude_at(aircraft, time)
    for layer in range(len(region.limits)):
        if (layers >> layer) & 1:
            low = region.limits[layer, 0]
            high = region.limits[layer, 1]
            if low == _NO_LOWER_FT and high == _NO_UPPER_FT:
                return Place.INSIDE.value
            if feet != NO_ALTITUDE and low <= feet < high:
                return Place.INSIDE.value
    return Place.UNLOCATED.value if feet == NO_ALTITUDE else Place.OUTSIDE.value


@inlined
def place_of(aircraft: Aircraft, time: int, rules: Rules, region: Region) -> int:
    """The aircraft's `Place`. Under the legacy method, a fix never expires."""
    layers = 1
    if rules["has_area"]:
        if not rules["legacy"] and not has_fix(aircraft, time):
            return Place.UNLOCATED.value
        layers = aircraft["layers"]
        if layers == 0:
            return Place.OUTSIDE.value
    if rules["asks_height"]:
        return _place_by_height(aircraft, time, layers, rules, region)
    return Place.INSIDE.value
