"""The part of a result that says how far each receiver hears. Ranges are None without a fix."""

from typing import TypedDict


class Reach(TypedDict):
    """What a receiver heard in some bearings and some time."""

    fixes: int
    """Healthy, plausible fixes in the sample."""
    alone: int
    """Those that no other receiver heard."""
    passes: int
    """An aircraft counts once for each hour and sector in which it was heard."""
    farthest_nm: float | None
    typical_nm: float | None
    """The median of the farthest fixes of each hour and sector. It does not grow with time."""


class SectorReach(Reach):
    """One sector of true bearings."""

    from_deg: int
    to_deg: int
    by_altitude_nm: list[float | None]
    """The farthest fix in each of `Reception.altitudes`."""


class DayReach(Reach):
    """One day in UTC."""

    day: str


class ReceiverReach(Reach):
    """One receiver with a position."""

    name: str
    lat: float
    lon: float
    sectors: list[SectorReach]
    days: list[DayReach]
    """Those on which it delivered any message. Input without dates has none."""


class Layer(TypedDict):
    """Pressure altitudes from `low_ft` to below `high_ft`. None is no limit."""

    low_ft: int | None
    high_ft: int | None


class Reception(TypedDict):
    """How far each receiver hears."""

    one_in: int
    """One position report in this many is in the sample."""
    fixes: int
    """The sample's healthy, plausible fixes, each counted once however many heard it."""
    altitudes: list[Layer]
    receivers: list[ReceiverReach]
    without_position: list[str]
    notes: list[str]
