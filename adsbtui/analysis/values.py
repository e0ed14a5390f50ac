"""Times and places in the form that a result gives them."""

from adsbtui.basics.geo import Area, Point
from adsbtui.basics.limits import Limits
from adsbtui.basics.times import SECOND, iso
from adsbtui.results.query import CircleDict
from adsbtui.results.schema import AltitudeDict, AreaDict, PointDict


def seconds(microseconds: float) -> float:
    """A length of time, to the millisecond."""
    return round(microseconds / SECOND, 3)


def has_date(moment: int) -> bool:
    """Input that has times but no dates is given moments below zero."""
    return moment >= 0


def iso_if_dated(moment: int) -> str | None:
    return iso(moment) if has_date(moment) else None


def point_dict(point: Point | None) -> PointDict | None:
    if point is None:
        return None
    return {"lat": round(point.lat, 5), "lon": round(point.lon, 5)}


def altitude_dict(limits: Limits) -> AltitudeDict | None:
    return {"low_ft": limits.low_ft, "high_ft": limits.high_ft} if limits else None


def area_limits(area: Area | None) -> list[AltitudeDict] | None:
    """The bands of altitude in which the area's parts count, each stated once."""
    if area is None or not area.has_limits:
        return None
    parts = [polygon.limits.within(area.limits) for polygon in area.polygons] or [area.limits]
    return [
        {"low_ft": limits.low_ft, "high_ft": limits.high_ft}
        for limits in dict.fromkeys(parts)
        if not limits.is_empty
    ]


def circle_dict(area: Area | None) -> CircleDict | None:
    if area is None or area.circle is None:
        return None
    return {"lat": area.circle.lat, "lon": area.circle.lon, "radius_nm": area.circle.radius_nm}


def area_dict(area: Area | None) -> AreaDict | None:
    if area is None:
        return None
    return {"west": area.west, "south": area.south, "east": area.east, "north": area.north}
