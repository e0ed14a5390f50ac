"""The altitude bands by which spans are kept apart."""

from adsbtui.basics.jit import inlined, within
from adsbtui.modes.altitude import NO_ALTITUDE
from adsbtui.tracking.records import VALUE_LIFE, Aircraft

BAND_FT = 5000
HIGHEST_BAND = 8
"""Band n is from n times `BAND_FT`. Band 0 has no lower limit, and this one no upper."""
SURFACE_BAND = HIGHEST_BAND + 1
NO_BAND = HIGHEST_BAND + 2
"""For a report with no recent altitude, and for messages other than position reports."""
BANDS = NO_BAND + 1


@inlined
def altitude_at(aircraft: Aircraft, time: int) -> int:
    """Its latest pressure altitude of the last minute, in feet; else `NO_ALTITUDE`."""
    is_fresh = within(time - aircraft["altitude_time"], VALUE_LIFE)
    return aircraft["altitude_ft"] if is_fresh else NO_ALTITUDE


@inlined
def band_of(feet: int, on_surface: bool) -> int:
    if on_surface:
        return SURFACE_BAND
    if feet == NO_ALTITUDE:
        return NO_BAND
    return min(max(feet, 0) // BAND_FT, HIGHEST_BAND)
