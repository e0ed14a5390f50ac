"""Rings of vertices: bringing one onto a flat map, and finding where rings cross.

A vertex is (longitude, latitude). An edge is straight on a map of those two, as in GeoJSON.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from adsbtui.basics.errors import InputError

Vertex = tuple[float, float]
Ring = list[Vertex]
"""Its first vertex is not repeated at its end."""

PROJECTED_ADVICE = "save it in WGS 84 (EPSG:4326)"


class _Edge(NamedTuple):
    south: float
    north: float
    west: float
    east: float
    start: Vertex
    end: Vertex
    ring: int
    number: int


def _check_degrees(vertices: Sequence[Vertex]) -> None:
    for lon, lat in vertices:
        # Web maps go on counting past 180 when a shape is drawn across the antimeridian.
        if not (abs(lon) <= 360 and abs(lat) <= 360):
            raise InputError(
                f"{lon:.10g}, {lat:.10g} is not in degrees, so the area seems to be projected: "
                f"{PROJECTED_ADVICE}"
            )
    for _, lat in vertices:
        if abs(lat) > 90:
            raise InputError(
                f"a latitude of {lat:g} is beyond the pole: "
                "latitude and longitude seem to be swapped"
            )


def _unwrapped(vertices: Sequence[Vertex]) -> Ring:
    """Each edge takes the short way round, so longitudes may go on past 180."""
    ring = [vertices[0]]
    for lon, lat in [*vertices[1:], vertices[0]]:
        turns = round((ring[-1][0] - lon) / 360)
        ring.append((lon + 360 * turns, lat))
    is_closed = ring.pop() == ring[0]
    if is_closed and len({lon for lon, _ in ring}) > 1:
        return ring
    # A cap or a belt that is drawn from one side of the map to the other is flat already.
    if is_closed or any(abs(a[0] - b[0]) == 360 for a, b in pairwise([*vertices, vertices[0]])):
        return list(vertices)
    raise InputError("a ring goes round a pole: draw it along longitude 180 to the pole and back")


def flat_ring(vertices: Sequence[Vertex]) -> Ring:
    """The ring without repeated vertices, and without a jump at the antimeridian."""
    _check_degrees(vertices)
    if len(set(vertices)) < 3:
        raise InputError("a ring needs at least three different points")
    flat = _unwrapped(vertices)
    ring = [vertex for vertex, following in pairwise([*flat, flat[0]]) if vertex != following]
    if len(ring) < 3 or all(_side(ring[0], ring[1], vertex) == 0 for vertex in ring):
        raise InputError("the points of a ring are all on one line, so it holds nothing")
    return ring


def _side(start: Vertex, end: Vertex, point: Vertex) -> float:
    """Positive if the point is left of the line, negative if right, and zero if on it."""
    return (end[0] - start[0]) * (point[1] - start[1]) - (end[1] - start[1]) * (point[0] - start[0])


def _edges(rings: Sequence[Ring]) -> Iterator[_Edge]:
    for ring_number, ring in enumerate(rings):
        for number, (start, end) in enumerate(pairwise([*ring, ring[0]])):
            south, north = sorted((start[1], end[1]))
            west, east = sorted((start[0], end[0]))
            yield _Edge(south, north, west, east, start, end, ring_number, number)


def _check_pair(one: _Edge, other: _Edge, rings: Sequence[Ring]) -> None:
    """The edges' bounding boxes overlap. A hole may touch another ring, but a ring not itself."""
    is_same_ring = one.ring == other.ring
    if is_same_ring and abs(one.number - other.number) in (1, len(rings[one.ring]) - 1):
        return
    before = _side(other.start, other.end, one.start)
    after = _side(other.start, other.end, one.end)
    if before * after > 0:
        return
    across = _side(one.start, one.end, other.start) * _side(one.start, one.end, other.end)
    if across > 0:
        return
    share = 0.0 if before == after else before / (before - after)
    lon = one.start[0] + share * (one.end[0] - one.start[0])
    lat = one.start[1] + share * (one.end[1] - one.start[1])
    place = f"near latitude {lat:.5f}, longitude {(lon + 180) % 360 - 180:.5f}"
    crosses = before * after < 0 and across < 0
    if is_same_ring:
        verb = "crosses" if crosses else "touches or crosses"
        raise InputError(f"a ring {verb} itself {place}")
    if crosses:
        raise InputError(f"a hole crosses the border or another hole {place}")


def check_crossings(rings: Sequence[Ring]) -> None:
    """Sweeps a polygon's edges from south to north, and compares only those that are near."""
    reached: list[_Edge] = []
    for edge in sorted(_edges(rings)):
        south = edge.south
        west = edge.west
        east = edge.east
        reached = [other for other in reached if other.north >= south]
        for other in reached:
            if other.west <= east and other.east >= west:
                _check_pair(edge, other, rings)
        reached.append(edge)
