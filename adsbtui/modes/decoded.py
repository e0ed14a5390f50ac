"""What the operator reads of a frame. pyModeS decodes it; a cache keeps that off the hot path."""

from functools import lru_cache
from typing import Any

import pyModeS

from adsbtui.basics.text import printable
from adsbtui.modes import me
from adsbtui.modes.frame import squitter

_SPEED = (14, 35)
_MOVEMENT = (6, 12)
_SQUAWK = (12, 24)


def decode_frame(data: bytes) -> dict[str, Any]:
    try:
        return dict(pyModeS.decode(data.hex()))
    except pyModeS.DecodeError:
        return {}


@lru_cache(maxsize=1 << 14)
def _value(field: int, *names: str) -> Any:
    decoded = decode_frame(squitter(0, field))
    return next((decoded[name] for name in names if decoded.get(name) is not None), None)


def _only(field: int, *parts: me.Field) -> int:
    """A field without the bits that do not matter, so that the cache knows it again."""
    return sum(me.placed(me.bits(field, part), part) for part in parts)


def callsign(identification: int) -> str | None:
    text = _value(identification, "callsign") if identification else None
    return printable(text).strip(" _#") or None if text else None


def altitude(position: int) -> int | None:
    """Feet. Type code 0 holds a barometric altitude as type code 11 does."""
    type_code = me.bits(position, me.TYPE_CODE)
    if me.is_surface(type_code) or not me.bits(position, me.ALTITUDE):
        return None
    feet = _value(
        me.placed(20 if type_code >= 20 else 11, me.TYPE_CODE) | _only(position, me.ALTITUDE),
        "altitude",
    )
    return None if feet is None else int(feet)


def speed(position: int, velocity: int) -> int | None:
    """Knots."""
    if me.is_surface(me.bits(position, me.TYPE_CODE)):
        knots = _value(_only(position, me.TYPE_CODE, _MOVEMENT), "groundspeed")
    else:
        knots = (
            _value(_only(velocity, me.TYPE_CODE, me.SUBTYPE, _SPEED), "groundspeed", "airspeed")
            if velocity
            else None
        )
    return None if knots is None else round(knots)


def squawk(emergency: int) -> str | None:
    code = (
        _value(_only(emergency, me.TYPE_CODE, me.SUBTYPE, _SQUAWK), "squawk") if emergency else None
    )
    return None if code is None else str(code)
