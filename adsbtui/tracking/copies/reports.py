"""Finds the copies among decoded reports.

A station gives an aircraft's latest position every few seconds, stamped with when it was received.
Two stations that give the same position and altitude within `WINDOW` are taken to tell of one
transmission. One station may repeat a position, even with its old time stamp, until it hears a new
one. So there only the very same record is a copy, as when a datagram was captured twice.
"""

import numpy as np

from adsbtui.basics.records import Ints, select
from adsbtui.formats.messages import Messages
from adsbtui.formats.reports import DETAILS, POSITION_MASK
from adsbtui.tracking.copies.frames import Frames, links
from adsbtui.tracking.copies.loops import MIXER, NONE, WINDOW, match
from adsbtui.tracking.copies.totals import CopyTotals


def find_report_originals(
    messages: Messages, indexes: Ints, originals: Ints, current: slice, totals: CopyTotals
) -> None:
    """As `find_originals`, for the reports at `indexes`."""
    reports = Frames(select(messages, indexes))
    previous = reports.equal.previous
    repeated = current.start + np.flatnonzero(previous[current] != NONE)
    if not len(repeated):
        return

    same_record = links(_record_keys(messages, indexes, reports)).first
    is_twice = (same_record[repeated] != repeated) & reports.timed[repeated]
    twice = repeated[is_twice]
    originals[twice] = same_record[twice]

    others = repeated[~is_twice]
    paths = len(reports.path_names)
    least_lag = np.zeros((paths, paths), np.int64)
    most_lag = np.full((paths, paths), WINDOW, np.int64)
    once = np.ones(len(reports), np.int64)
    match(others, reports.times, reports.paths, previous, least_lag, most_lag, once, originals)

    copies = repeated[originals[repeated] != NONE]
    totals.add_copies(reports, copies, estimated=0)
    totals.lags.add(reports, copies, originals[copies])
    too_late = _too_late(reports, others[originals[others] == NONE])
    totals.too_late.add(reports, too_late, previous[too_late])


def _record_keys(messages: Messages, indexes: Ints, reports: Frames) -> Ints:
    """A number that is equal for reports of one path that are equal in all that is kept of them."""
    before = select(messages, np.maximum(indexes - 1, 0))
    vectors = np.where(before["size"] == DETAILS, before["parity"], 0)
    sent = messages["signal"][indexes]
    keys = reports.equal.first
    for part in (reports.paths, reports.times, messages["parity"][indexes], vectors, sent):
        keys = keys * MIXER + part
    return keys


def _too_late(reports: Frames, unmatched: Ints) -> Ints:
    """Those of the repeated reports whose position only one other station gave, and only once."""
    equal = reports.equal
    is_pair = np.bincount(equal.first)[equal.first[unmatched]] == 2
    is_other_station = reports.paths[unmatched] != reports.paths[equal.previous[unmatched]]
    has_position = reports.fields[unmatched] & POSITION_MASK != 0
    too_late: Ints = unmatched[is_pair & is_other_station & has_position]
    return too_late
