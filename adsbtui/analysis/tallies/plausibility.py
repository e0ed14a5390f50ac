"""The aircraft whose reports cannot be true, and the positions that the tracker rejected.

Unlocated reports take part although they are not counted, because an aircraft whose positions are
all rejected is never placed.
"""

from itertools import pairwise

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.distinct import starts_of_runs
from adsbtui.analysis.plausibility.description import describe
from adsbtui.analysis.plausibility.failures import (
    FAILURE,
    HORIZON,
    Failures,
    fails_besides_horizon,
    failures_in,
    without_glitches,
)
from adsbtui.analysis.plausibility.spoofing import spoofing_groups
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.basics.records import Bools, Ints, join, select
from adsbtui.results.plausibility import AreaEffect, HorizonState, ImplausibleAircraft
from adsbtui.results.schema import Result
from adsbtui.tracking.records import Place, address_text

_MOST_KEPT = 1_000_000
"""With a misplaced receiver nearly every span fails. More than these are read again if needed."""
_MANY_AIRCRAFT = 5
_MORE_THAN_A_GLITCH = 5
_OFTEN = 0.01
"""Over months many aircraft are spoofed once. A misplaced receiver spoils more of their reports."""

_HORIZON_NOTES = {
    "not_checked": (
        "The horizon was not checked, because the receiver's position is not known: "
        "give --reference LAT,LON or set reference in the config."
    ),
    "partly_checked": "The horizon was not checked for receivers whose position is not known.",
    "receiver_misplaced": (
        "The horizon was not checked: most aircraft would be beyond it, "
        "so the receiver's position is probably wrong."
    ),
}


class PlausibilityTally:
    """Counts each aircraft's checked and rejected reports, and keeps the spans that failed."""

    def __init__(self, tracked: TrackedInput) -> None:
        self._tracked = tracked
        fleet_size = len(tracked.roster)
        self._rejected = np.zeros(fleet_size, np.int64)
        self._horizon_checked = np.zeros(fleet_size, np.int64)
        self._beyond_horizon = np.zeros(fleet_size, np.int64)
        self._failing_otherwise = np.zeros(fleet_size, np.int64)
        self._implausible = np.zeros(fleet_size, np.bool_)
        self._kept = [FAILURE.empty()]
        self._failing_spans = 0
        self._timed = False

    def add(self, block: Classified) -> None:
        traits = block.traits
        _count(self._rejected, block, traits["rejected"] & (traits["place"] != Place.OUTSIDE))
        _count(self._horizon_checked, block, traits["horizon_checked"])
        _count(self._beyond_horizon, block, traits["fails"][:, HORIZON] & traits["implausible"])
        _count(self._failing_otherwise, block, fails_besides_horizon(block))
        if traits["timed"].any():
            self._timed = True

        failures = failures_in(block)
        self._implausible[failures["aircraft"][failures["implausible"]]] = True
        self._failing_spans += len(failures)
        if self._failing_spans <= _MOST_KEPT:
            self._kept.append(failures)

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        why_unchecked = self._why_unchecked(result)
        horizon: HorizonState = "not_checked" if why_unchecked else self._horizon_state()
        failures = self._failures(with_horizon=horizon != "receiver_misplaced")
        not_outside = select(failures, failures["place"] != Place.OUTSIDE)
        rejected = np.flatnonzero(self._rejected)
        notes = [why_unchecked] if why_unchecked else self._horizon_notes(horizon)
        result["plausibility"] = {
            "aircraft": self._listed(not_outside),
            "spoofing": spoofing_groups(not_outside, tracked),
            "rejected": int(self._rejected.sum()),
            "rejected_by_aircraft": dict(
                zip(self._addresses(rejected), self._rejected[rejected].tolist(), strict=True)
            ),
            "horizon": horizon,
            "notes": notes,
            "area": self._area_effect(failures) if tracked.query.area else None,
        }

    def _why_unchecked(self, result: Result) -> str | None:
        if self._tracked.query.method == "legacy":
            return "Nothing was checked: the legacy method has no plausibility checks."
        if result["input"]["counted"] and not self._timed:
            return "The input has no times, which the checks need."
        return None

    def _only_beyond_horizon(self) -> int:
        """A wrong position of the receiver makes no aircraft jump or crawl."""
        is_smooth = self._failing_otherwise < _MORE_THAN_A_GLITCH
        is_beyond = self._beyond_horizon > _OFTEN * self._horizon_checked
        return int(np.count_nonzero(is_smooth & is_beyond))

    def _horizon_notes(self, horizon: HorizonState) -> list[str]:
        notes = [_HORIZON_NOTES[horizon]] if horizon in _HORIZON_NOTES else []
        beyond = self._only_beyond_horizon()
        checked = np.count_nonzero(self._horizon_checked)
        if horizon != "receiver_misplaced" and beyond >= max(_MANY_AIRCRAFT, checked / 5):
            notes.append(
                f"{beyond:,} of {checked:,} aircraft fail only the horizon. A wrong position of "
                "the receiver would explain that too, so check it before you pass this on."
            )
        return notes

    def _horizon_state(self) -> HorizonState:
        checked = np.count_nonzero(self._horizon_checked)
        if checked >= _MANY_AIRCRAFT and self._only_beyond_horizon() > checked / 2:
            return "receiver_misplaced"
        if self._tracked.elsewhere and not checked:
            return "receiver_misplaced"
        if self._tracked.query.settings.reference:
            return "checked"
        return "partly_checked" if checked else "not_checked"

    def _failures(self, with_horizon: bool) -> Failures:
        parts = self._kept
        if self._failing_spans > _MOST_KEPT or not with_horizon:
            parts = [FAILURE.empty()]
            for block in self._tracked.blocks(self._implausible):
                parts.append(failures_in(block, with_horizon))
        if with_horizon:
            return without_glitches(join(parts))
        # A single bad frame is marked implausible if all around it failed the horizon.
        return without_glitches(join(parts), _MORE_THAN_A_GLITCH)

    def _listed(self, failures: Failures) -> list[ImplausibleAircraft]:
        starts = np.flatnonzero(starts_of_runs(failures["aircraft"])).tolist()
        bounds = pairwise([*starts, len(failures)])
        by_aircraft = [failures[start:end] for start, end in bounds]
        # With an area, an aircraft's implausible messages may all have come from outside it.
        listed = [own for own in by_aircraft if own["implausible"].any()]
        listed.sort(key=lambda own: int(own["first"][0]))
        return [describe(own, self._tracked) for own in listed]

    def _area_effect(self, failures: Failures) -> AreaEffect:
        reports = select(failures, failures["is_report"])
        inside = reports["place"] == Place.INSIDE
        return {
            "gained": int(reports["count"][inside].sum()),
            "lost": int(reports["count"][~inside].sum()),
            "aircraft": self._addresses(np.unique(reports["aircraft"])),
        }

    def _addresses(self, aircraft: Ints) -> list[str]:
        addresses = self._tracked.roster["address"][aircraft]
        return [address_text(address) for address in addresses.tolist()]


def _count(totals: Ints, block: Classified, conditions: Bools) -> None:
    """Adds the messages that have the marked conditions to the totals of their aircraft."""
    if conditions.any():
        chosen = conditions[block.which]
        counts = block.spans["count"][chosen].astype(np.int64)
        np.add.at(totals, block.spans["aircraft"][chosen], counts)
