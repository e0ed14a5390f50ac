"""Totals for each aircraft."""

import numpy as np

from adsbtui.analysis.classify import NO_VALUE, Classified
from adsbtui.analysis.roster import Basis, Roster
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.basics.times import iso
from adsbtui.modes.decoded import callsign
from adsbtui.quality.indicators import CRITERIA, PER_AIRCRAFT
from adsbtui.results.schema import (
    OUTCOMES,
    AircraftRow,
    FailurePattern,
    Outcomes,
    Result,
    UsualAndWorst,
    VersionSource,
    outcomes,
)
from adsbtui.tracking.records import AIRCRAFT_KINDS, NEVER, Kind, address_text

ALWAYS = 0.9
"""An aircraft fails "always" if this share of its reports fail, or if most fail and none pass."""

_VERSION_SOURCES: dict[Basis, VersionSource] = {
    Basis.UNCONFIRMED: "unconfirmed",
    Basis.PRESUMED: "presumed",
    Basis.ANNOUNCED: "announced",
}
_VALUES_PER_INDICATOR = 16
"""No indicator has more than four bits."""


class FleetTally:
    """Counts of messages. The first axis of each array is the aircraft's index in the roster."""

    def __init__(self, roster: Roster) -> None:
        size = len(roster)
        self._roster = roster
        self._kinds = np.zeros((size, AIRCRAFT_KINDS), np.int64)
        self._outcomes = np.zeros((size, len(OUTCOMES)), np.int64)
        self._failed = np.zeros((size, len(CRITERIA)), np.int64)
        self._values = np.zeros((size, len(PER_AIRCRAFT), _VALUES_PER_INDICATOR), np.int64)

    def add(self, block: Classified) -> None:
        # Many spans share their aircraft and condition, so each such pair is summed first.
        counted = block["counted"]
        conditions = len(block.conditions)
        keys = block.spans["aircraft"][counted].astype(np.int64) * conditions + block.which[counted]
        pairs, pair_of_span = np.unique(keys, return_inverse=True)
        counts = np.bincount(pair_of_span, block.spans["count"][counted]).astype(np.int64)
        owners, which = np.divmod(pairs, conditions)

        kinds = block.traits["kind"][which]
        np.add.at(self._kinds, (owners, kinds), counts)

        reports = kinds == Kind.POSITION
        outcome = block.traits["outcome"][which[reports]]
        np.add.at(self._outcomes, (owners[reports], outcome), counts[reports])

        pair, criterion = np.nonzero(block.traits["failed"][which])
        np.add.at(self._failed, (owners[pair], criterion), counts[pair])

        values = block.traits["values"][which]
        pair, indicator = np.nonzero(values != NO_VALUE)
        np.add.at(self._values, (owners[pair], indicator, values[pair, indicator]), counts[pair])

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        """Lists, by address, each aircraft with a counted position, status or velocity message."""
        heard = np.flatnonzero(self._kinds.any(axis=1))
        # These are found for all aircraft at once, since a year has tens of thousands.
        values = self._values[heard]
        usual = values.argmax(axis=2).tolist()
        lowest = (values > 0).argmax(axis=2)
        worst = np.where(values.any(axis=2), lowest, NO_VALUE).tolist()
        indicators = map(_indicators, usual, worst)
        result["aircraft"] = list(map(self._row, heard.tolist(), indicators))

    def _row(self, index: int, indicators: dict[str, UsualAndWorst]) -> AircraftRow:
        aircraft = self._roster[index]
        has_dates = aircraft["last_seen"] != NEVER
        kinds = self._kinds[index].tolist()
        positions = kinds[Kind.POSITION]
        overall = outcomes(self._outcomes[index].tolist())
        failed = zip(CRITERIA, self._failed[index].tolist(), strict=True)
        return {
            "address": address_text(int(aircraft["address"])),
            "callsign": callsign(int(aircraft["identification"])),
            "version": int(aircraft["version"]),
            "version_source": _VERSION_SOURCES[Basis(aircraft["basis"])],
            "first_seen": iso(int(aircraft["first_seen"])) if has_dates else None,
            "last_seen": iso(int(aircraft["last_seen"])) if has_dates else None,
            "positions": positions,
            "status": kinds[Kind.STATUS],
            "indicators": indicators,
            "overall": overall,
            "fail_share": round(overall["fail"] / positions, 6) if positions else None,
            "failed": {name: count for name, count in failed if count},
            "pattern": _pattern(overall, positions) if positions else None,
        }


def _indicators(usual: list[int], worst: list[int]) -> dict[str, UsualAndWorst]:
    return {
        name: {"usual": usual[index], "worst": worst[index]}
        for index, name in enumerate(PER_AIRCRAFT)
        if worst[index] != NO_VALUE
    }


def _pattern(overall: Outcomes, positions: int) -> FailurePattern:
    nearly_all_fail = overall["fail"] >= ALWAYS * positions
    most_fail = overall["fail"] > positions / 2
    if nearly_all_fail or (most_fail and not overall["pass"]):
        return "always"
    return "at_times" if overall["fail"] else "never"
