"""Reports that cannot be true, and suspected spoofing."""

from adsbtui.basics.text import counted
from adsbtui.report import quantities
from adsbtui.report.model import (
    ONLY_TOTALS,
    Block,
    Column,
    Facts,
    Quantity,
    Ranking,
    Remark,
    Row,
    Section,
    Table,
    when,
)
from adsbtui.report.quantities import LENGTH, length, moment, moment_column, place_column
from adsbtui.results.plausibility import (
    ClaimedPlace,
    ImplausibleAircraft,
    Plausibility,
    SpoofingGroup,
)
from adsbtui.results.schema import Result
from adsbtui.tracking.checks import CHECKS

_TERMINAL_ROWS = 30
_MOST_EXPLAINED = 10
_MOST_NAMED = 12
_LEGEND = (
    "horizon: beyond the radio horizon. speed: an impossible one. velocity: it moved otherwise "
    "than it said. jump: too far for the time. Reports that met the profile may have been trusted."
)
_SPOOFING_NOTE = (
    "These aircraft claimed about the same false place, each within two hours of another. "
    "That place says nothing of where a transmitter is."
)


def _point_text(place: ClaimedPlace | None) -> Quantity:
    return quantities.place(place["lat"], place["lon"]) if place else quantities.place(None, None)


def place_text(place: ClaimedPlace) -> str:
    if place["distance_km"] is None:
        return _point_text(place)
    return f"{_point_text(place)}, {place['distance_km']:,.0f} km from the reference"


def _checks_text(row: ImplausibleAircraft) -> str:
    return " ".join(row["checks"])


def _headline(found: Plausibility) -> Remark:
    if not found["aircraft"]:
        return Remark("No aircraft is listed as implausible.")
    text = f"{len(found['aircraft']):,} aircraft sent reports that cannot be true."
    passing = sum(row["passing"] for row in found["aircraft"])
    if passing:
        text += f" {passing:,} of those reports met the profile."
    return Remark(text)


def _for_reading(fleet: list[ImplausibleAircraft]) -> Table:
    columns = (
        Column("Address"),
        Column("First"),
        Column("Last", min_terminal_width=120),
        Column("Messages", "number"),
        Column("Met profile", "number"),
        Column("Failed checks"),
        Column("Claimed place", min_terminal_width=100),
    )
    rows: list[Row] = [
        (
            row["address"],
            moment(row["first"], row["first_s"]),
            moment(row["last"], row["last_s"]),
            row["messages"],
            row["passing"],
            _checks_text(row),
            _point_text(row["place"]),
        )
        for row in fleet
    ]
    return Table(
        "Implausible aircraft, the worst first",
        columns,
        rows,
        _LEGEND,
        most=_TERMINAL_ROWS,
        whole_in="plausibility",
    )


def _for_spreadsheets(fleet: list[ImplausibleAircraft]) -> Table:
    titles = (
        "Address",
        "First",
        "Last",
        "Messages",
        "Reports",
        "Passing",
        "Rejected",
        *(check.capitalize() for check in CHECKS),
        "Latitude",
        "Longitude",
        "Distance km",
        "Evidence",
        "First offset s",
        "Last offset s",
    )
    rows: list[Row] = [
        (
            row["address"],
            when(row["first"], row["first_s"]),
            when(row["last"], row["last_s"]),
            row["messages"],
            row["reports"],
            row["passing"],
            row["rejected"],
            *(row["checks"].get(check, 0) for check in CHECKS),
            *_place_cells(row["place"]),
            row["text"],
            row["first_s"],
            row["last_s"],
        )
        for row in fleet
    ]
    return Table("", tuple(map(Column, titles)), rows, csv="plausibility", only_csv=True)


def _place_cells(place: ClaimedPlace | None) -> Row:
    if place is None:
        return (None, None, None)
    return (place["lat"], place["lon"], place["distance_km"])


def _evidence(fleet: list[ImplausibleAircraft]) -> Facts:
    facts = []
    for row in fleet[:_MOST_EXPLAINED]:
        # The headline has said it, and the rest is what differs.
        text = row["text"].replace("What it reported cannot be true: ", "It reported ")
        if row["place"]:
            text += f" It claimed to be near {place_text(row['place'])}."
        facts.append((row["address"], text))
    if len(fleet) > _MOST_EXPLAINED:
        return Facts(
            f"Evidence for the first {_MOST_EXPLAINED}; plausibility.csv has it all", facts
        )
    return Facts("Evidence", facts)


def _spoofing(groups: list[SpoofingGroup]) -> Table:
    columns = (
        moment_column("Start"),
        LENGTH,
        place_column("False place"),
        Column("Radius km", "number", min_terminal_width=100),
        Column("Aircraft", numbers=("Aircraft count",)),
    )
    rows: list[Row] = [
        (
            moment(group["first"], group["first_s"]),
            length(group["last_s"] - group["first_s"]),
            _point_text(group["place"]),
            group["radius_km"],
            Quantity(" ".join(group["aircraft"]), len(group["aircraft"])),
        )
        for group in groups
    ]
    return Table(
        "Suspected spoofing",
        columns,
        rows,
        _SPOOFING_NOTE,
        csv="spoofing",
        most=_TERMINAL_ROWS,
        ranking=Ranking("with the most aircraft", [len(group["aircraft"]) for group in groups]),
    )


def _rejected(found: Plausibility) -> list[Block]:
    counts = found["rejected_by_aircraft"]
    most_first = sorted(counts.items(), key=lambda item: item[1], reverse=True)
    columns = (Column("Address"), Column("Rejected positions", "number"))
    blocks: list[Block] = [
        Table("", columns, list(most_first), csv="rejected_positions", only_csv=True)
    ]
    if counts:
        named = ", ".join(f"{name} ({count:,})" for name, count in most_first[:_MOST_NAMED])
        if len(counts) > _MOST_NAMED:
            named += f" and {len(counts) - _MOST_NAMED:,} more in rejected_positions.csv"
        text = (
            f"{counted(found['rejected'], 'position')} that the tracker did not believe, "
            f"from {named}. Their quality is judged like that of any other report."
        )
        blocks.append(Facts("", [("Rejected", text)]))
    return blocks


def plausibility_section(result: Result) -> Section:
    if result["aircraft"] is None:
        return Section("Plausibility", [ONLY_TOTALS])
    found = result.get("plausibility")
    if found is None:
        remark = Remark("Not available: this result was saved by a release without the checks.")
        return Section("Plausibility", [remark])
    fleet = sorted(
        found["aircraft"], key=lambda row: (row["passing"], row["messages"]), reverse=True
    )
    blocks: list[Block] = [
        _headline(found),
        *map(Remark, found["notes"]),
        _spoofing(found["spoofing"]),
        _for_reading(fleet),
        _for_spreadsheets(fleet),
    ]
    if fleet:
        blocks.append(_evidence(fleet))
    return Section("Plausibility", blocks + _rejected(found))
