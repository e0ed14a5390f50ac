"""The share of aircraft that were affected, by altitude and by hour."""

from collections.abc import Sequence
from dataclasses import replace

from adsbtui.report.model import BAR, Block, Column, Quantity, Ranking, Row, Table, share
from adsbtui.report.quantities import FEET
from adsbtui.results.interference import Affected, AffectedInBand, AffectedInHour
from adsbtui.results.schema import InterferenceResult

_TERMINAL_ROWS = 30
_HOUR = Column("Hour")


def _shares(title: str, heading: Column, counts: Sequence[tuple[str, Affected]], csv: str) -> Table:
    columns = (
        heading,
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
    weights: list[float] = [count["degraded"] + count["no_gnss"] for _, count in counts]
    ranking = Ranking("with the most aircraft affected", weights)
    return Table(title, columns, rows, csv=csv, most=_TERMINAL_ROWS, ranking=ranking)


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


def breakdowns(found: InterferenceResult) -> list[Block]:
    if "by_hour" not in found:
        # The result was saved by release 1.0.
        return []
    hours = found["by_hour"]
    by_hour = [(_hour_label(hour["start"]), hour) for hour in hours]
    by_band = [
        (Quantity(_band_label(band), band["from_ft"], band["to_ft"]), band)
        for band in reversed(found["by_altitude"])
    ]
    tables = [
        _shares("Aircraft affected, by altitude", FEET, by_band, "interference_altitudes"),
        _shares("Aircraft affected, by hour, UTC", _HOUR, by_hour, "interference_hours"),
    ]
    if len(hours) > _TERMINAL_ROWS:
        title = "Aircraft affected, by time of day, UTC, all days added up"
        tables.insert(1, _shares(title, _HOUR, _by_time_of_day(hours), ""))
    # With nobody affected they are columns of zeros, which only a spreadsheet has a use for.
    is_calm = not found["degraded"] and not found["no_gnss"]
    return [replace(table, only_csv=is_calm) for table in tables]
