"""The pressure altitude of an airborne position report, for kernels.

Its 12 bits are, from the first:

    C1 A1 C2 A2 C4 A4 B1 Q B2 D2 B4 D4

With Q set, the other 11 count steps of 25 ft from -1,000 ft. Without it they are a Gillham code, as
in Mode C: D2 D4 A1 A2 A4 B1 B2 B4 are a Gray code for steps of 500 ft, and C1 C2 C4 one for steps
of 100 ft, which runs backwards in every other step of 500.
"""

import numpy as np

import adsbtui.modes.compilable  # noqa: F401
from adsbtui.basics.jit import inlined, unsigned
from adsbtui.basics.records import Ints
from adsbtui.modes import me

NO_ALTITUDE = 1 << 20
"""In place of feet. It is higher than any altitude, so that it is never the lowest."""

_BITS = ("C1", "A1", "C2", "A2", "C4", "A4", "B1", "Q", "B2", "D2", "B4", "D4")
_LAST_PRESSURE_TYPE_CODE = 18


def _feet_by_code() -> Ints:
    codes = np.arange(1 << len(_BITS))

    def bit(name: str) -> Ints:
        return (codes >> (len(_BITS) - 1 - _BITS.index(name))) & 1

    def number(names: list[str], is_gray: bool) -> Ints:
        value = np.zeros_like(codes)
        for name in names:
            value = 2 * value + (bit(name) ^ (value & 1) if is_gray else bit(name))
        return value

    in_steps_of_25 = 25 * number([name for name in _BITS if name != "Q"], is_gray=False) - 1000
    five_hundreds = number(["D2", "D4", "A1", "A2", "A4", "B1", "B2", "B4"], is_gray=True)
    hundreds = number(["C1", "C2", "C4"], is_gray=True)
    is_valid = np.isin(hundreds, (1, 2, 3, 4, 7))
    hundreds = np.minimum(hundreds, 5)
    hundreds = np.where(five_hundreds % 2, 6 - hundreds, hundreds)
    gillham = np.where(is_valid, 500 * five_hundreds + 100 * hundreds - 1300, NO_ALTITUDE)
    return np.where(bit("Q"), in_steps_of_25, gillham).astype(np.int32)


_FEET_BY_CODE = _feet_by_code()


@inlined
def pressure_altitude(field: int) -> int:
    """The feet in a position report, or `NO_ALTITUDE`. Type code 0 can have them too."""
    type_code = me.bits(field, me.TYPE_CODE)
    if me.is_surface(type_code) or type_code > _LAST_PRESSURE_TYPE_CODE:
        return NO_ALTITUDE
    return int(_FEET_BY_CODE[unsigned(me.bits(field, me.ALTITUDE))])
