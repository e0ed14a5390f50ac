"""The report on one aircraft, flight by flight."""

from typing import NotRequired, TypedDict

from adsbtui.results.aircraft import AircraftRow
from adsbtui.results.outcomes import Outcomes
from adsbtui.results.plausibility import ImplausibleAircraft, Plausibility
from adsbtui.results.query import QueryDict
from adsbtui.results.track import TrackPoint


class Run(TypedDict):
    """Consecutive failing reports. `seconds` is from the first of them to the last."""

    reports: int
    seconds: float | None
    start: str | None


class CriterionReport(TypedDict):
    """One flight's position reports against one criterion."""

    limit: int | None
    failed: int
    missing: int
    fail_share: float
    longest_run: Run | None


class Intervals(TypedDict):
    """The median, the 95th percentile and the longest of some intervals."""

    median_s: float
    p95_s: float
    longest_s: float


class TimelineStep(TypedDict):
    """A short part of a flight."""

    offset_s: float | None
    """When it begins in the flight. Without times, steps hold equal numbers of reports."""
    overall: Outcomes
    worst: dict[str, int]
    """The lowest value of each criterion in this step."""
    implausible: int
    """Its reports that cannot be true."""
    highest_ft: NotRequired[int | None]
    """The highest pressure altitude in this step."""


class Flight(TypedDict):
    """One aircraft's position reports, up to a long pause."""

    start: str | None
    end: str | None
    duration_s: float | None
    callsign: str | None
    version: int
    positions: int
    decoded: NotRequired[int]
    """Those of `positions` that came decoded. It is left out where it is 0."""
    overall: Outcomes
    longest_run: Run | None
    criteria: dict[str, CriterionReport]
    never_sent: list[str]
    intervals: Intervals | None
    """Between position reports."""
    timeline: list[TimelineStep]
    rejected: int
    """Its reports whose position the tracker did not believe."""
    implausible: NotRequired[ImplausibleAircraft | None]
    lowest_ft: NotRequired[int | None]
    """With the next, the range of its pressure altitude."""
    highest_ft: NotRequired[int | None]
    track: NotRequired[list[TrackPoint]]
    """In time order. Each of the flight's reports belongs to exactly one point."""


class AircraftReport(TypedDict):
    """What `adsbtui aircraft --json` prints."""

    schema: int
    tool: str
    query: QueryDict
    warnings: list[str]
    address: str
    aircraft: AircraftRow
    plausibility: Plausibility
    flights: list[Flight]
