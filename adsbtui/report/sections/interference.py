"""Suspected GNSS interference."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from adsbtui.basics.geo import Point
from adsbtui.basics.times import duration
from adsbtui.report.model import (
    BAR,
    ONLY_TOTALS,
    Block,
    Column,
    Facts,
    Map,
    Remark,
    Row,
    Section,
    Table,
    share,
    when,
)
from adsbtui.results.interference import CALM_SHARE, Affected, AffectedInBand, AffectedInHour
from adsbtui.results.schema import InterferenceEvent, InterferenceResult, PointDict, Result

_MOST_NAMED = 40
_TERMINAL_ROWS = 30
_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


def _place(point: PointDict | InterferenceEvent | None) -> str:
    return str(Point(point["lat"], point["lon"])) if point else "-"


def _names(addresses: list[str]) -> str:
    if not addresses:
        return "none"
    named = " ".join(addresses[:_MOST_NAMED])
    more = len(addresses) - _MOST_NAMED
    return f"{named} and {more:,} more" if more > 0 else named


def _rule(limits: dict[str, float]) -> str:
    rule = (
        f"Degraded: airborne with NIC below {limits['nic']:g} (NUCp below {limits['nuc_p']:g}) "
        f"in at least {limits['min_reports']:g} reports, and healthy in as many. "
        f"An event: {limits['min_aircraft']:g} or more such aircraft "
        f"within {duration(limits['gap_s'])} and {limits['distance_km']:g} km of one another."
    )
    if "quiet_s" not in limits:
        return rule
    return (
        f"{rule} In thin traffic, twice as many that lose GNSS one after another are one too, "
        f"in hours in which {CALM_SHARE * 100:g} % or more of all aircraft are affected. "
        f"It ends after {duration(limits['quiet_s'])} with no sign of interference. "
        "An aircraft that never had GNSS may be jammed or badly equipped: it starts no event, "
        "and is on the map only if it sent a position."
    )


def _events(events: list[InterferenceEvent]) -> Table:
    columns = (
        Column("#", "number"),
        Column("Start"),
        Column("End", min_terminal_width=100),
        Column("Length"),
        Column("Aircraft", "number"),
        Column("Around"),
        Column("Radius km", "number"),
    )
    rows: list[Row] = [
        (
            number,
            when(event["start"], event["start_s"]),
            when(event["end"], event["end_s"]),
            duration(event["end_s"] - event["start_s"]),
            len(event["aircraft"]),
            _place(event),
            event["radius_km"],
        )
        for number, event in enumerate(events, 1)
    ]
    title = "Suspected interference events"
    return Table(title, columns, rows, csv="interference_events", most=_TERMINAL_ROWS)


def _direction(event: InterferenceEvent) -> str | None:
    bearing = event.get("bearing_deg")
    if bearing is None:
        return None
    return _COMPASS[round(bearing / 360 * len(_COMPASS)) % len(_COMPASS)]


def _extents(events: list[InterferenceEvent]) -> Table:
    columns = (
        Column("#", "number"),
        Column("Direction"),
        Column("Bearing", "number", min_terminal_width=100),
        Column("Away km", "number"),
        Column("Half within km", "number", min_terminal_width=100),
        Column("Lowest ft", "number"),
        Column("Lowest onset ft", "number"),
        Column("Never had GNSS", "number"),
    )
    rows: list[Row] = [
        (
            number,
            _direction(event),
            event.get("bearing_deg"),
            event.get("distance_km"),
            event.get("median_radius_km"),
            event.get("lowest_ft"),
            event.get("lowest_onset_ft"),
            len(event["no_gnss"]),
        )
        for number, event in enumerate(events, 1)
        if "no_gnss" in event
    ]
    note = (
        "This is where aircraft were affected, not where a transmitter is. An aircraft can stay "
        "degraded until it lands, so the lowest onset says more about how low the cause reaches."
    )
    if any(event.get("bearing_deg") is None for event in events):
        note += " Direction and distance need the receiver's position (--reference)."
    title = "Those events, seen from the receiver"
    return Table(title, columns, rows, note, csv="interference_extents", most=_TERMINAL_ROWS)


def _shares(title: str, heading: str, counts: Sequence[tuple[str, Affected]], csv: str) -> Table:
    columns = (
        Column(heading),
        Column("Aircraft", "number"),
        Column("Degraded", "number"),
        Column("Never had GNSS", "number"),
        Column("Affected", "share", decimals=0),
        BAR,
    )
    rows: list[Row] = []
    for label, count in counts:
        affected = share(count["degraded"] + count["no_gnss"], count["aircraft"])
        numbers = (count["aircraft"], count["degraded"], count["no_gnss"])
        rows.append((label, *numbers, affected, affected))
    return Table(title, columns, rows, csv=csv, most=_TERMINAL_ROWS)


def _band_label(band: AffectedInBand) -> str:
    if band["from_ft"] is None:
        return f"below {band['to_ft']:,}"
    if band["to_ft"] is None:
        return f"{band['from_ft']:,} and above"
    return f"{band['from_ft']:,} to {band['to_ft']:,}"


def _hour_label(start: str) -> str:
    return start[: len("2026-01-01T00:00")].replace("T", " ")


def _by_time_of_day(hours: list[AffectedInHour]) -> list[tuple[str, Affected]]:
    totals: dict[str, Affected] = {}
    for hour in hours:
        label = hour["start"].partition("T")[2][: len("00:00")]
        total = totals.setdefault(label, Affected(aircraft=0, degraded=0, no_gnss=0))
        total["aircraft"] += hour["aircraft"]
        total["degraded"] += hour["degraded"]
        total["no_gnss"] += hour["no_gnss"]
    return sorted(totals.items())


def _breakdowns(found: InterferenceResult) -> list[Block]:
    if "by_hour" not in found:
        # The result was saved by release 1.0.
        return []
    hours = found["by_hour"]
    by_hour = [(_hour_label(hour["start"]), hour) for hour in hours]
    by_band = [(_band_label(band), band) for band in reversed(found["by_altitude"])]
    tables = [
        _shares("Aircraft affected, by altitude", "Feet", by_band, "interference_altitudes"),
        _shares("Aircraft affected, by hour, UTC", "Hour", by_hour, "interference_hours"),
    ]
    if len(hours) > _TERMINAL_ROWS:
        title = "Aircraft affected, by time of day, UTC, all days added up"
        tables.insert(1, _shares(title, "Hour", _by_time_of_day(hours), ""))
    # With nobody affected they are columns of zeros, which only a spreadsheet has a use for.
    is_calm = not found["degraded"] and not found["no_gnss"]
    return [replace(table, only_csv=is_calm) for table in tables]


def _spells(
    events: list[InterferenceEvent], key: Literal["spells", "no_gnss_spells"], title: str, csv: str
) -> Table:
    columns = (
        Column("#", "number"),
        Column("Address"),
        Column("Start"),
        Column("Length"),
        Column("Reports", "number", min_terminal_width=100),
        Column("Last position"),
        Column("Regained"),
    )
    rows: list[Row] = []
    for number, event in enumerate(events, 1):
        for spell in event.get(key, []):
            row = (
                number,
                spell["address"],
                when(spell["start"], spell["start_s"]),
                duration(spell["end_s"] - spell["start_s"]),
                spell["reports"],
                _place(spell["last_position"]),
                _place(spell["regained_position"]),
            )
            rows.append(row)
    return Table(title, columns, rows, csv=csv, most=_TERMINAL_ROWS)


def _without_events(found: InterferenceResult) -> str:
    affected = len(found["degraded"]) + len(found.get("no_gnss", []))
    if affected < found["thresholds"]["min_aircraft"]:
        return "No suspected interference."
    return (
        f"No event was found. That does not rule out interference: {affected:,} aircraft were "
        "degraded or never had GNSS."
    )


def interference_section(result: Result) -> Section:
    found = result["interference"]
    if found is None:
        return Section("Interference", [ONLY_TOTALS])
    blocks: list[Block] = []
    if not found["timed"]:
        blocks.append(Remark("Events are not available: the input has no times."))
    elif not found["events"]:
        blocks.append(Remark(_without_events(found)))
    addresses = [
        ("Degraded", _names(found["degraded"])),
        ("Never a position", _names(found["no_position"])),
    ]
    if "no_gnss" in found:
        addresses.insert(1, ("Never had GNSS", _names(found["no_gnss"])))
    events = found["events"]
    blocks += [
        _events(events),
        _extents(events),
        Map(
            "Share of aircraft degraded",
            found["cell_deg"],
            found["cells"],
            receiver=result["query"]["reference"],
            area=result["query"]["bbox"],
        ),
        *_breakdowns(found),
        _spells(events, "spells", "Aircraft in those events", "interference_aircraft"),
        _spells(events, "no_gnss_spells", "Also heard, and never had GNSS", "interference_no_gnss"),
        Facts("", addresses),
        Remark(_rule(found["thresholds"])),
    ]
    return Section("Interference", blocks)
