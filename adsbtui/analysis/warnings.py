"""What a reader must know before trusting a result, and why a result is empty."""

from collections.abc import Iterator

from adsbtui.analysis.copies import late_copy_warnings
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.basics.geo import Point
from adsbtui.basics.text import quoted
from adsbtui.basics.times import readable
from adsbtui.formats.clock import Clock
from adsbtui.results.schema import SKIP_REASONS, Input
from adsbtui.tracking.records import Totals


def reference_misfit(totals: Totals, reference: Point | None, range_nm: float) -> str | None:
    """A warning, if most fixes are out of the reference's range."""
    if totals["far_fixes"] <= totals["fixes"]:
        return None
    traffic = Point(float(totals["far_lat"]), float(totals["far_lon"]))
    return (
        f"the reference {reference} does not fit: most positions are more than {range_nm:g} NM "
        f"from it, near {traffic}, and cannot be placed"
    )


def result_warnings(tracked: TrackedInput, summary: Input, traffic: Point | None) -> Iterator[str]:
    """`traffic` is roughly where the aircraft were, if any could be placed."""
    settings = tracked.query.settings
    yield from tracked.files.warnings
    yield from late_copy_warnings(tracked.copies.totals, tracked.files.receivers)

    misfit = reference_misfit(tracked.tracker.totals, settings.reference, settings.max_range_nm)
    if not misfit and (elsewhere := tracked.reference_check.elsewhere):
        misfit = (
            f"the reference {settings.reference} does not fit: even and odd reports show traffic "
            f"near {elsewhere}, which cannot be placed from there"
        )
    if misfit:
        yield f"{misfit}; give --reference LAT,LON or correct the config"

    formats = [source.format for source in tracked.files.sources]
    untimed = any(form.first is None and form.clock == Clock.NONE for form in formats)
    if untimed:
        yield (
            "the input has no times: "
            "'overall' takes each aircraft's latest values whatever their age"
        )

    places = summary["positions"]
    all_elsewhere = places["inside"] == 0 and places["outside"] + places["unlocated"] > 0
    if tracked.query.area and all_elsewhere:
        none_inside = "no position report is inside the area"
        if traffic and not misfit:
            yield f"{none_inside}; the traffic is near {traffic}"
        elif untimed and not settings.reference:
            yield f"{none_inside}: without times, positions need --reference LAT,LON"
        else:
            yield f"{none_inside}: no aircraft could be placed there"
    elif not summary["counted"]:
        yield _why_empty(tracked, summary)


def _why_empty(tracked: TrackedInput, summary: Input) -> str:
    if not summary["messages"]:
        if left_out := tracked.files.times_left_out:
            extent = f"{readable(min(left_out))} to {readable(max(left_out))} UTC"
            return f"no message falls in the time window; the recordings run from {extent}"
        return "the input holds no messages"
    receiver = tracked.query.receiver
    if receiver and receiver not in summary["receivers"]:
        names = ", ".join(summary["receivers"]) or "none"
        return f"no message is from a receiver named {quoted(receiver)}; the input names {names}"
    skipped = summary["skipped"]
    commonest = max(skipped, key=lambda reason: skipped[reason])
    return f"no message was counted; most were skipped: {SKIP_REASONS[commonest]}"
