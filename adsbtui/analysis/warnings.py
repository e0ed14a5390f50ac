"""What a reader must know before trusting a result, and why a result is empty."""

from collections.abc import Iterator

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.copies import late_copy_warnings
from adsbtui.analysis.tracking import Tracked
from adsbtui.basics.geo import Point, centre
from adsbtui.basics.text import quoted
from adsbtui.basics.times import readable
from adsbtui.formats.clock import Clock
from adsbtui.results.schema import SKIP_REASONS, Input

_SAMPLE = 1000


class TrafficCentre:
    """Where the traffic is, from its first fixes."""

    def __init__(self) -> None:
        self._points: list[Point] = []

    def add(self, block: Classified) -> None:
        if len(self._points) < _SAMPLE:
            fixes = np.flatnonzero(block["is_fix"])[: _SAMPLE - len(self._points)]
            self._points += [Point(*place) for place in block.spans[fixes][["lat", "lon"]].tolist()]

    @property
    def middle(self) -> Point | None:
        return centre(self._points) if self._points else None


def reference_misfit(
    tracked_totals: np.void, reference: Point | None, range_nm: float
) -> str | None:
    """Says so if most fixes are out of the reference's range."""
    if tracked_totals["far_fixes"] <= tracked_totals["fixes"]:
        return None
    traffic = Point(float(tracked_totals["far_lat"]), float(tracked_totals["far_lon"]))
    return (
        f"the reference {reference} does not fit: most positions are more than {range_nm:g} NM from it, "
        f"near {traffic}, and cannot be placed"
    )


def result_warnings(tracked: Tracked, summary: Input, traffic: Point | None) -> Iterator[str]:
    query, recordings = tracked.query, tracked.recordings
    settings, places = query.settings, summary["positions"]
    yield from recordings.warnings
    yield from late_copy_warnings(tracked.copies.totals, recordings.receivers)
    if misfit := reference_misfit(
        tracked.tracker.totals, settings.reference, settings.max_range_nm
    ):
        yield f"{misfit}; give --reference LAT,LON or correct the config"
    untimed = any(
        s.format.first is None and s.format.clock == Clock.NONE for s in recordings.sources
    )
    if untimed:
        yield "the input has no times: 'overall' takes each aircraft's latest values whatever their age"
    if query.area and not places["inside"] and places["outside"] + places["unlocated"]:
        if traffic and not misfit:
            yield f"no position report is inside the area; the traffic is near {traffic}"
        elif untimed and not settings.reference:
            yield "no position report is inside the area: without times, positions need --reference LAT,LON"
        else:
            yield "no position report is inside the area: no aircraft could be placed there"
    elif not summary["counted"]:
        yield _why_empty(tracked, summary)


def _why_empty(tracked: Tracked, summary: Input) -> str:
    receiver, elsewhere = tracked.query.receiver, tracked.recordings.times_left_out
    if not summary["messages"]:
        if elsewhere:
            extent = f"{readable(min(elsewhere))} to {readable(max(elsewhere))} UTC"
            return f"no message falls in the time window; the recordings run from {extent}"
        return "the input holds no messages"
    if receiver and receiver not in summary["receivers"]:
        names = ", ".join(summary["receivers"]) or "none"
        return f"no message is from a receiver named {quoted(receiver)}; the input names {names}"
    reason = max(summary["skipped"], key=summary["skipped"].__getitem__)
    return f"no message was counted; most were skipped: {SKIP_REASONS[reason]}"
