"""What a minute's position reports show of the paths: step 1 of the search for copies."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from adsbtui.basics.records import Bools, Ints
from adsbtui.basics.times import MINUTE, SECOND
from adsbtui.modes import me
from adsbtui.tracking.copies.frames import Frames
from adsbtui.tracking.copies.loops import NONE, WINDOW

SHORTEST_REPEAT = 3 * SECOND // 10
"""No aircraft sends two messages of one kind this soon: the standard's least interval is 0.4 s."""

LEAST_MARKERS = 10
"""An aircraft with fewer, as one that is parked or has no GNSS, goes by its path's others."""

MOVING_POSITIONS = 4
"""An aircraft with this many different reports moves. A frozen position has two: even and odd."""
_NO_LAG = -1
"""As the widest lag, this leaves a range with nothing in it."""
LEAST_SIGNS = 3
"""Reports that must show a path to deliver frames twice, before we believe it."""
_LEAST_LAGS = 5
"""Markers that two paths must share, before we trust their range of lags."""
_BUNCHED_SHARE = 0.02
"""A path is bunched if more of its reports than this follow a different one too soon."""
LATE_SHARE = 0.1
"""Up to this share of a path's reports can come again late by chance."""
_USUAL_QUANTILE = 0.9
_MARGIN_IN_SPACINGS = 4
"""A range of lags is widened by this many times the mean spacing of its samples."""
_MARGIN_BETWEEN_PATHS = SECOND // 10
_MARGIN_WITHIN_PATH = 3 * SECOND // 1000
"""Narrower, since within one path any own repeat at this distance passes for a copy."""
_MOST_DELIVERIES = 16
_STEADY = SECOND // 20
"""A lag that varies by less than this is steady."""
HABIT_LIFE = 10 * MINUTE
"""A habit is relied on for this long after markers last showed it."""


class Habit(NamedTuple):
    """A path was seen to bring transmissions again after a steady lag."""

    least_lag: int
    most_lag: int
    seen: int
    """The moment at which markers last showed it."""


@dataclass(frozen=True)
class Evidence:
    """What one minute shows of the frames and the paths. Lags are in microseconds."""

    is_marker: Bools
    """For each frame, whether it is a position report that was sent only once."""
    too_late: Ints
    """Indexes of the position reports that came before, but more than `WINDOW` earlier."""
    has_movement: bool
    """Whether any aircraft is in flight, so that there could have been markers."""
    least_lag: Ints
    """By a copy's path and its original's: how much later than the original it can be stamped."""
    most_lag: Ints
    deliveries: Ints
    """For each frame, how often its path may bring one transmission of its aircraft."""
    steady: Bools
    """For each path, whether it brings transmissions again after a lag that hardly varies."""
    bunched: Bools
    """For each path, whether frames that were sent at different times get about the same stamp."""


class _Reports:
    """The reports with a position among the frames. Every array has an entry for each."""

    def __init__(self, frames: Frames) -> None:
        self._frames = frames
        self.indexes = np.flatnonzero(me.has_coordinates(frames.fields))
        self.paths: Ints = frames.paths[self.indexes]
        self.first: Ints = frames.equal.first[self.indexes]
        """The index of the first frame that equals it."""
        times = frames.times[self.indexes]
        self.lags: Ints = times - frames.times[self.first]
        self.is_repeat: Bools = (
            frames.on_same_path(frames.equal.first, self.indexes).previous != NONE
        )
        """Whether its own path brought an equal frame before."""

        before = frames.on_same_path(frames.aircraft, self.indexes).previous
        self.intervals: Ints = times - times[before]
        """Since the aircraft's report before it on the same path."""
        self.too_soon: Bools = (before != NONE) & (np.abs(self.intervals) < SHORTEST_REPEAT)
        self.too_soon &= frames.timed[self.indexes]
        self.changed: Bools = self.first != self.first[before]

        aircraft = frames.aircraft[self.indexes]
        airborne = me.bits(frames.fields[self.indexes], me.TYPE_CODE) >= me.FIRST_AIRBORNE
        is_new = airborne & (self.first == self.indexes)
        different = np.bincount(aircraft[is_new], minlength=len(frames))
        self.moving: Bools = airborne & (different[aircraft] >= MOVING_POSITIONS)
        """Whether it is from an aircraft in flight, whose position changes."""

    def count_by_path(self, which: Bools) -> Ints:
        return np.bincount(self.paths[which], minlength=len(self._frames.path_names))

    def any_equal(self, which: Bools) -> Bools:
        """For each report, whether it or an equal one is among `which`."""
        marked = np.zeros(len(self._frames), bool)
        marked[self.first[which]] = True
        found: Bools = marked[self.first]
        return found


def gather(frames: Frames, habits: dict[int, Habit]) -> Evidence:
    """The evidence of these frames. `habits`, keyed by path name, is kept between minutes."""
    reports = _Reports(frames)
    is_late = np.abs(reports.lags) > WINDOW
    is_brief = reports.moving & ~reports.any_equal(is_late)

    # An aircraft that loses GNSS can repeat a position for a while, but in its usual rhythm. A
    # path that delivers twice brings more reports than an aircraft can send.
    doubled = is_brief & reports.is_repeat
    crowded = reports.too_soon & reports.any_equal(doubled)
    doubles = (reports.count_by_path(doubled) >= LEAST_SIGNS) & (
        reports.count_by_path(crowded) >= LEAST_SIGNS
    )
    markers = is_brief & ~reports.any_equal(reports.is_repeat & ~doubles[reports.paths])

    all_reports = reports.count_by_path(np.ones(len(markers), bool))
    bunched = reports.count_by_path(reports.too_soon & reports.changed) > (
        _BUNCHED_SHARE * all_reports
    )
    least_lag, most_lag = _lag_ranges(frames, reports, markers)
    steady = _keep_habits(frames, doubles, least_lag, most_lag, habits)
    deliveries = _deliveries(frames, reports.indexes[markers], steady)
    for path in np.flatnonzero(_doubles_at_once(reports) & ~bunched):
        least_lag[path, path] = -SHORTEST_REPEAT
        most_lag[path, path] = max(most_lag[path, path], SHORTEST_REPEAT - 1)
        # At so short a distance there are no own repeats, so any number can be copies.
        if most_lag[path, path] < SHORTEST_REPEAT:
            deliveries[frames.paths == path] = _MOST_DELIVERIES

    is_marker = np.zeros(len(frames), bool)
    is_marker[reports.indexes[markers]] = True
    return Evidence(
        is_marker=is_marker,
        too_late=reports.indexes[_too_late(reports, is_late)],
        has_movement=bool(reports.moving.any()),
        least_lag=least_lag,
        most_lag=most_lag,
        deliveries=deliveries,
        steady=steady,
        bunched=bunched,
    )


def _too_late(reports: _Reports, is_late: Bools) -> Bools:
    """Late reports by another path, or by the same one if it does that too often for chance."""
    late = is_late & reports.moving
    is_second = np.bincount(reports.first)[reports.first] == 2
    again = reports.count_by_path(late & is_second & reports.is_repeat)
    habitual = again > LEAST_SIGNS + LATE_SHARE * reports.count_by_path(reports.moving)
    by_another = ~reports.any_equal(reports.is_repeat)
    found: Bools = late & (by_another | (is_second & habitual[reports.paths]))
    return found


def _doubles_at_once(reports: _Reports) -> Bools:
    """For each path, whether equal reports follow one another sooner than an aircraft can send.

    This needs no aircraft to move.
    """
    at_once = reports.too_soon & ~reports.changed
    different = (reports.first == reports.indexes) & reports.any_equal(at_once)
    found: Bools = (reports.count_by_path(at_once) >= LEAST_SIGNS) & (
        reports.count_by_path(different) > 1
    )
    return found


def _keep_habits(
    frames: Frames, doubles: Bools, least_lag: Ints, most_lag: Ints, habits: dict[int, Habit]
) -> Bools:
    """Notes the paths' steady lags, and fills them in where this minute's markers show none.

    A second receiver may cover only aircraft that are on the ground or have no GNSS for now.
    Returns which paths have such a lag.
    """
    now = int(frames.times[-1])
    steady = np.zeros(len(doubles), bool)
    for path, name in enumerate(frames.path_names.tolist()):
        if doubles[path]:
            habits[name] = Habit(int(least_lag[path, path]), int(most_lag[path, path]), now)
        habit = habits.get(name)
        if (
            habit
            and abs(now - habit.seen) < HABIT_LIFE
            and habit.most_lag - habit.least_lag < _STEADY
        ):
            steady[path] = True
            least_lag[path, path] = habit.least_lag
            most_lag[path, path] = habit.most_lag
    return steady


def _deliveries(frames: Frames, markers: Ints, steady: Bools) -> Ints:
    """For each frame, the most times that its path brought one of its aircraft's markers."""
    counts = np.bincount(frames.on_same_path(frames.equal.first, markers).first)
    leaders = markers[np.flatnonzero(counts)]
    counts = counts[counts > 0]
    sources = frames.on_same_path(frames.aircraft, slice(None)).first
    most = np.ones(len(frames), np.int64)
    np.maximum.at(most, sources[leaders], counts)

    usual = np.where(steady, 2, 1)
    for path in np.unique(frames.paths[leaders[counts > 1]]):
        on_path = counts[frames.paths[leaders] == path]
        usual[path] = max(usual[path], np.quantile(on_path, _USUAL_QUANTILE, method="higher"))
    few = np.bincount(sources[leaders], minlength=len(frames)) < LEAST_MARKERS
    return np.where(few[sources], np.maximum(most[sources], usual[frames.paths]), most[sources])


def _follow_same_aircraft(frames: Frames, markers: Ints) -> Bools:
    """For each two paths, whether one has many markers of an aircraft, and the other has some."""
    aircraft, rows = np.unique(frames.aircraft[markers], return_inverse=True)
    size = len(frames.path_names)
    counts = np.bincount(rows * size + frames.paths[markers], minlength=len(aircraft) * size)
    counts = counts.reshape(len(aircraft), size)
    found: Bools = (counts >= LEAST_MARKERS).T @ (counts > 0)
    return found | found.T


def _lag_ranges(frames: Frames, reports: _Reports, markers: Bools) -> tuple[Ints, Ints]:
    """The least and most lag for each two paths. With too few markers, any lag is possible."""
    copies = markers & (reports.first != reports.indexes)
    size = len(frames.path_names)
    pairs = reports.paths[copies] * size + frames.paths[reports.first[copies]]
    counts = np.bincount(pairs, minlength=size * size).reshape(size, size)
    least = np.full((size, size), WINDOW)
    most = np.full((size, size), -WINDOW)
    np.minimum.at(least.reshape(-1), pairs, reports.lags[copies])
    np.maximum.at(most.reshape(-1), pairs, reports.lags[copies])

    # If one path is 1 s behind another, the other is -1 s behind it.
    own = np.eye(size, dtype=bool)
    mirrored_least = np.where(own, least, np.minimum(least, -most.T))
    most = np.where(own, most, np.maximum(most, -least.T))
    least = mirrored_least
    counts = np.where(own, counts, counts + counts.T)

    # A few samples show less than the whole range.
    margin = _MARGIN_IN_SPACINGS * (most - least) // np.maximum(counts, 1)
    margin += np.where(own, _MARGIN_WITHIN_PATH, _MARGIN_BETWEEN_PATHS)
    # Where one path's lag varies widely, copies get paired with other originals than their own,
    # and those that are left over can be any distance apart.
    least = np.where(own & (most - least > SHORTEST_REPEAT), 0, least)
    known = np.where(own, counts > 0, counts >= _LEAST_LAGS)
    # Paths that both follow an aircraft and share none of its markers have no copies either.
    apart = (counts == 0) & _follow_same_aircraft(frames, reports.indexes[markers])
    any_lag = np.where(own | apart, _NO_LAG, WINDOW)
    return np.where(known, least - margin, -any_lag), np.where(known, most + margin, any_lag)
