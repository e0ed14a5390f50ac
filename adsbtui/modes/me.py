"""Where things are in the 56-bit ME field of an extended squitter.

A field is its first and last bit, counted from 1 as the standard does. The functions run in Python
and compiled. Those that take `Any` also run on NumPy arrays, whose type cannot be named here: the
recorder imports this module, and must not load NumPy.
"""

from typing import Any

Field = tuple[int, int]

ME_BITS = 56

TYPE_CODE = (1, 5)
SUBTYPE = (6, 8)

# Identification: type codes 1-4.
CALLSIGN = (9, 56)

# Position reports: type codes 0, 5-18 and 20-22.
NO_POSITION = 0
FIRST_SURFACE = 5
FIRST_AIRBORNE = 9
FIRST_GNSS_HEIGHT = 20
LAST_POSITION = 22
MOVEMENT = (6, 12)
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
SUBSONIC_GROUND_VELOCITY = 1
SUPERSONIC_GROUND_VELOCITY = 2
SPEED = (14, 35)
WESTWARD = (14, 14)
EAST_SPEED = (15, 24)
SOUTHWARD = (25, 25)
NORTH_SPEED = (26, 35)
NIC_D = (47, 48)
NIC_D_FORMAT = (50, 56)
"""Supplement D exists where this is 0."""

EMERGENCY = 28
SQUAWK = (12, 24)

TARGET_STATE = 29
TARGET_SUBTYPE = (6, 7)
TARGET_NAC_P = (40, 43)
TARGET_NIC_BARO = (44, 44)
TARGET_SIL = (45, 46)

STATUS = 31
AIRBORNE_STATUS = 0
SURFACE_STATUS = 1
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
    """The value of one field."""
    first, last = field
    return (me >> (ME_BITS - last)) & ((1 << (last - first + 1)) - 1)


def placed(value: Any, field: Field) -> Any:
    """An ME field that holds only this value."""
    return value << (ME_BITS - field[1])


def mask(field: Field) -> int:
    """An ME field with only these bits set."""
    first, last = field
    return ((1 << (last - first + 1)) - 1) << (ME_BITS - last)


def has_coordinates(me: Any) -> Any:
    """Type codes 5-18 and 20-22, unless the position is all zeros."""
    type_code = bits(me, TYPE_CODE)
    in_range = (type_code >= FIRST_SURFACE) & (type_code <= LAST_POSITION)
    return in_range & (type_code != VELOCITY) & (bits(me, CPR) != 0)


def is_surface(type_code: int) -> bool:
    return FIRST_SURFACE <= type_code < FIRST_AIRBORNE


def is_position(type_code: int) -> bool:
    in_range = FIRST_SURFACE <= type_code <= LAST_POSITION
    return type_code == NO_POSITION or (in_range and type_code != VELOCITY)


def is_status(me: int) -> bool:
    """Whether this is a status message of a subtype and version that are defined."""
    defined = bits(me, SUBTYPE) <= SURFACE_STATUS and bits(me, VERSION) <= LAST_VERSION
    return bool(bits(me, TYPE_CODE) == STATUS and defined)
