"""What each kind of message says of its aircraft's quality. Each function returns its part of the condition."""

from adsbtui.basics.jit import Record, inlined, within
from adsbtui.modes import me
from adsbtui.modes.me import Field, bits, placed
from adsbtui.tracking import condition
from adsbtui.tracking.records import NOT_HEARD, UNANNOUNCED, VALUE_LIFE


@inlined
def _present(value: int, field: Field) -> int:
    return int(placed(value + 1, field))


@inlined
def _fresh(time: int, heard: int) -> bool:
    return within(time - heard, VALUE_LIFE)


@inlined
def position_claims(aircraft: Record, field: int, time: int) -> int:
    """A position report, with its aircraft's supplements and its values of the last minute."""
    claims: int = placed(bits(field, me.TYPE_CODE), condition.TYPE_CODE)
    claims |= placed(bits(field, me.NIC_B), condition.NIC_B) * (
        not me.is_surface(bits(field, me.TYPE_CODE))
    )
    claims |= placed(aircraft["nic_a"], condition.NIC_A) | placed(
        aircraft["nic_c"], condition.NIC_C
    )
    claims |= placed(aircraft["nic_d"], condition.NIC_D) * (bits(field, me.TYPE_CODE) >= 20)
    claims |= placed(
        (bits(field, me.TYPE_CODE) == 0) & (bits(field, me.ALTITUDE) != 0), condition.HAS_ALTITUDE
    )
    accuracy = _present(aircraft["nac_p"], condition.NAC_P) | _present(
        aircraft["sil"], condition.SIL
    )
    claims |= accuracy * _fresh(time, aircraft["nac_p_time"])
    claims |= _present(aircraft["sda"], condition.SDA) * _fresh(time, aircraft["sda_time"])
    claims |= _present(aircraft["nac_v"], condition.NAC_V) * _fresh(time, aircraft["nac_v_time"])
    return int(claims)


@inlined
def status_claims(aircraft: Record, field: int, time: int, legacy: bool) -> int:
    """A status message. The legacy method counts its fields whether or not the version has them."""
    version, surface = bits(field, me.VERSION), bits(field, me.SUBTYPE) == me.SURFACE_STATUS
    nic_a = bits(field, me.NIC_A) if version >= 1 else 0
    if aircraft["first_version"] == UNANNOUNCED:
        aircraft["first_version"], aircraft["first_nic_a"] = version, nic_a
    aircraft["version"], aircraft["nic_a"], aircraft["status_time"] = version, nic_a, time
    claims = 0
    if version >= 1 or legacy:
        aircraft["nac_p"], aircraft["sil"], aircraft["nac_p_time"] = (
            bits(field, me.NAC_P),
            bits(field, me.SIL),
            time,
        )
        claims |= _present(aircraft["nac_p"], condition.NAC_P) | _present(
            aircraft["sil"], condition.SIL
        )
        claims |= _present(bits(field, me.NIC_A), condition.STATUS_NIC_A)
    if version >= 2 or legacy:
        claims |= _present(bits(field, me.SIL_SUPPLEMENT), condition.SIL_SUPPLEMENT)
    aircraft["gva"] = bits(field, me.GVA) if (version >= 2 and not surface) or legacy else NOT_HEARD
    aircraft["nic_baro"] = (
        bits(field, me.NIC_BARO) if (1 <= version <= 2 and not surface) or legacy else NOT_HEARD
    )
    claims |= _present(aircraft["gva"], condition.GVA) | _present(
        aircraft["nic_baro"], condition.NIC_BARO
    )
    if version >= 2 and bits(field, me.MODE_FORMAT) == 0:
        aircraft["sda"], aircraft["sda_time"] = bits(field, me.SDA), time
        claims |= _present(aircraft["sda"], condition.SDA)
    if version >= 2 and surface:
        aircraft["nac_v"], aircraft["nac_v_time"] = bits(field, me.SURFACE_NAC_V), time
        if bits(field, me.CAPABILITY_FORMAT) == 0:
            aircraft["nic_c"] = bits(field, me.NIC_C)
    return claims


@inlined
def velocity_claims(aircraft: Record, field: int, time: int) -> int:
    aircraft["velocity"], aircraft["nac_v"], aircraft["nac_v_time"] = (
        field,
        bits(field, me.VELOCITY_NAC_V),
        time,
    )
    if bits(field, me.NIC_D_FORMAT) == 0:
        aircraft["nic_d"] = bits(field, me.NIC_D)
    return _present(aircraft["nac_v"], condition.NAC_V)


@inlined
def note_other(aircraft: Record, field: int, time: int) -> None:
    """Messages that are in no histogram, but say something of their aircraft."""
    type_code = bits(field, me.TYPE_CODE)
    if 1 <= type_code <= 4:
        aircraft["identification"] = field
    elif type_code == me.EMERGENCY and bits(field, me.SUBTYPE) == 1:
        aircraft["emergency"] = field
    elif type_code == me.TARGET_STATE and bits(field, me.TARGET_SUBTYPE) <= 1:
        aircraft["nac_p"], aircraft["sil"] = (
            bits(field, me.TARGET_NAC_P),
            bits(field, me.TARGET_SIL),
        )
        aircraft["nic_baro"], aircraft["nac_p_time"] = bits(field, me.TARGET_NIC_BARO), time
