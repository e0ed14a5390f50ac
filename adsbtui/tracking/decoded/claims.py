"""What a decoded report says of its aircraft's quality and identity."""

import adsbtui.modes.compilable  # noqa: F401
from adsbtui.basics.jit import inlined
from adsbtui.formats import reports
from adsbtui.formats.messages import Message
from adsbtui.modes import me
from adsbtui.modes.me import Field, bits, placed
from adsbtui.tracking import condition
from adsbtui.tracking.records import NEVER, UNANNOUNCED, Aircraft

# A kernel cannot look in a dict, so each field is looked up here, once.
_NAC_P = condition.INDICATOR_FIELDS["nac_p"]
_NAC_V = condition.INDICATOR_FIELDS["nac_v"]
_SIL = condition.INDICATOR_FIELDS["sil"]
_SIL_SUPPLEMENT = condition.INDICATOR_FIELDS["sil_supplement"]
_SDA = condition.INDICATOR_FIELDS["sda"]
_GVA = condition.INDICATOR_FIELDS["gva"]
_NIC_BARO = condition.INDICATOR_FIELDS["nic_baro"]

_CALLSIGN_MASK = me.mask(me.CALLSIGN)
_NO_CATEGORY = 0xA0
_LAST_SET = 0xE
"""The sets A to D of emitter categories have the type codes 4 to 1, so the two add up to this."""


@inlined
def _moved(quality: int, source: Field, target: Field) -> int:
    """One indicator's part of a condition."""
    return int(placed(bits(quality, source) + 1, target))


@inlined
def report_claims(report: Message) -> int:
    """The report's version and indicators, as part of a condition."""
    quality = int(report["parity"])
    claims = placed(1, condition.DECODED) | placed(reports.version_of(report), condition.VERSION)
    if bits(quality, reports.HAS_QUALITY):
        claims |= _moved(quality, reports.LEVEL, condition.LEVEL)
        claims |= placed(bits(quality, reports.CONTAINMENT), condition.CONTAINMENT)
        claims |= _moved(quality, reports.NAC_P, _NAC_P)
        claims |= _moved(quality, reports.NAC_V, _NAC_V)
        claims |= _moved(quality, reports.SIL, _SIL)
        claims |= _moved(quality, reports.SIL_SUPPLEMENT, _SIL_SUPPLEMENT)
        claims |= _moved(quality, reports.SDA, _SDA)
        claims |= _moved(quality, reports.GVA, _GVA)
        claims |= _moved(quality, reports.NIC_BARO, _NIC_BARO)
    return int(claims)


@inlined
def note_version(aircraft: Aircraft, report: Message) -> None:
    """Where frames are mixed in, the aircraft's own status message overrules a station."""
    if aircraft["status_time"] == NEVER:
        aircraft["version"] = reports.version_of(report)
        if aircraft["first_version"] == UNANNOUNCED:
            aircraft["first_version"] = aircraft["version"]


@inlined
def identified(known: int, details: int) -> int:
    """`Aircraft.identification`, with what the `me` of details adds to it."""
    callsign = bits(details, reports.CALLSIGN)
    category = bits(details, reports.CATEGORY)
    if callsign == 0 and category == 0:
        return known
    if callsign != 0:
        known = (known & ~_CALLSIGN_MASK) | placed(callsign, me.CALLSIGN)
    if category == 0 and bits(known, me.TYPE_CODE) == 0:
        category = _NO_CATEGORY
    if category != 0:
        known &= _CALLSIGN_MASK
        known |= placed(_LAST_SET - category // 16, me.TYPE_CODE)
        known |= placed(category % 16, me.SUBTYPE)
    return known
