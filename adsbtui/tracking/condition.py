"""A condition: all that a message is counted and judged by, packed in one integer.

Two messages with the same condition add to the same histograms and get the same verdict under any
profile. So the tracker only packs conditions and compares them, which is quick. What a condition
means is worked out later, in Python, once for each distinct value:

1. `resolved` fills in the version. An aircraft's first messages come before the status message that
   announces it, so the tracker packs them with the version `UNANNOUNCED`.
2. `unpack` turns the bits into a `Condition`, and looks up the NIC or NUCp.

The layout follows. As in an ME field, a field is its first and last bit of 56, counted from 1, so
that `me.bits` reads it and `me.placed` writes it.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from adsbtui.basics.records import Ints
from adsbtui.modes.me import Field, bits, is_surface, placed
from adsbtui.quality import indicators
from adsbtui.quality.profiles import Claims
from adsbtui.quality.tables import Integrity, Method, Supplements, integrity, stated_integrity
from adsbtui.tracking.records import UNANNOUNCED, Kind, Place

# Of every message.
KIND = (1, 2)
PLACE = (3, 4)
UNTIMED = (5, 5)
VERSION = (6, 8)

# Of position reports.
TYPE_CODE = (9, 13)
NIC_A = (14, 14)
NIC_B = (15, 15)
NIC_C = (16, 16)
NIC_D = (17, 18)
B_IS_A = (19, 19)
"""The input or the method has no supplements B and C."""
HAS_ALTITUDE = (20, 20)
"""Set only for a report with no position, where nothing else shows that the aircraft is flying."""
HAS_POSITION = (21, 21)
IS_FIX = (22, 22)
"""The position was decoded and believed."""
AWAITS_C = (23, 23)
"""A surface report for which the tracker knew no supplement C. An earlier hour may have one."""
REJECTED = (24, 24)
"""The position was decoded, and not believed."""
HORIZON_CHECKED = (25, 25)
"""Its place was compared with the radio horizon of its receiver."""

# Of decoded reports, which are of the kind `POSITION`. They have no type code and no supplements,
# so the first three lie over those. The bits that `resolved` writes are left free.
LEVEL = TYPE_CODE
"""One more than the NIC or NUCp, or 0 if the report has no indicators."""
CONTAINMENT = (15, 18)
"""The class of Rc, as in `formats.reports.Quality`."""
ON_SURFACE = (19, 19)
DECODED = (56, 56)

# Of position reports, and of the velocity messages that fail `speed`.
FAILS = (26, 29)
"""The checks that the message fails, as the bits that `checks` names."""
IMPLAUSIBLE = (30, 30)
"""It fails, and too many of its aircraft's did so within a minute for that to be a glitch."""

_FIRST_INDICATOR_BIT = 31
_LAST_BIT = 55


def _indicator_fields() -> dict[str, Field]:
    fields = {}
    first = _FIRST_INDICATOR_BIT
    for indicator in indicators.TABLE:
        if indicator.bits is not None:
            last = first + indicator.bits
            if last > _LAST_BIT:
                raise ValueError(f"a condition has no room for {indicator.label}")
            fields[indicator.key] = (first, last)
            first = last + 1
    return fields


INDICATOR_FIELDS = _indicator_fields()
"""The remaining bits: a field for each indicator that messages carry, in the table's order.

A field holds one more than the value, or 0 if there is none, and so is one bit wider than the
indicator. For a position report these are its aircraft's values of the last minute. A decoded
report has its own, even those that its version lacks.
"""

_NOT_SENT_FROM_SURFACE = ("gva", "nic_baro")


class Condition(NamedTuple):
    """What a packed condition means."""

    kind: Kind
    place: Place
    version: int
    type_code: int
    """0 unless it is a position report's, and that is a frame."""
    claims: Claims
    """What a position report is judged on."""
    values: dict[str, int]
    """What the message adds to the histograms."""
    airborne: bool
    """Whether it is a position report that shows its aircraft to be flying."""
    on_surface: bool = False
    """Whether it is a position report from the surface."""
    decoded: bool = False
    """Whether it is a decoded report. Then `values` has all its indicators, and no type code."""


def resolved(conditions: Ints, version: Ints, nic_a: Ints, nic_c: Ints) -> Ints:
    """Fills in the version and the supplements that the tracker did not know yet.

    The last three arguments hold, for each condition, the values to assume.
    """
    announced = (
        conditions - placed(UNANNOUNCED, VERSION) + placed(version.astype(np.int64), VERSION)
    )
    announced |= placed(nic_a.astype(np.int64), NIC_A)
    conditions = np.where(bits(conditions, VERSION) == UNANNOUNCED, announced, conditions)
    with_c = conditions - placed(1, AWAITS_C) + placed(nic_c.astype(np.int64), NIC_C)
    return np.where(bits(conditions, AWAITS_C), with_c, conditions)


def _indicator_values(condition: int) -> dict[str, int]:
    values = {}
    for key, field in INDICATOR_FIELDS.items():
        stored = bits(condition, field)
        if stored != 0:
            values[key] = stored - 1
    return values


def _supplements(condition: int) -> Supplements:
    a = bits(condition, NIC_A)
    d = bits(condition, NIC_D)
    if bits(condition, B_IS_A):
        return Supplements(a=a, b=a, c=0, d=d)
    return Supplements(a=a, b=bits(condition, NIC_B), c=bits(condition, NIC_C), d=d)


def _is_airborne(condition: int) -> bool:
    type_code = bits(condition, TYPE_CODE)
    if type_code == 0:
        return bool(bits(condition, HAS_ALTITUDE))
    return not is_surface(type_code)


def _claims(version: int, claim: Integrity | None, values: dict[str, int]) -> Claims:
    judged = {key: value for key, value in values.items() if key in indicators.CRITERIA}
    return Claims(version, claim, **judged)


def _unpack_decoded(condition: int) -> Condition:
    """Stations fill in the indicators that the aircraft cannot have sent, so those are dropped."""
    version = bits(condition, VERSION)
    on_surface = bool(bits(condition, ON_SURFACE))
    values = {
        key: value
        for key, value in _indicator_values(condition).items()
        if indicators.exists(key, version) and not (on_surface and key in _NOT_SENT_FROM_SURFACE)
    }
    claim = None
    if bits(condition, LEVEL) != 0:
        level = bits(condition, LEVEL) - 1
        claim = stated_integrity(version, level, bits(condition, CONTAINMENT), on_surface)
    claims = _claims(version, claim, values)
    if claim is not None:
        values[indicators.level_key(version)] = claim.level
    shows_height = bool(bits(condition, HAS_POSITION) or bits(condition, HAS_ALTITUDE))
    return Condition(
        kind=Kind.POSITION,
        place=Place(bits(condition, PLACE)),
        version=version,
        type_code=0,
        claims=claims,
        values=values,
        airborne=shows_height and not on_surface,
        on_surface=on_surface,
        decoded=True,
    )


@lru_cache(maxsize=1 << 14)
def unpack(condition: int, method: Method) -> Condition:
    """The meaning of a resolved condition."""
    if bits(condition, DECODED):
        return _unpack_decoded(condition)
    kind = Kind(bits(condition, KIND))
    version = bits(condition, VERSION)
    type_code = bits(condition, TYPE_CODE)
    values = _indicator_values(condition)
    claims = Claims(version, integrity=None)
    if kind == Kind.POSITION:
        claim = integrity(version, type_code, _supplements(condition), method)
        claims = _claims(version, claim, values)
        # The other values are counted by the messages that brought them.
        values = {"type_code": type_code, indicators.level_key(version): claim.level}
    return Condition(
        kind=kind,
        place=Place(bits(condition, PLACE)),
        version=version,
        type_code=type_code,
        claims=claims,
        values=values,
        airborne=kind == Kind.POSITION and _is_airborne(condition),
        on_surface=is_surface(type_code),
    )
