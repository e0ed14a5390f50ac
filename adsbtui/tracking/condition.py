"""A condition: all that a message is counted and judged by, packed in one integer.

The tracker only packs it. What it means is worked out later, once for each distinct value, when it is known
which version each aircraft would go on to announce.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from adsbtui.basics.jit import Array
from adsbtui.modes.me import bits, is_surface, placed
from adsbtui.quality.profiles import Claims
from adsbtui.quality.tables import Method, Supplements, integrity
from adsbtui.tracking.records import UNANNOUNCED, Kind, Place

KIND = (1, 2)
PLACE = (3, 4)
UNTIMED = (5, 5)
VERSION = (6, 8)
TYPE_CODE = (9, 13)
NIC_A, NIC_B, NIC_C, NIC_D = (14, 14), (15, 15), (16, 16), (17, 18)
B_IS_A = (19, 19)
"""The input or the method has no supplements B and C."""
HAS_ALTITUDE, HAS_POSITION, IS_FIX = (20, 20), (21, 21), (22, 22)
# These hold one more than the value, and 0 where it is missing.
NAC_P, SIL, SDA, NAC_V = (23, 27), (28, 30), (31, 33), (34, 37)
GVA, NIC_BARO, SIL_SUPPLEMENT, STATUS_NIC_A = (38, 40), (41, 42), (43, 44), (45, 46)

_OPTIONAL = {
    "nic_a": STATUS_NIC_A,
    "nac_p": NAC_P,
    "sil": SIL,
    "sda": SDA,
    "nac_v": NAC_V,
    "gva": GVA,
    "nic_baro": NIC_BARO,
    "sil_supplement": SIL_SUPPLEMENT,
}


class Condition(NamedTuple):
    kind: Kind
    place: Place
    version: int
    type_code: int
    claims: Claims
    """What a position report is judged on."""
    values: dict[str, int]
    """What the message adds to the histograms."""
    airborne: bool
    """Whether it is a position report that shows its aircraft to be flying."""


def resolved(conditions: Array, first_version: Array, first_nic_a: Array) -> Array:
    """Gives messages from before the first status message the version and supplement A that it announced."""
    pending = bits(conditions, VERSION) == UNANNOUNCED
    version = np.where(first_version == UNANNOUNCED, 0, first_version).astype(np.int64)
    announced = conditions - placed(UNANNOUNCED, VERSION) + placed(version, VERSION)
    return np.where(pending, announced | placed(first_nic_a.astype(np.int64), NIC_A), conditions)


@lru_cache(maxsize=1 << 14)
def unpack(condition: int, method: Method) -> Condition:
    """The meaning of a resolved condition."""
    kind, version, type_code = (
        Kind(bits(condition, KIND)),
        bits(condition, VERSION),
        bits(condition, TYPE_CODE),
    )
    values = {
        name: bits(condition, field) - 1
        for name, field in _OPTIONAL.items()
        if bits(condition, field)
    }
    claims, airborne = Claims(version, None), False
    if kind == Kind.POSITION:
        a, b, c, d = (bits(condition, field) for field in (NIC_A, NIC_B, NIC_C, NIC_D))
        supplements = (
            Supplements(a, a, 0, d) if bits(condition, B_IS_A) else Supplements(a, b, c, d)
        )
        claim = integrity(version, type_code, supplements, method)
        claims = Claims(version, claim, *map(values.get, ("nac_p", "sil", "sda", "nac_v")))
        values = {"type_code": type_code, "nic" if version else "nuc_p": claim.level}
        airborne = not is_surface(type_code) and bool(type_code or bits(condition, HAS_ALTITUDE))
    return Condition(
        kind, Place(bits(condition, PLACE)), version, type_code, claims, values, airborne
    )
