"""Pairs copies with their originals: step 2 of the search for copies."""

import numpy as np

from adsbtui.basics.records import Bools, Ints
from adsbtui.modes import me
from adsbtui.tracking.copies.estimate import surplus_matches
from adsbtui.tracking.copies.evidence import SHORTEST_REPEAT, Evidence, Habit, gather
from adsbtui.tracking.copies.frames import Frames
from adsbtui.tracking.copies.loops import NONE, match
from adsbtui.tracking.copies.totals import CopyTotals

_SLOW_TYPE_CODES = (1, 2, 3, 4, me.EMERGENCY, me.STATUS)
"""These are repeated every 2.5 s or more, too seldom to be mistaken for a copy."""


def find_originals(
    frames: Frames, originals: Ints, current: slice, habits: dict[int, Habit], totals: CopyTotals
) -> None:
    """Writes the index of each copy's original, for the frames of `current`.

    Those before it have been decided, and those after it only serve as evidence.
    """
    evidence = gather(frames, habits)
    repeated = current.start + np.flatnonzero(frames.equal.previous[current] != NONE)
    markers = repeated[evidence.is_marker[repeated]]
    originals[markers] = frames.equal.first[markers]
    others = repeated[~evidence.is_marker[repeated]]
    match(
        others,
        frames.times,
        frames.paths,
        frames.equal.previous,
        evidence.least_lag,
        evidence.most_lag,
        evidence.deliveries,
        originals,
    )
    matched = others[originals[others] != NONE]
    doubtful = matched[_could_be_repeats(frames, evidence, matched, originals[matched])]
    if len(doubtful):
        originals[surplus_matches(frames, evidence, originals, current, doubtful)] = NONE

    copies = repeated[originals[repeated] != NONE]
    totals.add_copies(frames, copies, int((originals[doubtful] != NONE).sum()))
    # Other matches may be chance, so they give the lag only where there can be no markers.
    timing = markers if evidence.has_movement else copies
    totals.lags.add(frames, timing, originals[timing])
    too_late = evidence.too_late
    too_late = too_late[(too_late >= current.start) & (too_late < current.stop)]
    totals.too_late.add(frames, too_late, frames.equal.first[too_late])


def _could_be_repeats(frames: Frames, evidence: Evidence, copies: Ints, originals: Ints) -> Bools:
    """For each match, whether a repeat by the aircraft would have been matched just as well."""
    path = frames.paths[copies]
    other = frames.paths[originals]
    lag_range = (evidence.most_lag - evidence.least_lag)[path, other]
    lags = frames.times[copies] - frames.times[originals]
    too_wide = np.where(path == other, lags >= SHORTEST_REPEAT, lag_range >= 2 * SHORTEST_REPEAT)
    is_slow = np.isin(me.bits(frames.fields[copies], me.TYPE_CODE), _SLOW_TYPE_CODES)
    doubtful: Bools = (too_wide | evidence.bunched[path] | evidence.bunched[other]) & ~is_slow
    return doubtful
