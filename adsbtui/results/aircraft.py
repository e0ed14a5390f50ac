"""What a result says of each aircraft."""

from typing import Literal, NotRequired, TypedDict

from adsbtui.results.causes import Cause
from adsbtui.results.outcomes import Histogram, Outcomes

VersionSource = Literal["announced", "presumed", "unconfirmed"]
FailurePattern = Literal["always", "at_times", "never"]


class UsualAndWorst(TypedDict):
    """The commonest and the lowest value that an aircraft sent of one indicator."""

    usual: int
    worst: int


class AircraftRow(TypedDict):
    """One aircraft over the whole input."""

    address: str
    """Six hex digits; after `~` if it is not an ICAO address."""
    callsign: str | None
    version: int
    version_source: VersionSource
    first_seen: str | None
    last_seen: str | None
    positions: int
    decoded: NotRequired[int]
    """Those of `positions` that came decoded. It is left out where it is 0."""
    status: int
    indicators: dict[str, UsualAndWorst]
    """Those of `indicators.PER_AIRCRAFT` that it sent."""
    overall: Outcomes
    """Under the query's profile, as are the keys from here to `evidence`."""
    fail_share: float | None
    failed: Histogram
    pattern: FailurePattern | None
    """When it fails. This says nothing of why."""
    cause: NotRequired[Cause | None]
    """Why it fails; None if it never does. Results saved by release 1.0 lack this."""
    evidence: NotRequired[str | None]
    """What the cause rests on, in a sentence."""
    country: NotRequired[str | None]
    """The state whose block holds the address."""
    operator: NotRequired[str | None]
    """The three letters that begin a callsign such as FIN7AB."""
    category: NotRequired[str | None]
    """The emitter category, such as A3."""
    registration: NotRequired[str | None]
    type: NotRequired[str | None]
    """This and `registration` are there only with an aircraft database."""
