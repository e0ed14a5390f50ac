"""The query, as a result records it."""

from typing import Literal, NotRequired, TypedDict

from adsbtui.quality.tables import Method


class PointDict(TypedDict):
    """A place, in degrees."""

    lat: float
    lon: float


class AreaDict(TypedDict):
    """A box, in degrees. It crosses the antimeridian if `west` is greater than `east`."""

    west: float
    south: float
    east: float
    north: float


class CircleDict(PointDict):
    """All places within a distance of a point."""

    radius_nm: float


class AltitudeDict(TypedDict):
    """`low_ft <= altitude < high_ft`, in feet of pressure altitude. None is no limit."""

    low_ft: int | None
    high_ft: int | None


# This form is needed wherever a key, such as "from" or "pass", is a keyword of Python.
QueryDict = TypedDict(
    "QueryDict",
    {
        "method": Method,
        "paths": list[str],
        "from": str | None,
        "to": str | None,
        "start": str | None,
        "timezone": NotRequired[str | None],
        "asterix_edition": NotRequired[str | None],
        "bbox": AreaDict | None,
        "area": str | None,
        "circle": NotRequired[CircleDict | None],
        "outline": NotRequired[list[list[list[float]]] | None],
        "area_limits": NotRequired[list[AltitudeDict] | None],
        "altitude": NotRequired[AltitudeDict | None],
        "only": NotRequired[Literal["airborne", "surface"] | None],
        "reference": PointDict | None,
        "non_transponder": bool,
        "receiver": str | None,
        "profile": str,
    },
)
