"""Gathers the evidence for each aircraft's cause, under every profile."""

from enum import IntEnum
from typing import cast

import numpy as np

from adsbtui.analysis import causes
from adsbtui.analysis.causes import EVIDENCE, NO_CAUSE, Evidence, FleetEvidence
from adsbtui.analysis.classify import Classified
from adsbtui.analysis.company import Sky
from adsbtui.analysis.distinct import distinct, starts_of_runs
from adsbtui.analysis.pace import Pace
from adsbtui.analysis.roster import Basis
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.basics.records import Bools, Ints
from adsbtui.quality.indicators import LABELS
from adsbtui.quality.profiles import Claims, Profile, judge
from adsbtui.results.causes import CAUSES, CauseTotals
from adsbtui.results.decoded import FEWEST_FOR_HEALTH
from adsbtui.results.schema import AircraftRow, Result
from adsbtui.tracking.condition import unpack
from adsbtui.tracking.records import Kind, address_text

_ACCURACY = ("nac_p", "nac_v")


class _State(IntEnum):
    """What a position report can be, under any profile."""

    REPORT = 0
    HEALTHY = 1
    DEGRADED = 2


class _Mark(IntEnum):
    """What a position report can be under one profile. `Evidence` explains most of them."""

    FAILING = 0
    FAILING_DEGRADED = 1
    DESIGN_KNOWN = 2
    FAILS_SIL = 3
    FAILS_SDA = 4
    FAILS_VERSION = 5
    DESIGN_FAILING = 6
    INACCURATE = 7
    """It is healthy, and fails on NACp or NACv."""
    KNOWN_IN_VERSION_0 = 8
    FAILING_IN_VERSION_0 = 9
    """The part of `DESIGN_KNOWN` and of `DESIGN_FAILING` that is in version 0."""


_DESIGN_MARKS = {"sil": _Mark.FAILS_SIL, "sda": _Mark.FAILS_SDA, "version": _Mark.FAILS_VERSION}


class CauseTally:
    """Counts of position reports, by flight where a rule needs that, and else by aircraft."""

    def __init__(self, tracked: TrackedInput, pace: Pace) -> None:
        settings = tracked.query.settings
        flights = len(tracked.flight_owners)
        self._method = tracked.query.method
        self._thresholds = settings.interference
        self._profiles = settings.all_profiles
        self._owners = tracked.flight_owners
        self._roster = tracked.roster
        self._pace = pace
        self._states = np.zeros((flights, len(_State)), np.int32)
        self._inaccurate = np.zeros((flights, len(self._profiles)), np.int32)
        self._marks = np.zeros((len(self._roster), len(self._profiles), len(_Mark)), np.int64)
        self._sky = Sky(flights)
        self._judged: dict[Claims, bytes] = {}

    def add(self, block: Classified) -> None:
        is_report = block.traits["counted"] & (block.traits["kind"] == Kind.POSITION)
        if not is_report.any():
            self._sky.add(block, asking=is_report[block.which])
            return
        # Hundreds of conditions share a few dozen sets of flags, so the counting is by set.
        sets: dict[bytes, int] = {}
        set_of_condition = np.zeros(len(is_report), np.int64)
        set_of_condition[is_report] = [
            sets.setdefault(self._flags(unpack(packed, self._method).claims), len(sets))
            for packed in block.conditions[is_report].tolist()
        ]
        flags = np.frombuffer(b"".join(sets), np.bool_).reshape(len(sets), -1)
        is_degraded = is_report & flags[set_of_condition, _State.DEGRADED]
        self._sky.add(block, asking=is_degraded[block.which])

        chosen = is_report[block.which]
        flights = distinct(block.flights[chosen])
        rows = np.searchsorted(flights, block.flights[chosen])
        keys = rows * len(sets) + set_of_condition[block.which[chosen]]
        counts = np.bincount(keys, block.spans["count"][chosen], len(flights) * len(sets))
        sums = (counts.reshape(len(flights), len(sets)) @ flags).astype(np.int32)

        marks = sums[:, len(_State) :].reshape(len(flights), len(self._profiles), len(_Mark))
        self._states[flights] += sums[:, : len(_State)]
        self._inaccurate[flights] += marks[:, :, _Mark.INACCURATE]
        # Flights are numbered by aircraft, so those of one aircraft are neighbours.
        owners = self._owners[flights]
        firsts = np.flatnonzero(starts_of_runs(owners))
        self._marks[owners[firsts]] += np.add.reduceat(marks, firsts)

    def _flags(self, claims: Claims) -> bytes:
        """A flag for each `_State`, and then for each `_Mark` of each profile."""
        if claims not in self._judged:
            claim = claims.integrity
            threshold = self._thresholds.nuc_p if claims.version == 0 else self._thresholds.nic
            # A decoded report may state no integrity, and is then neither.
            degraded = claim is not None and claim.level < threshold
            healthy = claim is not None and not degraded and claim.rc is not None
            flags = [True, healthy, degraded]
            for profile in self._profiles.values():
                flags += _marks(claims, profile, healthy=healthy, degraded=degraded)
            self._judged[claims] = bytes(flags)
        return self._judged[claims]

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        """Adds to the aircraft and the requirements, which must be there."""
        assert result["aircraft"] is not None
        common = self._common_evidence()
        for number, name in enumerate(self._profiles):
            fleet = self._evidence(common, number)
            found = causes.causes_of(fleet)
            result["requirements"][name]["causes"] = {
                cause: CauseTotals(
                    aircraft=int(np.count_nonzero(found == index)),
                    reports=int(fleet["failing"][found == index].sum()),
                )
                for index, cause in enumerate(CAUSES)
            }
            if name == tracked.query.settings.profile:
                self._explain(result["aircraft"], fleet, found, number)

    def _by_aircraft(self, of_flights: Ints | Bools) -> Ints:
        return np.bincount(self._owners, of_flights, len(self._roster)).astype(np.int64)

    def _common_evidence(self) -> FleetEvidence:
        """The part that is the same under every profile."""
        fleet = EVIDENCE.zeros(len(self._roster))
        fleet["enough"] = self._pace.needed(causes.ENOUGH_REPORTS)
        fleet["fewest"] = self._pace.needed(causes.FEWEST_REPORTS)
        fleet["fewest_healthy"] = self._pace.needed(causes.FEWEST_REPORTS, FEWEST_FOR_HEALTH)
        fleet["proof_of_gnss"] = self._pace.needed(causes.PROOF_OF_GNSS, FEWEST_FOR_HEALTH)
        fleet["reports"] = self._by_aircraft(self._states[:, _State.REPORT])
        fleet["healthy"] = self._by_aircraft(self._states[:, _State.HEALTHY])
        fleet["degraded"] = self._by_aircraft(self._states[:, _State.DEGRADED])
        # The legacy method knows no flights.
        if self._method != "legacy":
            fleet["flights"] = self._by_aircraft(self._states[:, _State.REPORT] > 0)
        fewest = fleet["fewest"][self._owners]
        company = self._sky.company(fewest)
        is_degraded = self._states[:, _State.DEGRADED] >= fewest
        fleet["shared_flights"] = self._by_aircraft(company.shared & is_degraded)
        fleet["lone_flights"] = self._by_aircraft(company.lone & is_degraded)
        order = np.lexsort((-company.heard, -company.degraded, self._owners))
        worst = order[starts_of_runs(self._owners[order])]
        fleet["others_heard"] = company.heard[worst]
        fleet["others_degraded"] = company.degraded[worst]
        return fleet

    def _evidence(self, common: FleetEvidence, profile: int) -> FleetEvidence:
        fleet = cast(FleetEvidence, np.array(common))
        marks = self._marks[:, profile]
        fleet["failing"] = marks[:, _Mark.FAILING]
        fleet["failing_degraded"] = marks[:, _Mark.FAILING_DEGRADED]
        known, failing = _design_counts(marks)
        # A version that we only assumed is no evidence against the equipment.
        is_confirmed = self._roster["basis"] != Basis.UNCONFIRMED
        fleet["design_known"] = np.where(is_confirmed, known, 0)
        fleet["design_failing"] = np.where(is_confirmed, failing, 0)

        healthy = self._states[:, _State.HEALTHY]
        kept_gnss = self._states[:, _State.DEGRADED] < fleet["fewest"][self._owners]
        # A calm flight can count against the equipment, so it needs as many reports as a fault.
        calm = kept_gnss & (healthy >= self._pace.needed(causes.PROOF_OF_GNSS)[self._owners])
        inaccurate = calm & (self._inaccurate[:, profile] > healthy / 2)
        fleet["calm_flights"] = self._by_aircraft(calm)
        fleet["inaccurate_flights"] = self._by_aircraft(inaccurate)
        return fleet

    def _explain(
        self, rows: list[AircraftRow], fleet: FleetEvidence, found: Ints, profile: int
    ) -> None:
        for row in rows:
            row["cause"] = None
            row["evidence"] = None
        by_address = {row["address"]: row for row in rows}
        by_design = causes.fails_by_design(fleet)
        names = fleet.dtype.names or ()
        for index in np.flatnonzero(found != NO_CAUSE).tolist():
            row = by_address[address_text(int(self._roster["address"][index]))]
            own = cast(Evidence, dict(zip(names, np.asarray(fleet)[index].item(), strict=True)))
            cause = CAUSES[found[index]]
            row["cause"] = cause
            if by_design[index]:
                marks = self._marks[index, profile]
                failed = [LABELS[key] for key, mark in _DESIGN_MARKS.items() if marks[mark]]
                row["evidence"] = causes.design_sentence(own, failed)
            else:
                row["evidence"] = causes.sentence(cause, own)


def _design_counts(marks: Ints) -> tuple[Ints, Ints]:
    """`design_known` and `design_failing`, without version 0 where most reports have a later one.

    A ground station calls every aircraft version 0 until it has heard its status.
    """
    known = marks[:, _Mark.DESIGN_KNOWN]
    failing = marks[:, _Mark.DESIGN_FAILING]
    is_later = 2 * marks[:, _Mark.KNOWN_IN_VERSION_0] < known
    return (
        np.where(is_later, known - marks[:, _Mark.KNOWN_IN_VERSION_0], known),
        np.where(is_later, failing - marks[:, _Mark.FAILING_IN_VERSION_0], failing),
    )


def _marks(claims: Claims, profile: Profile, *, healthy: bool, degraded: bool) -> list[bool]:
    """A flag for each `_Mark`."""
    verdict = judge(claims, profile)
    flags = dict.fromkeys(_Mark, False)
    flags[_Mark.FAILING] = bool(verdict.failed)
    flags[_Mark.FAILING_DEGRADED] = degraded and bool(verdict.failed)
    flags[_Mark.INACCURATE] = healthy and any(key in verdict.failed for key in _ACCURACY)
    # Without a bound, sound equipment too sends SIL 0, and some sends SDA 0.
    if claims.integrity is not None and claims.integrity.rc is not None:
        fails = any(key in verdict.failed for key in _DESIGN_MARKS)
        is_unheard = any(key in verdict.missing for key in _DESIGN_MARKS)
        flags[_Mark.DESIGN_FAILING] = fails
        flags[_Mark.DESIGN_KNOWN] = fails or not is_unheard
        if claims.version == 0:
            flags[_Mark.KNOWN_IN_VERSION_0] = flags[_Mark.DESIGN_KNOWN]
            flags[_Mark.FAILING_IN_VERSION_0] = fails
        for key, mark in _DESIGN_MARKS.items():
            flags[mark] = key in verdict.failed
    return list(flags.values())
