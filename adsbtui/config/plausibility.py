"""The thresholds of the plausibility checks."""

from typing import Annotated

from msgspec import Meta, Struct

from adsbtui.config.recording import AntennaHeight

_Knots = Annotated[float, Meta(ge=0, le=10_000)]
_Feet = Annotated[int, Meta(ge=0, le=130_000)]


class PlausibilitySettings(Struct, frozen=True, kw_only=True):
    """When a report cannot be true."""

    antenna_m: AntennaHeight = 100
    """The antenna's height above sea level, for a receiver that gives none."""
    altitude_margin_ft: _Feet = 1000
    """For the horizon, an aircraft may be this much higher than its pressure altitude."""
    horizon_factor: Annotated[float, Meta(ge=1, le=100)] = 1.15
    """Signals may carry this many times as far as the radio horizon."""
    slow_kt: _Knots = 120
    """A ground speed under this fails..."""
    slow_above_ft: _Feet = 20_000
    """...above this altitude..."""
    small_slow_above_ft: _Feet = 30_000
    """...or above this one for a light or small aircraft, which a jet stream can hold back."""
    fast_kt: _Knots = 800
    """A ground speed over this fails, in a subsonic report."""
    velocity_m: Annotated[float, Meta(gt=0, le=1e6)] = 500
    """A place may be this far from where the reported velocities lead..."""
    timing_s: Annotated[float, Meta(ge=0, le=60)] = 1
    """...after allowing for times that are wrong by this much."""
    jump_km: Annotated[float, Meta(ge=2, le=20_000)] = 5
    """A new track may begin this far from the old one..."""
    jump_kt: _Knots = 1200
    """...plus what this speed covers in the time between them."""
