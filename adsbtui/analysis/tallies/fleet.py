"""Totals for each aircraft."""

from typing import Literal

import numpy as np

from adsbtui.analysis.classify import INDICATORS, OUTCOMES, Classified
from adsbtui.basics.jit import Array
from adsbtui.basics.times import iso
from adsbtui.modes.decoded import callsign
from adsbtui.quality.profiles import CRITERIA
from adsbtui.quality.tables import CONFIRMING_REPORTS
from adsbtui.results.schema import AircraftRow, Indicator, Outcomes, outcomes
from adsbtui.tracking.records import AIRCRAFT_KINDS, NEVER, UNANNOUNCED, Kind, address_text

ALWAYS = 0.9
"""An aircraft that fails in this share of its reports, or in most and passes in none, fails "always"."""

_VALUES = 16


def last_versions(fleet: Array) -> Array:
    return np.where(fleet["version"] == UNANNOUNCED, 0, fleet["version"])


class FleetTally:
    def __init__(self, fleet: Array) -> None:
        self._fleet = fleet
        self._kinds = np.zeros((len(fleet), AIRCRAFT_KINDS), np.int64)
        self._outcomes = np.zeros((len(fleet), len(OUTCOMES)), np.int64)
        self._failed = np.zeros((len(fleet), len(CRITERIA)), np.int64)
        self._values = np.zeros((len(fleet), len(INDICATORS), _VALUES), np.int64)

    def add(self, block: Classified) -> None:
        counted = block["counted"]
        # Many spans share their aircraft and condition, so those are summed first.
        keys = (
            block.spans["aircraft"][counted].astype(np.int64) * len(block.traits)
            + block.which[counted]
        )
        pairs, inverse = np.unique(keys, return_inverse=True)
        counts = np.bincount(inverse, block.spans["count"][counted]).astype(np.int64)
        owners, which = np.divmod(pairs, len(block.traits))
        kinds, values = block.traits["kind"][which], block.traits["values"][which]
        np.add.at(self._kinds, (owners, kinds), counts)
        np.add.at(
            self._outcomes,
            (owners, block.traits["outcome"][which]),
            counts * (kinds == Kind.POSITION),
        )
        pair, criterion = np.nonzero(block.traits["failed"][which])
        np.add.at(self._failed, (owners[pair], criterion), counts[pair])
        pair, indicator = np.nonzero(values >= 0)
        np.add.at(self._values, (owners[pair], indicator, values[pair, indicator]), counts[pair])

    def rows(self) -> list[AircraftRow]:
        """Every aircraft with a counted position report, status or velocity message, by address."""
        slots = np.flatnonzero(self._kinds.any(axis=1))
        slots = slots[np.argsort(self._fleet["address"][slots])]
        values = self._values[slots]
        usual = values.argmax(axis=2).tolist()
        worst = np.where(values.any(axis=2), (values > 0).argmax(axis=2), -1).tolist()
        aircraft = self._fleet[["address", "identification", "version", "first_seen", "last_seen"]][
            slots
        ].tolist()
        tallies = (tally[slots].tolist() for tally in (self._kinds, self._outcomes, self._failed))
        return [_row(*parts) for parts in zip(aircraft, *tallies, usual, worst, strict=True)]


def _row(
    aircraft: tuple[int, ...],
    kinds: list[int],
    judged: list[int],
    failed: list[int],
    usual: list[int],
    worst: list[int],
) -> AircraftRow:
    address, identification, version, first_seen, last_seen = aircraft
    positions, overall = kinds[Kind.POSITION], outcomes(judged)
    announced = version != UNANNOUNCED
    return {
        "address": address_text(address),
        "callsign": callsign(identification),
        "version": version if announced else 0,
        "version_source": "announced"
        if announced
        else "presumed"
        if positions >= CONFIRMING_REPORTS
        else "unconfirmed",
        "first_seen": None if last_seen == NEVER else iso(first_seen),
        "last_seen": None if last_seen == NEVER else iso(last_seen),
        "positions": positions,
        "status": kinds[Kind.STATUS],
        "indicators": {
            name: Indicator(usual=mode, worst=lowest)
            for name, mode, lowest in zip(INDICATORS, usual, worst, strict=True)
            if lowest >= 0
        },
        "overall": overall,
        "fail_share": round(overall["fail"] / positions, 6) if positions else None,
        "failed": {name: count for name, count in zip(CRITERIA, failed, strict=True) if count},
        "pattern": _pattern(overall, positions) if positions else None,
    }


def _pattern(overall: Outcomes, positions: int) -> Literal["always", "at_times", "never"]:
    if overall["fail"] >= ALWAYS * positions or (
        not overall["pass"] and overall["fail"] * 2 > positions
    ):
        return "always"
    return "at_times" if overall["fail"] else "never"
