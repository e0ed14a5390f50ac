"""What type codes and indicator values stand for.

Lengths are in metres, and None is "no bound".
"""

import math
from collections.abc import Mapping
from typing import Literal, NamedTuple

Method = Literal["standard", "legacy"]

VERSIONS = range(4)
SURFACE_TYPE_CODES = range(5, 9)
FIRST_GNSS_HEIGHT_TYPE_CODE = 20
POSITION_TYPE_CODES = (0, *range(5, 19), 20, 21, 22)
CONFIRMING_REPORTS = 30
"""After this many position reports, an aircraft that announces no version is taken as version 0."""

EPU_BY_NAC_P = {
    1: 18520,
    2: 7408,
    3: 3704,
    4: 1852,
    5: 926,
    6: 555.6,
    7: 185.2,
    8: 92.6,
    9: 30,
    10: 10,
    11: 3,
}
SPEED_ERROR_BY_NAC_V = {1: 10, 2: 3, 3: 1, 4: 0.3}
ERROR_BY_GVA = {1: 150, 2: 45, 3: 10}
PROBABILITY_BY_LEVEL = {1: "1e-3", 2: "1e-5", 3: "1e-7"}
HIGHEST_DEFINED = {"nac_p": max(EPU_BY_NAC_P), "nac_v": max(SPEED_ERROR_BY_NAC_V)}
"""Values above these are reserved, and meet no requirement."""


class Integrity(NamedTuple):
    """The bounds that a position report claims for its error."""

    level: int
    """NUCp in version 0, and NIC in later versions."""
    rc: float | None
    """The containment radius."""
    epu: float | None = None
    """The radius that holds 95 % of positions. Only a NUCp implies one."""


class Supplements(NamedTuple):
    """The NIC supplements, which choose among the NICs that share a type code."""

    a: int = 0
    b: int = 0
    c: int = 0
    d: int = 0


NO_BOUND = Integrity(0, None)


def _by_type_code(rows: dict[tuple[int, ...], Integrity]) -> dict[int, Integrity]:
    table: dict[int, Integrity] = {}
    for type_codes, claim in rows.items():
        table.update(dict.fromkeys(type_codes, claim))
    return table


NUC_P_BY_TYPE_CODE = _by_type_code(
    {
        (5, 9, 20): Integrity(9, 7.5, 3),
        (6, 10, 21): Integrity(8, 25, 10),
        (7, 11): Integrity(7, 185.2, 92.6),
        (8,): Integrity(6, None),
        (12,): Integrity(6, 370.4, 185.2),
        (13,): Integrity(5, 926, 463),
        (14,): Integrity(4, 1852, 926),
        (15,): Integrity(3, 3704, 1852),
        (16,): Integrity(2, 18520, 9260),
        (17,): Integrity(1, 37040, 18520),
        (0, 18, 22): NO_BOUND,
    }
)

_SURFACE_6 = NUC_P_BY_TYPE_CODE[8]
NUC_P_CLAIMS = tuple(
    sorted(set(NUC_P_BY_TYPE_CODE.values()), key=lambda claim: (claim == _SURFACE_6, claim.level))
)
"""All that version 0 can claim: NUCp 0 to 9, and last the surface's NUCp 6, which has no bound."""

RC_BY_NIC = {
    1: 37040,
    2: 14816,
    3: 7408,
    4: 3704,
    5: 1852,
    6: 926,
    7: 370.4,
    8: 185.2,
    9: 75,
    10: 25,
    11: 7.5,
}
_NIC = {0: NO_BOUND} | {nic: Integrity(nic, rc) for nic, rc in RC_BY_NIC.items()}
NIC_6_NARROW = Integrity(6, 555.6)
NIC_6_WIDE = Integrity(6, 1111.2)

_NIC_BY_TYPE_CODE = _by_type_code(
    {
        (5, 9, 20): _NIC[11],
        (6, 10, 21): _NIC[10],
        (7, 11): _NIC[8],
        (12,): _NIC[7],
        (13,): _NIC[6],
        (14,): _NIC[5],
        (15,): _NIC[4],
        (16,): _NIC[2],
        (17,): _NIC[1],
        (0, 8, 18, 22): NO_BOUND,
    }
)

# Exceptions to the table above, keyed by type code and supplement A.
_VERSION_1 = {(7, 1): _NIC[9], (11, 1): _NIC[9], (13, 1): NIC_6_WIDE, (16, 1): _NIC[3]}
_VERSION_1_LEGACY = {
    (6, 0): _NIC[9],
    (10, 0): _NIC[9],
    (13, 0): NIC_6_WIDE,
    (13, 1): NIC_6_WIDE,
    (16, 1): _NIC[3],
}
# Keyed by type code, supplement A, and supplement C on the surface or B in the air.
_VERSION_2 = {
    (7, 1, 0): _NIC[9],
    (8, 1, 1): _NIC[7],
    (8, 1, 0): NIC_6_NARROW,
    (8, 0, 1): NIC_6_WIDE,
    (11, 1, 1): _NIC[9],
    (13, 0, 1): NIC_6_NARROW,
    (13, 1, 0): NIC_6_WIDE,
    (13, 1, 1): NIC_6_WIDE,
    (16, 1, 1): _NIC[3],
}
# Keyed by type code, then indexed by supplement D.
_VERSION_3 = {
    20: (_NIC[8], _NIC[9], _NIC[10], _NIC[11]),
    21: (_NIC[7],) * 4,
    22: (NO_BOUND, _NIC[4], _NIC[5], NIC_6_WIDE),
}


def integrity(
    version: int, type_code: int, supplements: Supplements, method: Method = "standard"
) -> Integrity:
    """The NUCp or NIC of a position report."""
    if version == 0:
        return NUC_P_BY_TYPE_CODE[type_code]
    plain = _NIC_BY_TYPE_CODE[type_code]
    if version == 1:
        exceptions = _VERSION_1_LEGACY if method == "legacy" else _VERSION_1
        return exceptions.get((type_code, supplements.a), plain)
    if version == 3 and type_code in _VERSION_3:
        return _VERSION_3[type_code][supplements.d]
    second = supplements.c if type_code in SURFACE_TYPE_CODES else supplements.b
    return _VERSION_2.get((type_code, supplements.a, second), plain)


_NUC_P_IN_AIR = {
    claim.level: claim
    for type_code, claim in NUC_P_BY_TYPE_CODE.items()
    if type_code not in SURFACE_TYPE_CODES
}
_NUC_P_ON_SURFACE = _NUC_P_IN_AIR | {
    NUC_P_BY_TYPE_CODE[type_code].level: NUC_P_BY_TYPE_CODE[type_code]
    for type_code in SURFACE_TYPE_CODES
}
_NIC_6_BY_CONTAINMENT = {7: NIC_6_WIDE, 8: _NIC[6], 9: NIC_6_NARROW}


def stated_integrity(
    version: int, level: int, containment: int, on_surface: bool
) -> Integrity | None:
    """What a decoded report claims by its NUCp or NIC. None if that is a reserved value.

    Only NIC 6 stands for several radii, among which the class of containment chooses. Without one
    that fits, all that is known is the widest.
    """
    if version == 0:
        return (_NUC_P_ON_SURFACE if on_surface else _NUC_P_IN_AIR).get(level)
    if level == NIC_6_WIDE.level:
        return _NIC_6_BY_CONTAINMENT.get(containment, NIC_6_WIDE)
    return _NIC.get(level)


def metres_key(metres: float | None) -> str:
    """A length as the key of a histogram."""
    return "unknown" if metres is None else f"{metres:g}"


def sorted_histogram(counts: Mapping[str, int]) -> dict[str, int]:
    """The counts in the order of their values, with "unknown" last and without zeros."""
    keys = sorted(counts, key=lambda key: math.inf if key == "unknown" else float(key))
    return {key: counts[key] for key in keys if counts[key]}
