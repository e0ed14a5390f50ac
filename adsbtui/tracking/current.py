"""What an aircraft's record says of it at a given moment, by the tracker's own rules."""

from collections.abc import Mapping
from typing import cast

from adsbtui.modes.me import placed
from adsbtui.quality.profiles import Claims
from adsbtui.quality.tables import CONFIRMING_REPORTS
from adsbtui.tracking import condition
from adsbtui.tracking.claims import position_claims
from adsbtui.tracking.records import HEARD_AT, NEVER, NOT_HEARD, UNANNOUNCED, Aircraft


def version_of(aircraft: Aircraft) -> int:
    """The version that it announced last, or 0 if it announced none."""
    return 0 if aircraft["version"] == UNANNOUNCED else aircraft["version"]


def is_confirmed(aircraft: Aircraft) -> bool:
    """Whether its version was announced, or it sent enough reports to be taken as version 0."""
    return aircraft["version"] != UNANNOUNCED or aircraft["reports"] >= CONFIRMING_REPORTS


def claims_at(aircraft: Aircraft, time: int) -> Claims:
    """What its last position report would be judged on, if it came again at `time`."""
    packed = position_claims(aircraft, aircraft["position"], time)
    packed |= placed(version_of(aircraft), condition.VERSION)
    claims = condition.unpack(packed, "standard").claims
    if aircraft["position_time"] == NEVER:
        return claims._replace(integrity=None)
    return claims


def last_heard(aircraft: Aircraft, key: str) -> tuple[int, int] | None:
    """The latest value of one of the indicators in `HEARD_AT`, and the moment at which it came."""
    fields = cast("Mapping[str, int]", aircraft)
    if fields[key] == NOT_HEARD:
        return None
    return fields[key], fields[HEARD_AT[key]]
