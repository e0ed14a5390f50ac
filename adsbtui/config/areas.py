"""An area as the config gives it."""

from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import BORDERS, Area, Circle
from adsbtui.basics.geojson import read_geojson
from adsbtui.basics.limits import parse_limits
from adsbtui.basics.shapes import Drawn, circle_area, polygon_area


class AreaFileError(InputError):
    """The entry is sound, but the file that it names is missing or wrong."""


class Corner(Struct, frozen=True):
    """A vertex, written as `[LAT, LON]` or with its keys."""

    lat: float
    lon: float


class PolygonEntry(Struct, frozen=True, kw_only=True):
    points: tuple[Corner, ...]
    holes: tuple[tuple[Corner, ...], ...] = ()
    lower: str = ""
    upper: str = ""

    def drawn(self) -> Drawn:
        rings = [
            [(corner.lon, corner.lat) for corner in ring] for ring in (self.points, *self.holes)
        ]
        return Drawn(rings, parse_limits(self.lower, self.upper))


class AreaEntry(Struct, frozen=True, kw_only=True):
    """One shape: a box, a polygon, several polygons, a circle or a file. Any may have limits."""

    west: float | None = None
    south: float | None = None
    east: float | None = None
    north: float | None = None
    points: tuple[Corner, ...] = ()
    holes: tuple[tuple[Corner, ...], ...] = ()
    polygons: tuple[PolygonEntry, ...] = ()
    circle: Circle | None = None
    file: Path | None = None
    lower: str = ""
    upper: str = ""

    def area(self) -> Area:
        limits = parse_limits(self.lower, self.upper)
        return replace(self._shape(), limits=limits)

    def _shape(self) -> Area:
        absent = [name for name in BORDERS if getattr(self, name) is None]
        has_border = len(absent) < len(BORDERS)
        shapes = (has_border, self.points, self.polygons, self.circle, self.file)
        if len([shape for shape in shapes if shape]) != 1:
            raise InputError(
                "needs west and south and east and north, "
                "or else one of points, polygons, circle and file"
            )
        if self.points:
            return polygon_area([PolygonEntry(points=self.points, holes=self.holes).drawn()])
        if self.holes:
            raise InputError("holes belong beside the points of a polygon")
        if self.polygons:
            return polygon_area([polygon.drawn() for polygon in self.polygons])
        if self.circle:
            return circle_area(self.circle)
        if self.file:
            try:
                return read_geojson(self.file)
            except InputError as error:
                raise AreaFileError(str(error)) from None
        if absent:
            raise InputError(f"needs {' and '.join(absent)}")
        return Area(*(getattr(self, name) for name in BORDERS))
