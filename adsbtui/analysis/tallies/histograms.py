"""Totals over all aircraft: the histograms of each version, and the requirement figures."""

from collections import Counter, defaultdict
from typing import cast

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.pace import Pace
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.quality.indicators import CRITERIA, HISTOGRAMS
from adsbtui.quality.profiles import Claims, Profile, judge
from adsbtui.quality.tables import EPU_BY_NAC_P, Method, metres_key, sorted_histogram
from adsbtui.results.decoded import decoded_input
from adsbtui.results.requirements import requirement
from adsbtui.results.schema import (
    OUTCOMES,
    AircraftRow,
    Histogram,
    Input,
    Places,
    Requirement,
    Result,
    VersionCounts,
    outcomes,
    status_count,
)
from adsbtui.tracking.condition import Condition, unpack
from adsbtui.tracking.records import Kind, Place

_ConditionCounts = list[tuple[Condition, int]]
"""Conditions, each with the number of messages that had it."""


class HistogramTally:
    """The number of messages with each condition, from which all the histograms follow."""

    def __init__(self, method: Method, pace: Pace) -> None:
        self._method = method
        self._pace = pace
        self._by_condition: Counter[int] = Counter()

    def add(self, block: Classified) -> None:
        counts = np.bincount(block.which, block.spans["count"]).astype(np.int64)
        for packed, count in zip(block.conditions.tolist(), counts.tolist(), strict=True):
            self._by_condition[packed] += count

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        messages: _ConditionCounts = []
        for packed, count in self._by_condition.items():
            meaning = unpack(packed, self._method)
            if meaning.kind != Kind.RECORDING:
                messages.append((meaning, count))
        inside = [(meaning, count) for meaning, count in messages if meaning.place == Place.INSIDE]

        result["input"]["positions"] = _places(messages)
        result["input"]["kinds"] = _kinds(inside, result["input"]["counted"])
        if any(meaning.decoded for meaning, _ in messages):
            _add_decoded(result["input"], inside, self._pace)
        assert result["aircraft"] is not None
        result["versions"] = _versions(inside, result["aircraft"])
        reports = _reports_by_claims(inside)
        for name, profile in tracked.query.settings.all_profiles.items():
            figures = requirement(result["versions"], profile)
            _add_verdicts(figures, reports, profile)
            result["requirements"][name] = figures


def _places(messages: _ConditionCounts) -> Places:
    reports: Counter[Place] = Counter()
    for meaning, count in messages:
        if meaning.kind == Kind.POSITION:
            reports[meaning.place] += count
    return {
        "inside": reports[Place.INSIDE],
        "outside": reports[Place.OUTSIDE],
        "unlocated": reports[Place.UNLOCATED],
    }


def _kinds(messages: _ConditionCounts, counted: int) -> Histogram:
    kinds = {"airborne": 0, "surface": 0, "status": 0, "velocity": 0}
    for meaning, count in messages:
        if meaning.kind == Kind.STATUS:
            kinds["status"] += count
        elif meaning.kind == Kind.VELOCITY:
            kinds["velocity"] += count
        elif meaning.on_surface:
            kinds["surface"] += count
        else:
            kinds["airborne"] += count
    kinds["other"] = counted - sum(kinds.values())
    return kinds


def _add_decoded(summary: Input, messages: _ConditionCounts, pace: Pace) -> None:
    reports = sum(count for meaning, count in messages if meaning.decoded)
    decoded = decoded_input(reports, summary["counted"] - reports, pace.usual_s)
    summary["decoded"] = decoded
    for key in decoded["not_available"]:
        summary["kinds"].pop(key, None)


def _versions(messages: _ConditionCounts, aircraft: list[AircraftRow]) -> dict[str, VersionCounts]:
    fleet = Counter(row["version"] for row in aircraft)
    unconfirmed = Counter(
        row["version"] for row in aircraft if row["version_source"] == "unconfirmed"
    )
    kinds: defaultdict[int, Counter[Kind]] = defaultdict(Counter)
    histograms: defaultdict[tuple[int, str], Counter[str]] = defaultdict(Counter)
    for meaning, count in messages:
        kinds[meaning.version][meaning.kind] += count
        for name, key in _histogram_keys(meaning).items():
            histograms[meaning.version, name][key] += count

    versions = {}
    for version in sorted(fleet.keys() | kinds.keys()):
        counts: dict[str, int | Histogram] = {
            "aircraft": fleet[version],
            "unconfirmed": unconfirmed[version],
            "positions": kinds[version][Kind.POSITION],
            "status": kinds[version][Kind.STATUS],
        }
        for name in HISTOGRAMS:
            counts[name] = sorted_histogram(histograms[version, name])
        versions[str(version)] = cast(VersionCounts, counts)
        _mark_unavailable(versions[str(version)])
    return versions


def _mark_unavailable(counts: VersionCounts) -> None:
    """Of the histograms that a station may leave out, the schema lets these two be None."""
    if status_count(counts) is None:
        counts["nac_v"] = counts["nac_v"] or None
        counts["sda"] = counts["sda"] or None


def _histogram_keys(meaning: Condition) -> dict[str, str]:
    """For each histogram that a message adds to, the key that it counts under."""
    keys = {name: str(value) for name, value in meaning.values.items()}
    if claim := meaning.claims.integrity:
        keys["rc_m"] = metres_key(claim.rc)
        if meaning.version == 0:
            keys["epu_m"] = metres_key(claim.epu)
    if meaning.version > 0 and "nac_p" in meaning.values:
        keys["epu_m"] = metres_key(EPU_BY_NAC_P.get(meaning.values["nac_p"]))
    return keys


def _reports_by_claims(messages: _ConditionCounts) -> Counter[Claims]:
    reports: Counter[Claims] = Counter()
    for meaning, count in messages:
        if meaning.kind == Kind.POSITION:
            reports[meaning.claims] += count
    return reports


def _add_verdicts(figures: Requirement, reports: Counter[Claims], profile: Profile) -> None:
    """Fills in the figures for which each report is judged on all criteria at once."""
    overall: Counter[str] = Counter()
    failed: Counter[str] = Counter()
    missing: Counter[str] = Counter()
    for claims, count in reports.items():
        verdict = judge(claims, profile)
        overall[verdict.outcome] += count
        for name in verdict.failed:
            failed[name] += count
        if verdict.outcome == "unknown":
            for name in verdict.missing:
                missing[name] += count
    figures["overall"] = outcomes([overall[outcome] for outcome in OUTCOMES])
    figures["failed"] = {name: failed[name] for name in CRITERIA if failed[name]}
    figures["missing"] = {name: missing[name] for name in CRITERIA if missing[name]}
