"""What each kind of message says of its aircraft's quality.

The functions take a message's ME field, note its values in the aircraft's record, and return their
part of the message's condition.
"""

import adsbtui.modes.compilable  # noqa: F401
from adsbtui.basics.jit import inlined, within
from adsbtui.modes import me
from adsbtui.modes.me import Field, bits, placed
from adsbtui.quality.indicators import BY_KEY, Versions
from adsbtui.quality.tables import FIRST_GNSS_HEIGHT_TYPE_CODE
from adsbtui.tracking import condition
from adsbtui.tracking.records import NOT_HEARD, UNANNOUNCED, VALUE_LIFE, Aircraft

Carried = tuple[Versions, Field]
"""The versions that have an indicator, and its field in a condition."""


def _carried(key: str) -> Carried:
    return BY_KEY[key].versions, condition.INDICATOR_FIELDS[key]


# A kernel cannot look in a dict, so each indicator is looked up here, once.
_NIC_A = _carried("nic_a")
_NAC_P = _carried("nac_p")
_NAC_V = _carried("nac_v")
_SIL = _carried("sil")
_SIL_SUPPLEMENT = _carried("sil_supplement")
_SDA = _carried("sda")
_GVA = _carried("gva")
_NIC_BARO = _carried("nic_baro")

_FIRST_VERSION_WITH_SURFACE_FIELDS = 2
"""From this version on, a surface status message carries NACv and supplement C."""
_LAST_IDENTIFICATION_TYPE_CODE = 4
_EMERGENCY_SUBTYPE = 1
_LAST_TARGET_SUBTYPE = 1


@inlined
def _exists(indicator: Carried, version: int) -> bool:
    versions, _ = indicator
    return versions.first <= version <= versions.last


@inlined
def _packed(indicator: Carried, value: int) -> int:
    """An indicator's part of a condition. `NOT_HEARD` gives 0."""
    _, field = indicator
    return int(placed(value + 1, field))


@inlined
def is_fresh(heard: int, time: int) -> bool:
    """Whether a value that was heard at one moment still holds at another."""
    return within(time - heard, VALUE_LIFE)


@inlined
def position_claims(aircraft: Aircraft, field: int, time: int) -> int:
    """A position report, with its aircraft's supplements and its values of the last minute."""
    type_code = bits(field, me.TYPE_CODE)
    claims = placed(type_code, condition.TYPE_CODE)
    claims |= placed(aircraft["nic_a"], condition.NIC_A)
    if not me.is_surface(type_code):
        claims |= placed(bits(field, me.NIC_B), condition.NIC_B)
    elif aircraft["nic_c"] == NOT_HEARD:
        claims |= placed(1, condition.AWAITS_C)
    else:
        claims |= placed(aircraft["nic_c"], condition.NIC_C)
    if type_code >= FIRST_GNSS_HEIGHT_TYPE_CODE:
        claims |= placed(aircraft["nic_d"], condition.NIC_D)
    if type_code == 0 and bits(field, me.ALTITUDE) != 0:
        claims |= placed(1, condition.HAS_ALTITUDE)
    if is_fresh(aircraft["nac_p_time"], time):
        claims |= _packed(_NAC_P, aircraft["nac_p"])
        claims |= _packed(_SIL, aircraft["sil"])
    if is_fresh(aircraft["sda_time"], time):
        claims |= _packed(_SDA, aircraft["sda"])
    if is_fresh(aircraft["nac_v_time"], time):
        claims |= _packed(_NAC_V, aircraft["nac_v"])
    return int(claims)


@inlined
def _note_announcement(aircraft: Aircraft, field: int, time: int) -> None:
    version = bits(field, me.VERSION)
    nic_a = bits(field, me.NIC_A) if _exists(_NIC_A, version) else 0
    if aircraft["first_version"] == UNANNOUNCED:
        aircraft["first_version"] = version
        aircraft["first_nic_a"] = nic_a
    aircraft["version"] = version
    aircraft["nic_a"] = nic_a
    aircraft["status_time"] = time


@inlined
def status_claims(aircraft: Aircraft, field: int, time: int, legacy: bool) -> int:
    """A status message. The legacy method counts its fields even where the version has none."""
    _note_announcement(aircraft, field, time)
    version = bits(field, me.VERSION)
    airborne = bits(field, me.SUBTYPE) == me.AIRBORNE_STATUS
    claims = 0
    if legacy or _exists(_NIC_A, version):
        claims |= _packed(_NIC_A, bits(field, me.NIC_A))
    if legacy or _exists(_NAC_P, version):
        aircraft["nac_p"] = bits(field, me.NAC_P)
        aircraft["nac_p_time"] = time
        claims |= _packed(_NAC_P, aircraft["nac_p"])
    if legacy or _exists(_SIL, version):
        aircraft["sil"] = bits(field, me.SIL)
        claims |= _packed(_SIL, aircraft["sil"])
    if legacy or _exists(_SIL_SUPPLEMENT, version):
        claims |= _packed(_SIL_SUPPLEMENT, bits(field, me.SIL_SUPPLEMENT))

    has_gva = legacy or (airborne and _exists(_GVA, version))
    aircraft["gva"] = bits(field, me.GVA) if has_gva else NOT_HEARD
    claims |= _packed(_GVA, aircraft["gva"])

    has_nic_baro = legacy or (airborne and _exists(_NIC_BARO, version))
    aircraft["nic_baro"] = bits(field, me.NIC_BARO) if has_nic_baro else NOT_HEARD
    claims |= _packed(_NIC_BARO, aircraft["nic_baro"])

    if _exists(_SDA, version) and bits(field, me.MODE_FORMAT) == 0:
        aircraft["sda"] = bits(field, me.SDA)
        aircraft["sda_time"] = time
        claims |= _packed(_SDA, aircraft["sda"])
    if not airborne and version >= _FIRST_VERSION_WITH_SURFACE_FIELDS:
        aircraft["nac_v"] = bits(field, me.SURFACE_NAC_V)
        aircraft["nac_v_time"] = time
        if bits(field, me.CAPABILITY_FORMAT) == 0:
            aircraft["nic_c"] = bits(field, me.NIC_C)
    return claims


@inlined
def velocity_claims(aircraft: Aircraft, field: int, time: int) -> int:
    """An airborne velocity message."""
    aircraft["velocity"] = field
    aircraft["nac_v"] = bits(field, me.VELOCITY_NAC_V)
    aircraft["nac_v_time"] = time
    if bits(field, me.NIC_D_FORMAT) == 0:
        aircraft["nic_d"] = bits(field, me.NIC_D)
    return _packed(_NAC_V, aircraft["nac_v"])


@inlined
def note_other(aircraft: Aircraft, field: int, time: int) -> None:
    """A message that is in no histogram, but may say something of its aircraft."""
    type_code = bits(field, me.TYPE_CODE)
    if 1 <= type_code <= _LAST_IDENTIFICATION_TYPE_CODE:
        aircraft["identification"] = field
    elif type_code == me.EMERGENCY and bits(field, me.SUBTYPE) == _EMERGENCY_SUBTYPE:
        aircraft["emergency"] = field
    elif type_code == me.TARGET_STATE and bits(field, me.TARGET_SUBTYPE) <= _LAST_TARGET_SUBTYPE:
        aircraft["nac_p"] = bits(field, me.TARGET_NAC_P)
        aircraft["sil"] = bits(field, me.TARGET_SIL)
        aircraft["nic_baro"] = bits(field, me.TARGET_NIC_BARO)
        aircraft["nac_p_time"] = time
