"""The part of a result that says which positions cannot be true."""

from typing import Literal, TypedDict

HorizonState = Literal["checked", "partly_checked", "not_checked", "receiver_misplaced"]


class ClaimedPlace(TypedDict):
    """Where failing reports said that their aircraft was, in degrees."""

    lat: float
    lon: float
    distance_km: float | None
    """From the query's reference."""


class ImplausibleAircraft(TypedDict):
    """The failing messages of one aircraft, or of one flight. Glitches are left out."""

    address: str
    checks: dict[str, int]
    """Messages by the check that they failed; one message can fail several."""
    messages: int
    reports: int
    """The position reports among `messages`."""
    passing: int
    """Those of `reports` that met the profile, and that a user would therefore trust."""
    rejected: int
    """Those of `reports` that the tracker did not believe."""
    first: str | None
    last: str | None
    first_s: float | None
    """Seconds after the first message; None if the input has no times."""
    last_s: float | None
    place: ClaimedPlace | None
    """The place that it claimed most often."""
    text: str


class SpoofingGroup(TypedDict):
    """Aircraft that claimed about the same false place at about the same time."""

    aircraft: list[str]
    first: str | None
    last: str | None
    first_s: float
    last_s: float
    place: ClaimedPlace
    radius_km: float


class AreaEffect(TypedDict):
    """Position reports that cannot be true, by what the area made of them."""

    gained: int
    """Counted as inside, although the aircraft may have been elsewhere."""
    lost: int
    """Left out as outside or unlocated, although the aircraft may have been inside."""
    aircraft: list[str]


class Plausibility(TypedDict):
    """With an area, reports from outside it take part only in `area` and `horizon`."""

    aircraft: list[ImplausibleAircraft]
    """In the order of their first failing messages."""
    spoofing: list[SpoofingGroup]
    rejected: int
    """Position reports whose position the tracker did not believe."""
    rejected_by_aircraft: dict[str, int]
    horizon: HorizonState
    notes: list[str]
    """What could not be checked, and why."""
    area: AreaEffect | None
