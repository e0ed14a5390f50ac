"""An extended squitter in one line of words."""

from adsbtui.modes import decoded, me

# What is said of a frame, by pyModeS's names.
_WORDS = {
    "callsign": "{}",
    "altitude": "{} ft",
    "groundspeed": "{:.0f} kt",
    "airspeed": "{:.0f} kt airspeed",
    "track": "track {:.0f}",
    "vertical_rate": "{:+} ft/min",
    "selected_altitude": "to {} ft",
    "squawk": "squawk {}",
    "version": "version {}",
    "nac_p": "NACp {}",
    "nac_v": "NACv {}",
    "sil": "SIL {}",
}
_LAST_IDENTIFICATION_TYPE_CODE = 4
_KINDS = {
    0: "no position",
    me.VELOCITY: "velocity",
    me.EMERGENCY: "emergency state",
    me.TARGET_STATE: "target state",
    me.STATUS: "status",
}


def _kind(type_code: int) -> str:
    if type_code in _KINDS:
        return _KINDS[type_code]
    if type_code <= _LAST_IDENTIFICATION_TYPE_CODE:
        return "identification"
    return "surface position" if me.is_surface(type_code) else "position"


def frame_words(data: bytes) -> str:
    """Such as "TC11 position: 38000 ft, even"."""
    # The ME field lies between 4 bytes of head and 3 of parity.
    type_code = me.bits(int.from_bytes(data[4:-3]), me.TYPE_CODE)
    values = decoded.decode_frame(data)
    facts = []
    for name, words in _WORDS.items():
        if values.get(name) is not None:
            facts.append(words.format(values[name]))
    if "cpr_format" in values:
        facts.append("odd" if values["cpr_format"] else "even")
    heading = f"TC{type_code} {_kind(type_code)}"
    return f"{heading}: {', '.join(facts)}" if facts else heading
