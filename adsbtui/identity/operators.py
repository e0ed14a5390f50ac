"""The operator that a callsign names."""

import re

# An operator's designator is three letters, and its flight number begins with a digit.
_FLIGHT = re.compile(r"([A-Z]{3})[0-9][A-Z0-9]*")


def operator_of(callsign: str | None, registration: str | None = None) -> str | None:
    """FIN for FIN7AB. None for a registration, such as OHABC or N123AB.

    A few registrations look like flights, as RP-C1234 does. Only `registration` can tell those.
    """
    match = _FLIGHT.fullmatch(callsign or "")
    if not match:
        return None
    if registration and registration.replace("-", "").upper() == callsign:
        return None
    return match[1]
