"""The shares of aircraft that were affected, as the result's `interference` gives them."""

from typing import TypedDict

CALM_SHARE = 0.1
"""An hour is calm if less than this share of its airborne aircraft were affected."""


class Affected(TypedDict):
    """Airborne aircraft. The two classes are parts of `aircraft`, and have none in common."""

    aircraft: int
    degraded: int
    """Those that were degraded here, and healthy at some time."""
    no_gnss: int
    """Those that were degraded here, and never had GNSS while they were heard."""


class AffectedInHour(Affected):
    """The aircraft of one hour."""

    start: str


class AffectedInBand(Affected):
    """The aircraft between two pressure altitudes. None is an open end."""

    from_ft: int | None
    to_ft: int | None
