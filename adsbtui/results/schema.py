"""The result of an analysis: plain dictionaries, exactly what `analyze --json` prints.

Histograms map a value, as text, to its count, and leave out zeros. Times are ISO 8601 in UTC.
None always means "not available", never zero.
"""

from collections.abc import Sequence
from typing import Any, Literal, NotRequired, TypedDict, cast

from adsbtui import __version__
from adsbtui.results.aircraft import AircraftRow as AircraftRow
from adsbtui.results.aircraft import FailurePattern as FailurePattern
from adsbtui.results.aircraft import UsualAndWorst as UsualAndWorst
from adsbtui.results.aircraft import VersionSource as VersionSource
from adsbtui.results.causes import Cause, CauseTotals
from adsbtui.results.decoded import Decoded
from adsbtui.results.findings import Finding
from adsbtui.results.flights import AircraftReport as AircraftReport
from adsbtui.results.flights import CriterionReport as CriterionReport
from adsbtui.results.flights import Flight as Flight
from adsbtui.results.flights import Intervals as Intervals
from adsbtui.results.flights import Run as Run
from adsbtui.results.flights import TimelineStep as TimelineStep
from adsbtui.results.groups import Groups
from adsbtui.results.interference import AffectedInBand, AffectedInHour
from adsbtui.results.outcomes import Histogram as Histogram
from adsbtui.results.outcomes import Outcomes as Outcomes
from adsbtui.results.plausibility import Plausibility
from adsbtui.results.query import AltitudeDict as AltitudeDict
from adsbtui.results.query import AreaDict as AreaDict
from adsbtui.results.query import PointDict as PointDict
from adsbtui.results.query import QueryDict as QueryDict
from adsbtui.results.reception import Reception
from adsbtui.results.update import Update

SCHEMA = 1
TOOL = f"adsbtui {__version__}"

OUTCOMES = ("pass", "fail", "unknown")

SKIP_REASONS = {
    "not_adsb": "Mode S frames other than DF17 and DF18",
    "mode_ac": "Mode A/C replies",
    "parity": "damaged in reception",
    "mlat": "MLAT results, not the aircraft's own claim",
    "rebroadcast": "TIS-B or ADS-R, not the aircraft's own claim",
    "non_transponder": "DF18 transmitters; --non-transponder counts them",
    "other_receiver": "from a receiver that was not asked for",
    "duplicate": "copies of a transmission that was already counted",
    "reserved": "status messages with a reserved version or subtype",
    "not_in_method": "kinds of message that the legacy method leaves out",
    "outside_area": "the aircraft was outside the area",
    "unlocated": "the aircraft had no recent position",
    "other_category": "blocks of an ASTERIX category other than 021",
    "test_target": "test targets of the ground station",
    "simulated": "targets that the ground station marks as simulated",
    "field_monitor": "the ground station's field monitor, a fixed transponder",
    "other_link": "received over UAT or VDL Mode 4, not 1090ES",
    "incomplete": "records without an address or a time",
    "no_version": "records that name no ADS-B version, so their indicators cannot be read",
    "old_edition": "records of CAT021 editions 0.23 to 0.26, which lack the indicators",
    "readsb": "records of readsb's own CAT021, whose NIC is always 0",
}
_SKIP_REASONS_OF_ASTERIX = {
    "non_transponder": "DF18, or an address that is not ICAO's; --non-transponder counts them",
    "reserved": "messages with a reserved version or subtype",
    "not_in_method": "the legacy method needs frames, and leaves out some kinds of those",
}


class Places(TypedDict):
    """Position reports by where their aircraft was. Without an area, all are inside."""

    inside: int
    outside: int
    unlocated: int


class ReceiverCopies(TypedDict):
    """One receiver's part in the copies."""

    copies: int
    lag_s: float | None
    """How much later than the quickest receiver it stamps a transmission, on average."""
    twice_after_s: float | None
    """If it brings transmissions twice itself: how much later the second comes, on average."""


class Copies(TypedDict):
    """Transmissions that arrived more than once, and were counted once."""

    count: int
    """The messages that were skipped as `duplicate`."""
    estimated: int
    """Those of `count` that could be told from an aircraft's own repeats only by their number."""
    receivers: dict[str, ReceiverCopies]
    """The receivers that had copies, or whose frames others copied."""


class Input(TypedDict):
    """What was read, and what became of each message."""

    files: int
    formats: Histogram
    """Files by format."""
    messages: int
    """Messages read within the time window: `counted` plus all of `skipped`."""
    counted: int
    skipped: Histogram
    """By the keys of `SKIP_REASONS`."""
    kinds: Histogram
    """Counted messages as airborne, surface, status, velocity and other.

    Decoded reports alone give only the first two.
    """
    decoded: NotRequired[Decoded]
    """It is there only if the input has decoded reports."""
    positions: Places
    receivers: Histogram
    """Messages by the name of their receiver, where the input has one."""
    copies: NotRequired[Copies]
    """Results saved by release 1.0 lack this."""
    bad_lines: int
    first: str | None
    last: str | None
    duration_s: float | None
    """From the first message to the last; None if the input has no times."""
    simulated: bool


class CoverageGap(TypedDict):
    """A time in which nothing was recorded."""

    start: str
    end: str
    seconds: float


class Coverage(TypedDict):
    """How much of the window was recorded. An open end of it is the first or last message."""

    start: str
    end: str
    window_s: float
    recorded_s: float
    share: float
    gap_count: int
    gaps: list[CoverageGap]
    """The longest gaps, in time order."""


class VersionCounts(TypedDict):
    """The totals of one ADS-B version. It has a histogram for each of `indicators.HISTOGRAMS`."""

    aircraft: int
    unconfirmed: int | None
    """Those of `aircraft` that announced no version, and sent too few reports to presume 0."""
    positions: int
    status: int
    type_code: Histogram
    """Like `status` and `nic_a`, of frames only. Decoded reports add to every other histogram."""
    nuc_p: Histogram
    nic: Histogram
    rc_m: Histogram
    epu_m: Histogram
    """Of frames: position reports in version 0, and status messages in later versions."""
    nic_a: Histogram
    nac_p: Histogram
    nac_v: Histogram | None
    sil: Histogram
    sil_supplement: Histogram
    sda: Histogram | None
    gva: Histogram
    nic_baro: Histogram


def histogram(counts: VersionCounts, key: str) -> Histogram | None:
    """The histogram of an indicator. A result saved before the indicator was added has none."""
    return cast("dict[str, Histogram | None]", counts).get(key)


def decoded_count(counts: VersionCounts) -> int:
    """Its position reports that came decoded, which are those without a type code."""
    return counts["positions"] - sum(counts["type_code"].values())


def status_count(counts: VersionCounts) -> int | None:
    """Its status messages. None if only decoded reports came, which do not tell of them."""
    if counts["positions"] and not counts["type_code"] and not counts["status"]:
        return None
    return counts["status"]


Share = TypedDict("Share", {"pass": int, "total": int})


def outcomes(counts: Sequence[int]) -> Outcomes:
    """Names counts that are in the order of `OUTCOMES`."""
    passed, failed, unknown = counts
    return {"pass": passed, "fail": failed, "unknown": unknown}


def total_of(overall: Outcomes) -> int:
    return overall["pass"] + overall["fail"] + overall["unknown"]


class Requirement(TypedDict):
    """The traffic against one profile."""

    overall: Outcomes | None
    integrity: Share
    accuracy: Share
    sil: Share
    failed: Histogram | None
    """Position reports by the criterion they failed; one report can fail several."""
    missing: Histogram | None
    """The `unknown` reports by the criterion that was not heard."""
    limits: dict[str, Any]
    """The profile, as in `config.yaml`."""
    causes: NotRequired[dict[Cause, CauseTotals]]
    """The failing reports, by their aircraft's cause under this profile."""


class TrendPoint(TypedDict):
    """One hour or one day."""

    start: str
    recorded: float
    """The recorded share of this step. At 0 the step is a gap, and its counts say nothing."""
    messages: int
    aircraft: int
    versions: Histogram
    """Aircraft by version."""
    overall: Outcomes


class Trends(TypedDict):
    """The window in equal steps, of which none is left out."""

    step: Literal["hour", "day"]
    points: list[TrendPoint]


class SpellRow(TypedDict):
    """A stretch in which one aircraft was degraded."""

    address: str
    start: str | None
    end: str | None
    start_s: float
    end_s: float
    reports: int
    last_position: PointDict | None
    """Where it last had a position as the spell began."""
    regained_position: PointDict | None
    """Where it first had a healthy position again."""
    lowest_ft: NotRequired[int | None]


class InterferenceEvent(TypedDict):
    """Several aircraft that were degraded at about the same time and place."""

    start: str | None
    end: str | None
    start_s: float
    """Seconds after the first message, which input without dates has too."""
    end_s: float
    aircraft: list[str]
    lat: float
    lon: float
    radius_km: float
    spells: list[SpellRow]
    no_gnss: NotRequired[list[str]]
    """Aircraft that were heard during it and never had GNSS. They are not in `aircraft`."""
    no_gnss_spells: NotRequired[list[SpellRow]]
    median_radius_km: NotRequired[float]
    bearing_deg: NotRequired[int | None]
    """From the receiver to the event's middle, clockwise from true north."""
    distance_km: NotRequired[float | None]
    lowest_ft: NotRequired[int | None]
    """The lowest pressure altitude at which one of `aircraft` was degraded."""
    lowest_onset_ft: NotRequired[int | None]
    """The lowest at which one of them was heard to go from healthy to degraded."""


class Cell(TypedDict):
    """A map cell, by its south-west corner, with the airborne aircraft seen in it."""

    south: float
    west: float
    aircraft: int
    degraded: int
    no_gnss: NotRequired[int]
    """Left out where it is 0."""


class InterferenceResult(TypedDict):
    """The signs of GNSS interference, and the thresholds that they were found with."""

    events: list[InterferenceEvent]
    timed: bool
    """False if the input has no times, so that events could not be looked for."""
    degraded: list[str]
    no_position: list[str]
    """Aircraft whose position reports never held a position."""
    cell_deg: float
    cells: list[Cell]
    thresholds: dict[str, float]
    no_gnss: NotRequired[list[str]]
    """Aircraft that never had GNSS while they were heard."""
    by_hour: NotRequired[list[AffectedInHour]]
    by_altitude: NotRequired[list[AffectedInBand]]


class Result(TypedDict):
    """What `adsbtui analyze --json` prints."""

    schema: int
    tool: str
    query: QueryDict
    input: Input
    warnings: list[str]
    """Whatever a reader must know before trusting the figures, and why a result is empty."""
    coverage: Coverage | None
    versions: dict[str, VersionCounts]
    requirements: dict[str, Requirement]
    aircraft: list[AircraftRow] | None
    trends: Trends | None
    interference: InterferenceResult | None
    reception: NotRequired[Reception]
    plausibility: NotRequired[Plausibility]
    """Results saved by release 1.0 lack this, as do those made from totals."""
    groups: NotRequired[Groups]
    update: NotRequired[Update]
    findings: NotRequired[list[Finding]]
    """The gravest first. They are worked out afresh whenever a saved result is opened."""


def skip_reasons(summary: Input) -> dict[str, str]:
    """`SKIP_REASONS`, in words that fit this input."""
    if "asterix" in summary["formats"]:
        return SKIP_REASONS | _SKIP_REASONS_OF_ASTERIX
    return SKIP_REASONS


def is_all_decoded(result: Result) -> bool:
    """Whether the input has decoded reports, and no frame was counted beside them."""
    decoded = result["input"].get("decoded")
    return decoded is not None and not decoded["frames"]
