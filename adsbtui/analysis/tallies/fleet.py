"""Totals for each aircraft."""

import numpy as np

from adsbtui.analysis.classify import NO_VALUE, Classified
from adsbtui.analysis.roster import Basis, Roster
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.basics.records import Ints
from adsbtui.identity.callsigns import callsigns
from adsbtui.identity.categories import category_of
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
        self._decoded = np.zeros(size, np.int64)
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

        decoded = block.traits["decoded"][which]
        np.add.at(self._decoded, owners[decoded], counts[decoded])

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
        # A year has tens of thousands of aircraft, and reading an array item by item is slow.
        # So each column becomes a list first.
        roster = self._roster
        addresses = roster["address"][heard].tolist()
        identifications = roster["identification"][heard].tolist()
        names = callsigns(roster["identification"][heard])
        versions = roster["version"][heard].tolist()
        bases = roster["basis"][heard].tolist()
        dated = (roster["last_seen"][heard] != NEVER).tolist()
        first_seen = iso_times(roster["first_seen"][heard])
        last_seen = iso_times(roster["last_seen"][heard])
        reports = self._kinds[heard, Kind.POSITION].tolist()
        decoded = self._decoded[heard].tolist()
        status = self._kinds[heard, Kind.STATUS].tolist()
        verdicts = self._outcomes[heard].tolist()
        failures = self._failed[heard].tolist()
        indicators = _all_indicators(self._values[heard])

        rows: list[AircraftRow] = []
        for index, positions in enumerate(reports):
            overall = outcomes(verdicts[index])
            failed = zip(CRITERIA, failures[index], strict=True)
            row: AircraftRow = {
                "address": address_text(addresses[index]),
                "callsign": names[index],
                "version": versions[index],
                "version_source": _VERSION_SOURCES[bases[index]],
                "first_seen": first_seen[index] if dated[index] else None,
                "last_seen": last_seen[index] if dated[index] else None,
                "positions": positions,
                "status": status[index],
                "indicators": indicators[index],
                "overall": overall,
                "fail_share": round(overall["fail"] / positions, 6) if positions else None,
                "failed": {name: count for name, count in failed if count},
                "pattern": _pattern(overall, positions) if positions else None,
                "category": category_of(identifications[index]),
            }
            if decoded[index]:
                row["decoded"] = decoded[index]
            rows.append(row)
        result["aircraft"] = rows


def iso_times(moments: Ints) -> list[str]:
    """What `times.iso` gives for each moment, in a fraction of its time."""
    texts = np.datetime_as_string(moments.astype("datetime64[us]"), unit="ms").tolist()
    return [f"{text.removesuffix('.000')}Z" for text in texts]


def _all_indicators(values: Ints) -> list[dict[str, UsualAndWorst]]:
    """From counts by aircraft, indicator and value."""
    usual = values.argmax(axis=2).tolist()
    lowest = (values > 0).argmax(axis=2)
    worst = np.where(values.any(axis=2), lowest, NO_VALUE).tolist()
    return list(map(_indicators, usual, worst))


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
