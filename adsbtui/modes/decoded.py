"""What the operator reads of a frame. pyModeS decodes it; a cache keeps that off the hot path."""

from functools import lru_cache
from typing import Any

import pyModeS

from adsbtui.basics.text import printable
from adsbtui.modes import me
from adsbtui.modes.frame import squitter


def decode_frame(data: bytes) -> dict[str, Any]:
    try:
        return dict(pyModeS.decode(data.hex()))
    except pyModeS.DecodeError:
        return {}


@lru_cache(maxsize=1 << 14)
def _value(field: int, *names: str) -> Any:
    """The first of these values that pyModeS finds in an ME field, or None."""
    decoded = decode_frame(squitter(0, field))
    return next((decoded[name] for name in names if decoded.get(name) is not None), None)


def _only(field: int, *parts: me.Field) -> int:
    """A field without the bits that do not matter, so that the cache knows it again."""
    return sum(me.placed(me.bits(field, part), part) for part in parts)


def callsign(identification: int) -> str | None:
    text = _value(identification, "callsign") if identification else None
    if not text:
        return None
    return printable(text).strip(" _#") or None


def altitude(position: int) -> int | None:
    """Feet. Type code 0 holds a barometric altitude as type codes 9-18 do."""
    type_code = me.bits(position, me.TYPE_CODE)
    if me.is_surface(type_code) or not me.bits(position, me.ALTITUDE):
        return None
    like = me.FIRST_GNSS_HEIGHT if type_code >= me.FIRST_GNSS_HEIGHT else me.FIRST_AIRBORNE
    feet = _value(me.placed(like, me.TYPE_CODE) | _only(position, me.ALTITUDE), "altitude")
    return None if feet is None else int(feet)


def speed(position: int, velocity: int) -> int | None:
    """Knots."""
    if me.is_surface(me.bits(position, me.TYPE_CODE)):
        knots = _value(_only(position, me.TYPE_CODE, me.MOVEMENT), "groundspeed")
    elif velocity:
        field = _only(velocity, me.TYPE_CODE, me.SUBTYPE, me.SPEED)
        knots = _value(field, "groundspeed", "airspeed")
    else:
        return None
    return None if knots is None else round(knots)


def squawk(emergency: int) -> str | None:
    if not emergency:
        return None
    code = _value(_only(emergency, me.TYPE_CODE, me.SUBTYPE, me.SQUAWK), "squawk")
    return None if code is None else str(code)
