"""One aircraft's report, flight by flight."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from adsbtui.analysis.classify import INDICATORS, OUTCOMES
from adsbtui.analysis.query import Query
from adsbtui.analysis.run import summarise
from adsbtui.analysis.tallies.interference import dated
from adsbtui.analysis.tracking import Tracked, tracking
from adsbtui.basics.errors import InputError
from adsbtui.basics.jit import Array
from adsbtui.basics.progress import Progress
from adsbtui.basics.records import select
from adsbtui.basics.text import quoted
from adsbtui.basics.times import DAY, MINUTE, SECOND
from adsbtui.formats.messages import Fate
from adsbtui.modes import me
from adsbtui.modes.decoded import callsign
from adsbtui.quality.profiles import CRITERIA, Profile
from adsbtui.quality.words import exists
from adsbtui.reading.input_files import Tuning
from adsbtui.results.schema import (
    SCHEMA,
    TOOL,
    AircraftReport,
    CriterionReport,
    Flight,
    Intervals,
    Outcomes,
    Run,
    TimelineStep,
    outcomes,
)
from adsbtui.tracking.admission import address_of
from adsbtui.tracking.records import NON_ICAO, Kind, address_text

FLIGHT_GAP = 30 * MINUTE
"""A longer pause in position reports begins a new flight."""
LONGEST_FLIGHT = DAY
TIMELINE_STEPS = 60


def parse_aircraft_address(text: str) -> int:
    match = re.fullmatch(r"(~)?(?:0x)?([0-9A-F]{6})", text.strip(), re.IGNORECASE)
    if not match:
        raise InputError(
            f"{quoted(text)} is not an aircraft's address: six hex digits, such as 461FA9"
        )
    return int(match[2], 16) + (NON_ICAO if match[1] else 0)


class _Heard:
    """What the aircraft sent in each minute, apart from its position reports."""

    def __init__(self, address: int) -> None:
        self._address = address
        self.identifications: dict[int, int] = {}
        self.indicators: defaultdict[str, set[int]] = defaultdict(set)

    def sieve(self, batch: Array) -> Array:
        own = select(
            batch,
            (address_of(batch["head"].astype(np.int64)) == self._address)
            & (batch["fate"] == Fate.COUNTED),
        )
        type_codes = me.bits(own["me"], me.TYPE_CODE)
        named = own[(type_codes >= 1) & (type_codes <= 4)]
        self.identifications.update(
            zip((named["time"] // MINUTE).tolist(), named["me"].tolist(), strict=True)
        )
        return own


def aircraft_report(
    address: int, query: Query, progress: Progress | None = None, tuning: Tuning | None = None
) -> AircraftReport:
    heard = _Heard(address)
    with tracking(query, progress, tuning, every_report=True) as tracked:
        tracked.read(heard.sieve)
        summary = summarise(tracked)
        if not summary["aircraft"]:
            limits = (
                " within the query's limits" if query.area or query.since or query.until else ""
            )
            raise InputError(f"no report of {address_text(address)} is in the input{limits}")
        for block in tracked.blocks():
            for name, values in zip(INDICATORS, block["values"].T, strict=True):
                heard.indicators[name].update(
                    (block.spans["first"][values >= 0] // MINUTE).tolist()
                )
        profile = query.settings.all_profiles[query.settings.profile]
        flights = [
            _flight(times, traits, profile, heard) for times, traits in _reports_by_flight(tracked)
        ]
    return {
        "schema": SCHEMA,
        "tool": TOOL,
        "query": summary["query"],
        "warnings": summary["warnings"],
        "address": address_text(address),
        "aircraft": summary["aircraft"][0],
        "flights": flights,
    }


def _reports_by_flight(tracked: Tracked) -> Iterator[tuple[Array, Array]]:
    """The times and traits of each flight's position reports."""
    times: list[int] = []
    traits: list[Array] = []
    last_capture = None
    for block in tracked.blocks():
        reports = np.flatnonzero(block["counted"] & (block["kind"] == Kind.POSITION))
        own, begin = block.traits[block.which[reports]], 0
        for index, (time, capture) in enumerate(
            block.spans[reports][["first", "capture"]].tolist()
        ):
            if times and (
                capture != last_capture
                or abs(time - times[-1]) > FLIGHT_GAP
                or time - times[0] >= LONGEST_FLIGHT
            ):
                yield np.array(times), np.concatenate([*traits, own[begin:index]])
                times, traits, begin = [], [], index
            times.append(time)
            last_capture = capture
        traits.append(own[begin:])
    if times:
        yield np.array(times), np.concatenate(traits)


def _flight(times: Array, traits: Array, profile: Profile, heard: _Heard) -> Flight:
    timed, version = bool(traits["timed"][0]), int(traits["version"][-1])
    start, end = int(times.min()), int(times.max())
    minutes = range(start // MINUTE - 1, end // MINUTE + 2)
    names = [heard.identifications[minute] for minute in minutes if minute in heard.identifications]
    limits = profile.limits(version) | ({"version": profile.version} if profile.version else {})
    judged_on = dict(zip(CRITERIA, traits["judged_on"].max(axis=0) >= 0, strict=True))
    return {
        "start": dated(start) if timed else None,
        "end": dated(end) if timed else None,
        "duration_s": round((end - start) / SECOND, 3) if timed else None,
        "callsign": callsign(names[-1]) if names else None,
        "version": version,
        "positions": len(times),
        "overall": _outcomes(traits),
        "longest_run": _longest_run(traits["outcome"] == OUTCOMES.index("fail"), times, timed),
        "criteria": {
            name: CriterionReport(
                limit=limits.get(name),
                failed=int(failed.sum()),
                missing=int(missing.sum()),
                fail_share=round(float(failed.mean()), 6),
                longest_run=_longest_run(failed, times, timed),
            )
            for name, failed, missing in zip(
                CRITERIA, traits["failed"].T, traits["missing"].T, strict=True
            )
            if name in limits or failed.any()
        },
        "never_sent": [
            name
            for name in INDICATORS
            if exists(name, version)
            and not judged_on.get(name)
            and heard.indicators[name].isdisjoint(minutes)
        ],
        "intervals": _intervals(times) if timed and len(times) > 1 else None,
        "timeline": _timeline(times - start if timed else np.arange(len(times)), traits, timed),
    }


def _outcomes(traits: Array) -> Outcomes:
    return outcomes(np.bincount(traits["outcome"], minlength=len(OUTCOMES)).tolist())


def _longest_run(failing: Array, times: Array, timed: bool) -> Run | None:
    starts, stops = np.flatnonzero(np.diff(failing, prepend=False, append=False)).reshape(-1, 2).T
    if not len(starts):
        return None
    longest = np.argmax(stops - starts)
    first, last = int(times[starts[longest]]), int(times[stops[longest] - 1])
    return {
        "reports": int(stops[longest] - starts[longest]),
        "seconds": round((last - first) / SECOND, 3) if timed else None,
        "start": dated(first) if timed else None,
    }


def _intervals(times: Array) -> Intervals:
    median, high, longest = (
        np.quantile(np.diff(np.sort(times)) / SECOND, [0.5, 0.95, 1]).round(3).tolist()
    )
    return {"median_s": median, "p95_s": high, "longest_s": longest}


def _timeline(offsets: Array, traits: Array, timed: bool) -> list[TimelineStep]:
    step = max(int(offsets.max()) // TIMELINE_STEPS + 1, SECOND if timed else 1)
    steps = []
    for begin in range(0, int(offsets.max()) + 1, step):
        within = traits[(offsets >= begin) & (offsets < begin + step)]
        values = zip(CRITERIA, within["judged_on"].T, strict=True)
        steps.append(
            TimelineStep(
                offset_s=round(begin / SECOND, 3) if timed else None,
                overall=_outcomes(within),
                worst={
                    name: int(column[column >= 0].min())
                    for name, column in values
                    if (column >= 0).any()
                },
            )
        )
    return steps
