"""One aircraft's report, flight by flight."""

import re
from collections import defaultdict

import numpy as np

from adsbtui.analysis.classify import NO_VALUE, Classified, TraitTable
from adsbtui.analysis.flight_reports import Reports, reports_by_flight
from adsbtui.analysis.flight_track import track_of, worst_values
from adsbtui.analysis.plausibility.description import describe
from adsbtui.analysis.plausibility.failures import Failures, failures_in, without_glitches
from adsbtui.analysis.query import Query
from adsbtui.analysis.run import result_of
from adsbtui.analysis.tracking import TrackedInput, tracking
from adsbtui.analysis.values import iso_if_dated, seconds
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.records import Bools, join, select
from adsbtui.basics.text import quoted
from adsbtui.basics.times import MINUTE, SECOND
from adsbtui.modes.altitude import NO_ALTITUDE
from adsbtui.modes.decoded import callsign
from adsbtui.quality.indicators import CRITERIA, PER_AIRCRAFT, exists
from adsbtui.quality.profiles import Profile
from adsbtui.reading.source_set import WorkSizes
from adsbtui.results.plausibility import ImplausibleAircraft
from adsbtui.results.schema import (
    OUTCOMES,
    SCHEMA,
    SKIP_REASONS,
    TOOL,
    AircraftReport,
    CriterionReport,
    Flight,
    Input,
    Intervals,
    Outcomes,
    Run,
    TimelineStep,
    outcomes,
)
from adsbtui.results.track import SILENCE_S
from adsbtui.tracking.records import FLIGHT_GAP, NON_ICAO, Place, Spans, address_text

TIMELINE_STEPS = 60
_ROOM_FOR_JITTER = 1.5

_ADDRESS = re.compile(r"(?P<non_icao>~)?(?:0x)?(?P<digits>[0-9A-F]{6})", re.IGNORECASE)


def parse_aircraft_address(text: str) -> int:
    match = _ADDRESS.fullmatch(text.strip())
    if not match:
        raise InputError(
            f"{quoted(text)} is not an aircraft's address: six hex digits, such as 461FA9"
        )
    address = int(match["digits"], 16)
    return address + NON_ICAO if match["non_icao"] else address


class _MinuteLog:
    """The callsigns and indicators that one aircraft sent, by the minute."""

    def __init__(self, identifications: dict[int, int]) -> None:
        self._identifications = identifications
        self._minutes_by_indicator: defaultdict[str, set[int]] = defaultdict(set)

    def add_indicators(self, block: Classified) -> None:
        minutes = block.spans["first"] // MINUTE
        for name, values in zip(PER_AIRCRAFT, block["values"].T, strict=True):
            self._minutes_by_indicator[name].update(minutes[values != NO_VALUE].tolist())

    def last_callsign(self, minutes: range) -> str | None:
        for minute in reversed(minutes):
            if minute in self._identifications:
                return callsign(self._identifications[minute])
        return None

    def was_sent(self, indicator: str, minutes: range) -> bool:
        return not self._minutes_by_indicator[indicator].isdisjoint(minutes)


def aircraft_report(
    address: int, query: Query, progress: Progress | None = None, sizes: WorkSizes | None = None
) -> AircraftReport:
    """Raises `InputError` if the input holds nothing of this aircraft."""
    with tracking(query, progress, sizes, only_address=address) as tracked:
        log = _MinuteLog(tracked.identifications)
        result = result_of(tracked)
        if not result["aircraft"]:
            raise InputError(_why_no_report(address, query, result["input"]))
        for block in tracked.blocks():
            log.add_indicators(block)
        profile = query.settings.all_profiles[query.settings.profile]
        failures = _failures(tracked)
        flights = []
        for reports in reports_by_flight(tracked):
            flight = _flight(reports, profile, log)
            flight["implausible"] = _implausible(reports, failures, tracked)
            flight["track"] = track_of(reports, query.settings.plausibility)
            flights.append(flight)
    return {
        "schema": SCHEMA,
        "tool": TOOL,
        "query": result["query"],
        "warnings": result["warnings"],
        "address": address_text(address),
        "aircraft": result["aircraft"][0],
        "plausibility": result["plausibility"],
        "flights": flights,
    }


def _failures(tracked: TrackedInput) -> Failures:
    failures = join([failures_in(block) for block in tracked.blocks()])
    failures = without_glitches(failures)
    return select(failures, failures["place"] != Place.OUTSIDE)


def _implausible(
    reports: Reports, failures: Failures, tracked: TrackedInput
) -> ImplausibleAircraft | None:
    # Velocities and unlocated reports can fail before a flight's first report, or after its last.
    start = reports.times.min() - FLIGHT_GAP // 2
    end = reports.times.max() + FLIGHT_GAP // 2
    own = select(failures, (failures["first"] >= start) & (failures["first"] < end))
    return describe(own, tracked) if own["implausible"].any() else None


def _why_no_report(address: int, query: Query, own: Input) -> str:
    """`own` tells what became of the aircraft's messages."""
    name = address_text(address)
    if own["skipped"]:
        reasons = "; ".join(
            f"{count:,} as {reason} ({SKIP_REASONS[reason]})"
            for reason, count in own["skipped"].items()
        )
        return f"{name} is in the input, but its messages were skipped: {reasons}"
    if own["counted"]:
        return f"{name} is in the input, but sent no position report, status or velocity"
    if query.since is not None or query.until is not None:
        return f"no report of {name} is in the input within the query's limits"
    return f"no report of {name} is in the input"


def _flight(reports: Reports, profile: Profile, log: _MinuteLog) -> Flight:
    timed = reports.timed
    version = int(reports.traits[-1]["version"])
    start = int(reports.times.min())
    end = int(reports.times.max())
    # What was sent in the minute before or after its position reports belongs to the flight too.
    minutes = range(start // MINUTE - 1, end // MINUTE + 2)
    failing = reports.traits["outcome"] == OUTCOMES.index("fail")
    altitudes = _altitudes(reports.spans)
    flight: Flight = {
        "start": iso_if_dated(start) if timed else None,
        "end": iso_if_dated(end) if timed else None,
        "duration_s": seconds(end - start) if timed else None,
        "callsign": log.last_callsign(minutes),
        "version": version,
        "positions": len(reports.times),
        "overall": _outcomes(reports.traits),
        "longest_run": _longest_run(reports, failing),
        "criteria": _criteria(reports, profile, version),
        "never_sent": _never_sent(reports, version, log, minutes),
        "intervals": _intervals(reports),
        "timeline": _timeline(reports),
        "rejected": int(reports.traits["rejected"].sum()),
        "lowest_ft": min(altitudes, default=None),
        "highest_ft": max(altitudes, default=None),
    }
    if decoded := int(reports.traits["decoded"].sum()):
        flight["decoded"] = decoded
    return flight


def _altitudes(spans: Spans) -> list[int]:
    feet = spans["lowest_ft"]
    known: list[int] = feet[feet != NO_ALTITUDE].tolist()
    return known


def _outcomes(traits: TraitTable) -> Outcomes:
    return outcomes(np.bincount(traits["outcome"], minlength=len(OUTCOMES)).tolist())


def _criteria(reports: Reports, profile: Profile, version: int) -> dict[str, CriterionReport]:
    """The criteria that the profile asks of this version, and any other that was failed."""
    limits = dict(profile.limits(version))
    if profile.version:
        limits["version"] = profile.version
    criteria = {}
    for index, name in enumerate(CRITERIA):
        failed = reports.traits["failed"][:, index]
        missing = reports.traits["missing"][:, index]
        if name in limits or failed.any():
            criteria[name] = CriterionReport(
                limit=limits.get(name),
                failed=int(failed.sum()),
                missing=int(missing.sum()),
                fail_share=round(float(failed.mean()), 6),
                longest_run=_longest_run(reports, failed),
            )
    return criteria


def _never_sent(reports: Reports, version: int, log: _MinuteLog, minutes: range) -> list[str]:
    judged_on = worst_values(reports.traits)
    return [
        name
        for name in PER_AIRCRAFT
        if exists(name, version) and name not in judged_on and not log.was_sent(name, minutes)
    ]


def _longest_run(reports: Reports, failing: Bools) -> Run | None:
    # With a passing report imagined at each end, the changes alternate: start, stop, start, stop.
    changes = np.flatnonzero(np.diff(failing, prepend=False, append=False))
    if not len(changes):
        return None
    starts = changes[0::2]
    stops = changes[1::2]
    longest = np.argmax(stops - starts)
    times = reports.times[starts[longest] : stops[longest]]
    return {
        "reports": len(times),
        "seconds": seconds(int(times[-1] - times[0])) if reports.timed else None,
        "start": iso_if_dated(int(times[0])) if reports.timed else None,
    }


def _intervals(reports: Reports) -> Intervals | None:
    if not reports.timed or len(reports.times) < 2:
        return None
    intervals_s = np.diff(np.sort(reports.times)) / SECOND
    median, p95, longest = np.quantile(intervals_s, [0.5, 0.95, 1]).round(3).tolist()
    return {"median_s": median, "p95_s": p95, "longest_s": longest}


def _shortest_step(reports: Reports) -> int:
    """A step without a report is drawn as a silence, which the wait for a station's next is not."""
    intervals = _intervals(reports)
    if intervals is None or not reports.traits["decoded"].all():
        return SECOND
    usual_s = min(intervals["median_s"], SILENCE_S)
    return max(round(_ROOM_FOR_JITTER * usual_s * SECOND), SECOND)


def _timeline(reports: Reports) -> list[TimelineStep]:
    """Steps of equal length. Without times, they hold equal numbers of reports."""
    if reports.timed:
        offsets = reports.times - reports.times.min()
        shortest_step = _shortest_step(reports)
    else:
        offsets = np.arange(len(reports.times))
        shortest_step = 1
    last_offset = int(offsets.max())
    step = max(last_offset // TIMELINE_STEPS + 1, shortest_step)
    timeline = []
    for begin in range(0, last_offset + 1, step):
        in_step = (offsets >= begin) & (offsets < begin + step)
        traits = select(reports.traits, in_step)
        timeline.append(
            TimelineStep(
                offset_s=seconds(begin) if reports.timed else None,
                overall=_outcomes(traits),
                worst=worst_values(traits),
                implausible=int(traits["implausible"].sum()),
                highest_ft=max(_altitudes(select(reports.spans, in_step)), default=None),
            )
        )
    return timeline
