"""Lower and upper limits of altitude, and how people type them."""

import re
from typing import Literal, Self

from msgspec import Struct

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted

FlightState = Literal["airborne", "surface"]

_FEET_PER_LEVEL = 100
_NO_LOWER_LIMIT = ("", "GND", "SFC")
_NO_UPPER_LIMIT = ("", "UNL", "UNLIMITED")
_FLIGHT_LEVEL = re.compile(r"FL ?([0-9]{1,3})")
_FEET = re.compile(r"(-?[0-9]{1,6})(?:\.0+)? ?(?:FT)? ?(?:A?MSL)?")


class Limits(Struct, frozen=True):
    """`low_ft <= pressure altitude < high_ft`. None is no limit; the surface is below any limit."""

    low_ft: int | None = None
    high_ft: int | None = None

    def __bool__(self) -> bool:
        return self.low_ft is not None or self.high_ft is not None

    def within(self, other: Self) -> "Limits":
        """What both allow, which may be nothing."""
        lows = [feet for feet in (self.low_ft, other.low_ft) if feet is not None]
        highs = [feet for feet in (self.high_ft, other.high_ft) if feet is not None]
        return Limits(max(lows, default=None), min(highs, default=None))

    @property
    def is_empty(self) -> bool:
        if self.low_ft is None or self.high_ft is None:
            return False
        return self.low_ft >= self.high_ft


NO_LIMITS = Limits()


def _feet(text: str, no_limit: tuple[str, ...]) -> int | None:
    cleaned = " ".join(text.upper().split())
    if cleaned in no_limit:
        return None
    if level := _FLIGHT_LEVEL.fullmatch(cleaned):
        return int(level[1]) * _FEET_PER_LEVEL
    if feet := _FEET.fullmatch(cleaned):
        return int(feet[1])
    if cleaned.endswith("AGL"):
        raise InputError(f"{quoted(text)} is a height above ground: give a pressure altitude")
    raise InputError(f"{quoted(text)} is not an altitude: write whole feet, as 9500, or FL95")


def parse_limits(lower: str, upper: str) -> Limits:
    """Each is in feet, a flight level, or empty."""
    limits = Limits(_feet(lower, _NO_LOWER_LIMIT), _feet(upper, _NO_UPPER_LIMIT))
    if limits.is_empty:
        raise InputError(
            f"the lower limit ({limits.low_ft} ft) must be below the upper ({limits.high_ft} ft)"
        )
    return limits


def parse_band(text: str) -> Limits:
    """`LOW,HIGH`, of which either may be empty."""
    parts = re.split("[,;]", text)
    if len(parts) != 2:
        raise InputError(f"{quoted(text)} is not LOW,HIGH: write 5000,FL195 or FL100, or ,3000")
    return parse_limits(*parts)
