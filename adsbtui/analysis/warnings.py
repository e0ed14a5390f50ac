"""What a reader must know before trusting a result, and why a result is empty."""

from collections import Counter
from collections.abc import Iterator

from adsbtui.analysis.copies import late_copy_warnings
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.basics.geo import Point
from adsbtui.basics.shapes import seems_swapped
from adsbtui.basics.text import counted, quoted
from adsbtui.basics.times import readable
from adsbtui.config.settings import Settings
from adsbtui.formats.clock import Clock
from adsbtui.results.plausibility import AreaEffect
from adsbtui.results.schema import Input, Result, is_all_decoded, skip_reasons

_ZERO_PARITY_SHARE = 0.01
_LEAST_REPORTS = 20
"""With fewer position reports, about ten seconds of them, a status may be missing by chance."""
_MANY_AIRCRAFT = 5
"""Most aircraft are of version 1 or later, so it is unlikely that so many are all version 0."""
_REPORTS_PER_STATUS = 5
_MOST_NAMED = 5


def reference_misfit(
    fixes: int, far_fixes: int, traffic: Point | None, settings: Settings
) -> str | None:
    """A warning, if most fixes are out of the reference's range. `traffic` is one of those."""
    if far_fixes <= fixes:
        return None
    reference = settings.reference
    range_nm = settings.max_range_nm
    return (
        f"the reference {reference} does not fit: most positions are more than {range_nm:g} NM "
        f"from it, near {traffic}, and cannot be placed"
    )


def _loss_from_misfit(result: Result) -> str:
    if is_all_decoded(result):
        return "so range and horizon cannot be checked"
    return "which cannot be placed from there"


def result_warnings(tracked: TrackedInput, result: Result, traffic: Point | None) -> Iterator[str]:
    """`traffic` is roughly where the aircraft were, if any could be placed."""
    settings = tracked.query.settings
    summary = result["input"]
    plausibility = result["plausibility"]
    yield from tracked.files.warnings
    yield from late_copy_warnings(tracked.copies)

    totals = tracked.totals
    misfit = reference_misfit(totals["fixes"], totals["far_fixes"], tracked.far_place, settings)
    if not misfit and (elsewhere := tracked.elsewhere):
        misfit = (
            f"the reference {settings.reference} does not fit: a recording begins with traffic "
            f"near {elsewhere}, {_loss_from_misfit(result)}"
        )
    if misfit:
        yield f"{misfit}; give --reference LAT,LON or correct the config"
    elif plausibility["horizon"] == "receiver_misplaced":
        yield (
            "most aircraft are beyond the radio horizon, so the receiver's position is probably "
            "wrong; give --reference LAT,LON or correct the config"
        )
    # Positions that were decoded against a wrong reference are not the aircraft's doing.
    if plausibility["area"] and not misfit:
        yield from _false_positions(plausibility["area"])

    yield from _signs_of_filtering(totals, _heard_as_frames(tracked, result), summary)

    formats = [source.format for source in tracked.files.sources]
    untimed = any(form.first is None and form.clock == Clock.NONE for form in formats)
    if untimed:
        yield (
            "the input has no times: "
            "'overall' takes each aircraft's latest values whatever their age"
        )

    places = summary["positions"]
    all_elsewhere = places["inside"] == 0 and places["outside"] + places["unlocated"] > 0
    yield from _swapped_area(tracked, traffic)
    if tracked.query.asks_height and all_elsewhere:
        yield "no position report is inside the airspace asked for; check its place and its limits"
    elif tracked.query.area and all_elsewhere:
        none_inside = "no position report is inside the area"
        if traffic and (not misfit or is_all_decoded(result)):
            yield f"{none_inside}; the traffic is near {traffic}"
        elif untimed and not settings.reference:
            yield f"{none_inside}: without times, positions need --reference LAT,LON"
        else:
            yield f"{none_inside}: no aircraft could be placed there"
    elif not summary["counted"] and not totals["zero_parity"]:
        yield _why_empty(tracked, summary)


def _swapped_area(tracked: TrackedInput, traffic: Point | None) -> Iterator[str]:
    area = tracked.query.area
    settings = tracked.query.settings
    place = settings.reference or traffic
    if area and not area.is_box and place and seems_swapped(area, place, settings.max_range_nm):
        yield (
            f"the area is far from {place}, but would be near with latitude and longitude "
            "swapped; GeoJSON has the longitude first, the config and --circle the latitude"
        )


def _false_positions(effect: AreaEffect) -> Iterator[str]:
    """Nobody knows where these aircraft really were, so the warning says only what may be."""
    changes = []
    if effect["gained"]:
        changes.append(f"gained {counted(effect['gained'], 'report')}")
    if effect["lost"]:
        changes.append(f"lost {counted(effect['lost'], 'report')}")
    if not changes:
        return
    names = ", ".join(effect["aircraft"][:_MOST_NAMED])
    if len(effect["aircraft"]) > _MOST_NAMED:
        names += f" and {len(effect['aircraft']) - _MOST_NAMED:,} more"
    yield (
        f"the area may have {' and '.join(changes)} by false positions: "
        f"what {names} reported cannot be true"
    )


def _heard_as_frames(tracked: TrackedInput, result: Result) -> int:
    """The number of aircraft from which a status message could be expected."""
    if "decoded" not in result["input"]:
        return len(tracked.roster)
    return sum(row["positions"] > row.get("decoded", 0) for row in result["aircraft"] or [])


def _signs_of_filtering(totals: Counter[str], aircraft: int, summary: Input) -> Iterator[str]:
    """Warnings that the input was changed after it was received."""
    zero_parity = totals["zero_parity"]
    if zero_parity > _ZERO_PARITY_SHARE * (zero_parity + summary["counted"]):
        if zero_parity == summary["skipped"]["parity"] and not summary["counted"]:
            which = "every parity field is zero"
        else:
            which = f"the parity field of {counted(zero_parity, 'frame')} is zero"
        yield (
            f"{which}, so they cannot be checked and are skipped as 'parity'. The program that "
            "wrote them removed it: record the receiver's own output (port 30005 or 30002)"
        )
    if totals["statuses"]:
        return
    reports = sum(summary["kinds"][kind] for kind in ("airborne", "surface"))
    who = "Every aircraft"
    if decoded := summary.get("decoded"):
        reports -= decoded["reports"]
        who += " known only from frames"
    consequence = (
        f"{who} is counted as version 0, with no NACp, SIL or SDA, so the verdicts may "
        "be wrong. Record all DF17 frames"
    )
    if totals["target_states"] and reports >= _LEAST_REPORTS:
        yield (
            "the input has no status messages (type code 31), but it has type code 29, which "
            f"version 0 never sends: they were filtered out. {consequence}"
        )
    elif aircraft >= _MANY_AIRCRAFT and reports >= aircraft * _REPORTS_PER_STATUS:
        yield (
            f"none of {aircraft:,} aircraft sent a status message (type code 31), so those were "
            f"probably filtered out. {consequence}"
        )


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
    return f"no message was counted; most were skipped: {skip_reasons(summary)[commonest]}"
