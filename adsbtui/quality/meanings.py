"""The values of indicators in words. The table in `indicators` says which function serves which."""

from collections.abc import Callable, Mapping

from adsbtui.quality import tables

_UNKNOWN = "unknown"
_RESERVED = "reserved"


def length(metres: float) -> str:
    """A length as it is shown: 7.5 m, 185 m, 18.5 km."""
    if metres >= 2000:
        return f"{metres / 1000:.1f} km"
    if metres >= 10:
        return f"{metres:.0f} m"
    return f"{metres:g} m"


def containment(rc: float | None) -> str:
    return "no bound" if rc is None else f"within {length(rc)}"


def one_of(*choices: str) -> Callable[[int], str]:
    """The meaning of an indicator whose values, from 0 up, stand for these choices."""
    by_value = dict(enumerate(choices))
    return lambda value: by_value.get(value, _RESERVED)


def type_code(value: int) -> str:
    if value == 0:
        return "no position"
    if value in tables.SURFACE_TYPE_CODES:
        return "surface"
    if value >= tables.FIRST_GNSS_HEIGHT_TYPE_CODE:
        return "airborne, GNSS height"
    return "airborne"


def nuc_p(value: int) -> str:
    for claim in tables.NUC_P_BY_TYPE_CODE.values():
        if claim.level == value and claim.rc is not None:
            return containment(claim.rc)
    return containment(None)


def nic(value: int) -> str:
    if value == tables.NIC_6_WIDE.level:
        # The supplements choose among three radii, which the level alone does not tell apart.
        return "within 556 to 1111 m"
    return containment(tables.RC_BY_NIC.get(value))


def nac_p(value: int) -> str:
    return _bound(value, tables.EPU_BY_NAC_P, "95 % within {}")


def nac_v(value: int) -> str:
    return _bound(value, tables.SPEED_ERROR_BY_NAC_V, "within {}/s")


def gva(value: int) -> str:
    return _bound(value, tables.ERROR_BY_GVA, "altitude within {}")


def risk(value: int) -> str:
    """The meaning of a SIL or an SDA."""
    if value == 0:
        return _UNKNOWN
    if value not in tables.PROBABILITY_BY_LEVEL:
        return _RESERVED
    return f"risk at most {tables.PROBABILITY_BY_LEVEL[value]}"


def _bound(value: int, metres_by_value: Mapping[int, float], wording: str) -> str:
    if value == 0:
        return _UNKNOWN
    if value not in metres_by_value:
        return _RESERVED
    return wording.format(length(metres_by_value[value]))
