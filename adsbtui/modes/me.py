"""Where things are in the 56-bit ME field of an extended squitter.

A field is its first and last bit, counted from 1 as the standard does. The functions are plain enough to
run in Python, on NumPy arrays, and compiled.
"""

from typing import Any

Field = tuple[int, int]

TYPE_CODE = (1, 5)
SUBTYPE = (6, 8)

# Identification: type codes 1-4.
CALLSIGN = (9, 56)

# Position reports: type codes 0, 5-18 and 20-22.
FIRST_AIRBORNE = 9
NIC_B = (8, 8)
ALTITUDE = (9, 20)
CPR_ODD = (22, 22)
CPR_LAT = (23, 39)
CPR_LON = (40, 56)
CPR = (23, 56)
LEGACY_POSITION = (9, 56)
"""What AnalyzeADSB kept of a position report, beside the type code."""

VELOCITY = 19
VELOCITY_NAC_V = (11, 13)
NIC_D = (47, 48)
NIC_D_FORMAT = (50, 56)
"""Supplement D exists where this is 0."""

EMERGENCY = 28

TARGET_STATE = 29
TARGET_SUBTYPE = (6, 7)
TARGET_NAC_P = (40, 43)
TARGET_NIC_BARO = (44, 44)
TARGET_SIL = (45, 46)

STATUS = 31
AIRBORNE_STATUS, SURFACE_STATUS = 0, 1
CAPABILITY_FORMAT = (9, 10)
"""Supplement C exists where this is 0."""
SURFACE_NAC_V = (17, 19)
NIC_C = (20, 20)
MODE_FORMAT = (25, 26)
"""SDA exists where this is 0."""
SDA = (31, 32)
VERSION = (41, 43)
NIC_A = (44, 44)
NAC_P = (45, 48)
GVA = (49, 50)
SIL = (51, 52)
NIC_BARO = (53, 53)
SIL_SUPPLEMENT = (55, 55)
LAST_VERSION = 3


def bits(me: Any, field: Field) -> Any:
    first, last = field
    return (me >> (56 - last)) & ((1 << (last - first + 1)) - 1)


def placed(value: Any, field: Field) -> Any:
    """An ME field that holds only this value."""
    return value << (56 - field[1])


def mask(field: Field) -> int:
    """An ME field with only these bits set."""
    first, last = field
    return ((1 << (last - first + 1)) - 1) << (56 - last)


def has_coordinates(me: Any) -> Any:
    """Type codes 5-18 and 20-22, unless the position is all zeros."""
    type_code = bits(me, TYPE_CODE)
    return (type_code >= 5) & (type_code <= 22) & (type_code != VELOCITY) & (bits(me, CPR) != 0)


def is_surface(type_code: int) -> bool:
    return 5 <= type_code <= 8


def is_position(type_code: int) -> bool:
    return type_code == 0 or (5 <= type_code <= 22 and type_code != VELOCITY)


def is_status(me: int) -> bool:
    """Whether this is a status message of a subtype and version that are defined."""
    defined = bits(me, SUBTYPE) <= SURFACE_STATUS and bits(me, VERSION) <= LAST_VERSION
    return bool(bits(me, TYPE_CODE) == STATUS and defined)
