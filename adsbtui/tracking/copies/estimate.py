"""Takes back the matches that must have been an aircraft's own repeats: step 3 of the search.

Take the path that brought most of an aircraft's frames. If it brought 70 of 91 different markers,
and 140 other frames, then those stand for about 140 * 91 / 70 = 182 transmissions. If matching
left only 160, 22 of its matches are taken back.
"""

import numpy as np

from adsbtui.basics.records import Bools, Floats, Ints
from adsbtui.tracking.copies.evidence import LEAST_MARKERS, Evidence
from adsbtui.tracking.copies.frames import Frames
from adsbtui.tracking.copies.loops import NONE


def surplus_matches(
    frames: Frames, evidence: Evidence, originals: Ints, current: slice, doubtful: Ints
) -> Ints:
    """Those of the `doubtful` indexes to take back, spread evenly over each aircraft's."""
    surplus = _missing_transmissions(frames, evidence, originals, current)
    doubtful = doubtful[np.argsort(frames.aircraft[doubtful], kind="stable")]
    aircraft = frames.aircraft[doubtful]
    rank = np.arange(len(doubtful)) - np.searchsorted(aircraft, aircraft)
    count = np.bincount(aircraft)[aircraft]
    # Each match earns surplus / count, and is taken back if that completes a whole number.
    earned_before = rank * surplus[aircraft] // count
    earned_after = (rank + 1) * surplus[aircraft] // count
    taken_back: Ints = doubtful[earned_after > earned_before]
    return taken_back


def _missing_transmissions(
    frames: Frames, evidence: Evidence, originals: Ints, current: slice
) -> Ints:
    """By aircraft: how many more transmissions its markers suggest than matching has left."""
    aircraft = frames.aircraft[current]
    paths = frames.paths[current]
    is_marker = evidence.is_marker[current]
    is_original = originals[current] == NONE

    def by_aircraft(which: Bools) -> Ints:
        return np.bincount(aircraft[which], minlength=len(frames))

    best_path = _best_paths(frames, current)
    on_best = paths == best_path[aircraft]
    markers_sent = by_aircraft(is_marker & is_original)
    markers_brought = by_aircraft(is_marker & on_best)
    uneven = _heard_unevenly(frames, evidence, current)

    few = markers_brought < LEAST_MARKERS
    sent_on_path = np.bincount(best_path, markers_sent)[best_path]
    brought_on_path = np.bincount(best_path, markers_brought)[best_path]
    markers_sent = np.where(few, sent_on_path, markers_sent)
    markers_brought = np.where(few, brought_on_path, markers_brought)
    # At a steady lag an aircraft's own matches say more than other aircraft's markers do.
    uneven = np.where(few, uneven.any() & ~evidence.steady[best_path], uneven)

    # Dividing by a small count overestimates on average, which Chapman's added 1 makes up for.
    added = np.where(markers_sent > markers_brought, 1, 0)
    ratio = (markers_sent + added) / np.maximum(markers_brought + added, 1)
    expected = by_aircraft(~is_marker & on_best) * ratio
    missing = np.where(uneven, expected - by_aircraft(~is_marker & is_original), 0)
    return _without_chance(missing)


def _without_chance(missing: Floats) -> Ints:
    """Whole numbers from zero up, with the same sum.

    By chance, some aircraft seem to miss transmissions and others to have too many. To heed only
    the former would inflate the count.
    """
    positive = np.maximum(missing, 0)
    share = max(missing.sum(), 0) / max(positive.sum(), 1)
    running_sums = np.rint(np.cumsum(positive * share))
    return np.diff(running_sums, prepend=0).astype(np.int64)


def _best_paths(frames: Frames, current: slice) -> Ints:
    """By aircraft: the path that brought most of its frames."""
    counts = np.bincount(frames.on_same_path(frames.aircraft, current).first)
    leaders = np.flatnonzero(counts)
    size = len(frames.path_names)
    # A score is the count, with the path as its last digit in base `size`.
    scores = np.zeros(len(frames), np.int64)
    np.maximum.at(
        scores,
        frames.aircraft[current][leaders],
        counts[leaders] * size + frames.paths[current][leaders],
    )
    return scores % size


def _heard_unevenly(frames: Frames, evidence: Evidence, current: slice) -> Bools:
    """By aircraft: false if every marker came equally often, and more than once.

    Then no path misses anything, so that every match is right and needs no estimate.
    """
    counts = np.bincount(frames.equal.first[evidence.is_marker], minlength=len(frames))
    # Outside `current`, a marker's other copies may lie beyond the frames that we have.
    whole = current.start + np.flatnonzero(counts[current])
    most = np.full(len(frames), 2)
    np.maximum.at(most, frames.aircraft[whole], counts[whole])
    uneven = np.zeros(len(frames), bool)
    came_less_often = whole[counts[whole] < most[frames.aircraft[whole]]]
    uneven[frames.aircraft[came_less_often]] = True
    return uneven
