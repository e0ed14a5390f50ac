"""Suspected GNSS interference."""

from adsbtui.basics.geo import Point
from adsbtui.basics.times import duration
from adsbtui.report.model import (
    ONLY_TOTALS,
    Block,
    Column,
    Facts,
    Map,
    Remark,
    Row,
    Section,
    Table,
    when,
)
from adsbtui.results.schema import InterferenceEvent, PointDict, Result

_MOST_NAMED = 40
_TERMINAL_ROWS = 30


def _place(point: PointDict | InterferenceEvent | None) -> str:
    return str(Point(point["lat"], point["lon"])) if point else "-"


def _names(addresses: list[str]) -> str:
    if not addresses:
        return "none"
    named = " ".join(addresses[:_MOST_NAMED])
    more = len(addresses) - _MOST_NAMED
    return f"{named} and {more:,} more" if more > 0 else named


def _rule(limits: dict[str, float]) -> str:
    return (
        f"Degraded: airborne with NIC below {limits['nic']:g} (NUCp below {limits['nuc_p']:g}) "
        f"in at least {limits['min_reports']:g} reports, and healthy in as many. "
        f"An event: {limits['min_aircraft']:g} or more such aircraft "
        f"within {duration(limits['gap_s'])} and {limits['distance_km']:g} km of one another."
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


def _spells(events: list[InterferenceEvent]) -> Table:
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
        for spell in event["spells"]:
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
    title = "Aircraft in those events"
    return Table(title, columns, rows, csv="interference_aircraft", most=_TERMINAL_ROWS)


def interference_section(result: Result) -> Section:
    found = result["interference"]
    if found is None:
        return Section("Interference", [ONLY_TOTALS])
    blocks: list[Block] = []
    if not found["timed"]:
        blocks.append(Remark("Events are not available: the input has no times."))
    elif not found["events"]:
        blocks.append(Remark("No suspected interference."))
    addresses = [
        ("Degraded", _names(found["degraded"])),
        ("Never a position", _names(found["no_position"])),
    ]
    blocks += [
        _events(found["events"]),
        Map(
            "Share of aircraft degraded",
            found["cell_deg"],
            found["cells"],
            receiver=result["query"]["reference"],
            area=result["query"]["bbox"],
        ),
        _spells(found["events"]),
        Facts("", addresses),
        Remark(_rule(found["thresholds"])),
    ]
    return Section("Interference", blocks)
