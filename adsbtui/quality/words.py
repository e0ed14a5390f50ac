"""Indicators and their values in words."""

from adsbtui.quality import tables

LABELS = {
    "version": "Version",
    "type_code": "Type code",
    "nuc_p": "NUCp",
    "nic": "NIC",
    "rc_m": "Rc",
    "epu_m": "EPU",
    "nic_a": "NIC supplement A",
    "nac_p": "NACp",
    "nac_v": "NACv",
    "sil": "SIL",
    "sil_supplement": "SIL supplement",
    "sda": "SDA",
    "gva": "GVA",
    "nic_baro": "NICbaro",
}

EXPLANATIONS = {
    "version": "Edition of the ADS-B standard that the transponder follows",
    "nuc_p": "Version 0's single figure for integrity and accuracy",
    "nic": "Integrity: the radius (Rc) that holds the true position",
    "nac_p": "Accuracy: the radius (EPU) that holds 95 % of positions",
    "nac_v": "Accuracy of the velocity (NUCr in version 0)",
    "sil": "Chance of being outside Rc without an alert",
    "sda": "Chance that the equipment sends false data unnoticed",
    "gva": "Accuracy of the geometric altitude",
    "nic_baro": "Whether the pressure altitude is cross-checked",
}

FIRST_VERSION = {
    "nic": 1,
    "nic_a": 1,
    "nac_p": 1,
    "sil": 1,
    "nic_baro": 1,
    "sil_supplement": 2,
    "sda": 2,
    "gva": 2,
}
LAST_VERSION = {"nuc_p": 0, "nic_baro": 2}

_CHOICES = {
    "version": ("DO-260", "DO-260A", "DO-260B", "DO-260C"),
    "nic_a": ("not set", "set"),
    "nic_baro": ("not cross-checked", "cross-checked"),
    "sil_supplement": ("per hour", "per sample"),
}
_BOUNDS: dict[str, tuple[dict[int, float], str]] = {
    "nac_p": (tables.EPU_BY_NAC_P, "95 % within {}"),
    "gva": (dict(tables.ERROR_BY_GVA), "altitude within {}"),
    "nac_v": (tables.SPEED_ERROR_BY_NAC_V, "within {}/s"),
}


def exists(indicator: str, version: int) -> bool:
    """Whether a version has this indicator at all."""
    return FIRST_VERSION.get(indicator, 0) <= version <= LAST_VERSION.get(indicator, version)


def length(metres: float) -> str:
    """7.5 m, 185 m, 18.5 km."""
    if metres >= 2000:
        return f"{metres / 1000:.1f} km"
    return f"{metres:.0f} m" if metres >= 10 else f"{metres:g} m"


def containment(rc: float | None) -> str:
    return "no bound" if rc is None else f"within {length(rc)}"


def _type_code_meaning(type_code: int) -> str:
    if type_code == 0:
        return "no position"
    if type_code in tables.SURFACE_TYPE_CODES:
        return "surface"
    return "airborne, GNSS height" if type_code >= 20 else "airborne"


def meaning(indicator: str, value: int) -> str:
    """What a value says, such as "within 185 m" for NIC 8."""
    if indicator == "type_code":
        return _type_code_meaning(value)
    if indicator == "nuc_p":
        claims = [
            claim
            for claim in tables.NUC_P_BY_TYPE_CODE.values()
            if claim.level == value and claim.rc
        ]
        return containment(claims[0].rc if claims else None)
    if indicator == "nic":
        if value == tables.NIC_6_WIDE.level:
            return "within 556 to 1111 m"
        return containment(tables.RC_BY_NIC.get(value))
    if indicator in _CHOICES:
        return dict(enumerate(_CHOICES[indicator])).get(value, "reserved")
    if value == 0:
        return "unknown"
    if indicator in ("sil", "sda"):
        return f"risk at most {tables.PROBABILITY_BY_LEVEL[value]}" if value <= 3 else "reserved"
    bounds, wording = _BOUNDS[indicator]
    return wording.format(length(bounds[value])) if value in bounds else "reserved"
