"""Reads an area from a GeoJSON file."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import Area
from adsbtui.basics.limits import NO_LIMITS, Limits, parse_limits
from adsbtui.basics.rings import PROJECTED_ADVICE, Vertex
from adsbtui.basics.shapes import Drawn, polygon_area
from adsbtui.basics.text import quoted

MAX_MB = 32
_LOWER_KEYS = ("lower", "lowerft", "lowerlimit", "floor", "lowerfl")
_UPPER_KEYS = ("upper", "upperft", "upperlimit", "ceiling", "upperfl")
_IN_DEGREES = re.compile(r"(CRS:?84|\b(4326|4979|4258|4269))$", re.IGNORECASE)
"""WGS 84, and the European and American systems that are within two metres of it."""


def read_geojson(path: Path) -> Area:
    """All the polygons of a file, as one area. Points and lines are passed over."""
    try:
        drawn = list(_polygons(_document(path)))
        if not drawn:
            raise InputError("it holds no Polygon or MultiPolygon")
        return polygon_area(drawn)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except RecursionError:
        raise InputError(f"{path}: not GeoJSON: it is nested too deeply") from None


def _document(path: Path) -> Any:
    most_bytes = MAX_MB * 1_000_000
    try:
        with path.open("rb") as file:
            content = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None
    if len(content) > most_bytes:
        raise InputError(f"it is over the limit of {MAX_MB} MB: simplify the border")
    try:
        # Only names could be in another encoding, and they are not used.
        return json.loads(content.decode("utf-8-sig", errors="replace"), parse_int=float)
    except ValueError as error:
        raise InputError(f"not GeoJSON: {error}") from None


def _list(value: Any, name: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"not GeoJSON: {name} must be a list")
    return value


def _polygons(member: Any) -> Iterator[Drawn]:
    if not isinstance(member, dict) or "type" not in member:
        raise InputError("not GeoJSON: an object with a type was expected")
    _check_crs(member.get("crs"))
    match member["type"]:
        case "FeatureCollection":
            for feature in _list(member.get("features"), "features"):
                yield from _polygons(feature)
        case "GeometryCollection":
            for geometry in _list(member.get("geometries"), "geometries"):
                yield from _polygons(geometry)
        case "Feature" if member.get("geometry") is not None:
            for polygon in _polygons(member["geometry"]):
                yield polygon._replace(limits=_limits(member.get("properties")))
        case "Polygon":
            yield from _drawn([member.get("coordinates")])
        case "MultiPolygon":
            yield from _drawn(_list(member.get("coordinates"), "coordinates"))


def _drawn(polygons: list[Any]) -> Iterator[Drawn]:
    for polygon in polygons:
        rings = [list(map(_vertex, _list(ring, "a ring"))) for ring in _list(polygon, "a polygon")]
        if rings:
            yield Drawn(rings)


def _vertex(position: Any) -> Vertex:
    match position:
        case [float(lon), float(lat), *_]:
            return lon, lat
    raise InputError("not GeoJSON: each position of a ring must be [longitude, latitude]")


def _check_crs(crs: Any) -> None:
    match crs:
        case {"properties": {"name": str(name)}} if not _IN_DEGREES.search(name):
            raise InputError(
                f"it is projected, or in another system than WGS 84 ({quoted(name)}): "
                f"{PROJECTED_ADVICE}"
            )


def _limits(properties: Any) -> Limits:
    if not isinstance(properties, dict):
        return NO_LIMITS
    texts = {
        re.sub("[ _-]", "", key.lower()): str(value).removesuffix(".0")
        for key, value in properties.items()
        if value is not None
    }
    return parse_limits(_limit_text(texts, _LOWER_KEYS), _limit_text(texts, _UPPER_KEYS))


def _limit_text(texts: dict[str, str], keys: tuple[str, ...]) -> str:
    for key in keys:
        if text := texts.get(key):
            return f"FL{text}" if key.endswith("fl") and text.isdigit() else text
    return ""
