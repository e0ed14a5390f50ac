"""`horizon`: a place is too far from the receiver to have been heard at its altitude.

A report is judged on its own altitude alone, so that a bad altitude fails only one message.
"""

import math
from typing import Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.basics.geo import Point, great_circle_km
from adsbtui.basics.jit import inlined, unsigned
from adsbtui.basics.records import Bool, Float64, Records, RecordType
from adsbtui.formats.messages import RECEIVER_SLOTS, Receivers
from adsbtui.tracking.counting import Counting
from adsbtui.tracking.locate import flat_km_squared
from adsbtui.tracking.records import Rules

HIGHEST_AIRFIELD_FT = 15_000
"""A report from the surface has no altitude, and may be from any airfield."""

_KM_PER_ROOT_METRE = 4.12
"""The standard atmosphere bends radio waves as if the Earth were a third larger."""
_METRES_PER_FOOT = 0.3048
_STEP_FT = 64
_STEPS = 2048
_HORIZON_KM = _KM_PER_ROOT_METRE * np.sqrt(np.arange(1, _STEPS + 1) * _STEP_FT * _METRES_PER_FOOT)
"""For the top of each step of altitude."""


class Site(TypedDict):
    """Where a receiver is."""

    is_known: Bool
    lat: Float64
    lon: Float64
    horizon_km: Float64
    """Its antenna's own radio horizon."""


SiteField: TypeAlias = Literal["is_known", "lat", "lon", "horizon_km"]
Sites: TypeAlias = Records[Site, SiteField]
SITE = RecordType[Site, SiteField](Site, align=True)


def _site(position: Point | None, antenna_m: float) -> Site:
    site = SITE.one()
    if position is not None:
        site["is_known"] = True
        site["lat"] = position.lat
        site["lon"] = position.lon
        site["horizon_km"] = _KM_PER_ROOT_METRE * math.sqrt(max(antenna_m, 0))
    return site


def sites_at_reference(rules: Rules) -> Sites:
    """A site for every receiver's number, all at the reference."""
    reference = Point(float(rules["lat"]), float(rules["lon"])) if rules["has_reference"] else None
    return SITE.from_bytes(
        bytearray(np.asarray(_site(reference, rules["antenna_m"])).tobytes() * RECEIVER_SLOTS)
    )


def sites_for(counting: Counting, rules: Rules, receivers: Receivers) -> Sites:
    """The same, but with the receivers' own positions and heights where the config has them."""
    sites = sites_at_reference(rules)
    for antenna in counting.antennas:
        number = receivers.number(antenna.receiver)
        # Past the limit on names, a receiver shares its number with all anonymous ones.
        if number in receivers.names:
            sites[number] = _site(antenna.position, antenna.height_m)
    return sites


@inlined
def is_beyond(site: Site, lat: float, lon: float, feet: int, rules: Rules) -> bool:
    step = min((max(feet, 0) + rules["altitude_margin_ft"]) // _STEP_FT, _STEPS - 1)
    reach: float = (_HORIZON_KM[unsigned(step)] + site["horizon_km"]) * rules["horizon_factor"]
    if flat_km_squared(lat, lon, site["lat"], site["lon"]) <= reach * reach:
        return False
    return great_circle_km(lat, lon, site["lat"], site["lon"]) > reach
