"""The part of a result that gives the probability of update."""

from typing import Literal, TypedDict

UpdateKind = Literal["position", "usable"]
UPDATE_KINDS: tuple[UpdateKind, ...] = ("position", "usable")


class Probabilities(TypedDict):
    """For some of the time in passes, the share in which the last update was recent enough."""

    seconds: float
    position: float
    usable: float


class UpdateInHour(Probabilities):
    start: str


class UpdateOfAircraft(Probabilities):
    address: str
    longest_position_gap_s: float | None
    """None if no gap was longer than the interval."""
    longest_usable_gap_s: float | None


class UpdateInCell(Probabilities):
    """A map cell, by its south-west corner."""

    south: float
    west: float


class UpdateGap(TypedDict):
    """A time in which an aircraft gave no update."""

    address: str
    start: str | None
    start_s: float
    """Seconds after the first message."""
    seconds: float
    """Without any time in which nothing was recorded."""
    lat: float | None
    """With `lon`, about where the aircraft was when the gap ended."""
    lon: float | None


class Update(TypedDict):
    """Where the probabilities are None, `unavailable` says why, and the breakdowns are empty."""

    interval_s: float
    position: float | None
    usable: float | None
    unavailable: str | None
    seconds: float
    """The lengths of all passes."""
    passes: int
    notes: list[str]
    longest_gaps: dict[UpdateKind, list[UpdateGap]]
    by_altitude: dict[str, Probabilities]
    """The bands have the names that they have in `groups`."""
    by_hour: list[UpdateInHour]
    by_aircraft: list[UpdateOfAircraft]
    cell_deg: float
    cells: list[UpdateInCell]
