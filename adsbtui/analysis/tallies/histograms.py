"""Totals over all aircraft: the histograms of each version, and the requirement figures."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import cast

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.modes.me import is_surface
from adsbtui.quality.profiles import CRITERIA, Claims, Profile, judge
from adsbtui.quality.tables import EPU_BY_NAC_P, Method, metres_key, sorted_histogram
from adsbtui.results.requirements import requirement
from adsbtui.results.schema import (
    HISTOGRAMS,
    AircraftRow,
    Histogram,
    Places,
    Requirement,
    VersionCounts,
)
from adsbtui.tracking.condition import Condition, unpack
from adsbtui.tracking.records import Kind, Place


class Histograms:
    def __init__(self, method: Method) -> None:
        self._method = method
        self._by_condition: Counter[int] = Counter()

    def add(self, block: Classified) -> None:
        counts = np.bincount(block.which, block.spans["count"]).astype(np.int64)
        self._by_condition.update(
            dict(zip(block.conditions.tolist(), counts.tolist(), strict=True))
        )

    def _messages(self, *places: Place) -> list[tuple[Condition, int]]:
        meanings = (
            (unpack(packed, self._method), count) for packed, count in self._by_condition.items()
        )
        return [
            (m, count) for m, count in meanings if m.place in places and m.kind != Kind.RECORDING
        ]

    def places(self) -> Places:
        inside, outside, unlocated = (
            sum(count for meaning, count in self._messages(place) if meaning.kind == Kind.POSITION)
            for place in Place
        )
        return {"inside": inside, "outside": outside, "unlocated": unlocated}

    def kinds(self, counted: int) -> Histogram:
        kinds = dict.fromkeys(("airborne", "surface", "status", "velocity"), 0)
        for meaning, count in self._messages(Place.INSIDE):
            report = "surface" if is_surface(meaning.type_code) else "airborne"
            kinds[report if meaning.kind == Kind.POSITION else meaning.kind.name.lower()] += count
        return kinds | {"other": counted - sum(kinds.values())}

    def versions(self, aircraft: list[AircraftRow]) -> dict[str, VersionCounts]:
        totals: defaultdict[int, Counter[str]] = defaultdict(Counter)
        tables: defaultdict[tuple[int, str], Counter[str]] = defaultdict(Counter)
        for row in aircraft:
            totals[row["version"]].update(
                aircraft=1, unconfirmed=int(row["version_source"] == "unconfirmed")
            )
        for meaning, count in self._messages(Place.INSIDE):
            totals[meaning.version][meaning.kind.name] += count
            for name, key in _entries(meaning).items():
                tables[meaning.version, name][key] += count
        return {
            str(version): cast(
                VersionCounts,
                {
                    "aircraft": total["aircraft"],
                    "unconfirmed": total["unconfirmed"],
                    "positions": total[Kind.POSITION.name],
                    "status": total[Kind.STATUS.name],
                    **{name: sorted_histogram(tables[version, name]) for name in HISTOGRAMS},
                },
            )
            for version, total in sorted(totals.items())
        }

    def requirements(
        self, versions: Mapping[str, VersionCounts], profiles: Mapping[str, Profile]
    ) -> dict[str, Requirement]:
        reports: Counter[Claims] = Counter()
        for meaning, count in self._messages(Place.INSIDE):
            if meaning.kind == Kind.POSITION:
                reports[meaning.claims] += count
        return {
            name: _judged(requirement(versions, profile), reports, profile)
            for name, profile in profiles.items()
        }


def _entries(meaning: Condition) -> dict[str, str]:
    """The key that a message adds to in each histogram."""
    entries = {name: str(value) for name, value in meaning.values.items()}
    if claim := meaning.claims.integrity:
        entries["rc_m"] = metres_key(claim.rc)
        if meaning.version == 0:
            entries["epu_m"] = metres_key(claim.epu)
    elif meaning.version and "nac_p" in meaning.values:
        entries["epu_m"] = metres_key(EPU_BY_NAC_P.get(meaning.values["nac_p"]))
    return entries


def _judged(figures: Requirement, reports: Counter[Claims], profile: Profile) -> Requirement:
    outcomes, failed, missing = Counter[str](), Counter[str](), Counter[str]()
    for claims, count in reports.items():
        verdict = judge(claims, profile)
        outcomes[verdict.outcome] += count
        failed.update(dict.fromkeys(verdict.failed, count))
        missing.update(dict.fromkeys(() if verdict.failed else verdict.missing, count))
    figures["overall"] = {
        "pass": outcomes["pass"],
        "fail": outcomes["fail"],
        "unknown": outcomes["unknown"],
    }
    figures["failed"] = {name: failed[name] for name in CRITERIA if failed[name]}
    figures["missing"] = {name: missing[name] for name in CRITERIA if missing[name]}
    return figures
