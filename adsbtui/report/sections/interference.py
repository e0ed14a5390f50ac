"""Suspected GNSS interference."""

from typing import Literal

from adsbtui.basics.geo import octant
from adsbtui.report.model import (
    ONLY_TOTALS,
    Block,
    Column,
    Facts,
    Map,
    Quantity,
    Ranking,
    Remark,
    Row,
    Section,
    Table,
)
from adsbtui.report.quantities import (
    LENGTH,
    length,
    moment,
    moment_column,
    place,
    place_column,
    whole,
)
from adsbtui.report.sections.interference_shares import breakdowns
from adsbtui.results.decoded import FEWEST_FOR_FAULT, FRAME_INTERVAL_S
from adsbtui.results.interference import CALM_SHARE
from adsbtui.results.schema import InterferenceEvent, InterferenceResult, PointDict, Result

_MOST_NAMED = 40
_TERMINAL_ROWS = 30
_EVENT = Column("Event", "number", csv_title="#")
_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


def _place(point: PointDict | InterferenceEvent | None) -> Quantity:
    return place(point["lat"], point["lon"]) if point else place(None, None)


def _names(addresses: list[str]) -> str:
    named = " ".join(addresses[:_MOST_NAMED])
    more = len(addresses) - _MOST_NAMED
    return f"{named} and {more:,} more in interference_affected.csv" if more > 0 else named


def _affected(found: InterferenceResult) -> list[Block]:
    """The aircraft of each class by name, and for a spreadsheet with 1 or 0 for each class."""
    classes = {
        "Degraded": found["degraded"],
        "Never had GNSS": found.get("no_gnss", []),
        "Never a position": found["no_position"],
    }
    members = [set(addresses) for addresses in classes.values()]
    rows: list[Row] = [
        (address, *(int(address in addresses) for addresses in members))
        for address in sorted(set[str]().union(*members))
    ]
    columns = tuple(map(Column, ("Address", *classes)))
    blocks: list[Block] = [Table("", columns, rows, csv="interference_affected", only_csv=True)]
    if named := [(label, _names(addresses)) for label, addresses in classes.items() if addresses]:
        blocks.append(Facts("Affected aircraft", named))
    return blocks


def _cells(found: InterferenceResult) -> Table:
    titles = ("South deg", "West deg", "Size deg", "Aircraft", "Degraded", "Never had GNSS")
    size = found["cell_deg"]
    rows: list[Row] = []
    for cell in found["cells"]:
        counts = (cell["aircraft"], cell["degraded"], cell.get("no_gnss", 0))
        rows.append((cell["south"], cell["west"], size, *counts))
    return Table("", tuple(map(Column, titles)), rows, csv="interference_cells", only_csv=True)


def _minutes(seconds: float) -> str:
    """Beside a distance, `5m` would be read as metres."""
    return f"{seconds / 60:.4g} min"


def _rules(limits: dict[str, float], has_decoded: bool) -> Facts:
    degraded = (
        f"An airborne aircraft with NIC below {limits['nic']:g} (NUCp below {limits['nuc_p']:g}) "
        f"in at least {limits['min_reports']:g} reports, and healthy in as many."
    )
    if has_decoded:
        seconds = limits["min_reports"] * FRAME_INTERVAL_S
        fewest = min(FEWEST_FOR_FAULT, limits["min_reports"])
        degraded += (
            f" Of decoded reports it takes as many as come in {seconds:g} s, "
            f"and at least {fewest:g} degraded ones."
        )
    event = (
        f"{limits['min_aircraft']:g} or more degraded aircraft "
        f"within {_minutes(limits['gap_s'])} and {limits['distance_km']:g} km of one another."
    )
    if "quiet_s" not in limits:
        return Facts("Terms", [("Degraded", degraded), ("Event", event)])
    event += (
        f" Or, in thin traffic, {2 * limits['min_aircraft']:g} that lose GNSS one after another "
        f"while {CALM_SHARE * 100:g} % or more of each hour's aircraft are affected. "
        f"It ends after {_minutes(limits['quiet_s'])} with no sign of interference."
    )
    never = (
        "Such an aircraft may be jammed or badly equipped. It starts no event, "
        "and is on the map only if it sent a position."
    )
    return Facts("Terms", [("Degraded", degraded), ("Event", event), ("Never had GNSS", never)])


def _largest(events: list[InterferenceEvent]) -> Ranking:
    return Ranking("with the most aircraft", [len(event["aircraft"]) for event in events])


def _events(events: list[InterferenceEvent]) -> Table:
    columns = (
        _EVENT,
        moment_column("Start"),
        moment_column("End", min_terminal_width=100),
        LENGTH,
        Column("Aircraft", "number"),
        place_column("Around"),
        Column("Radius km", "number", wording=whole),
    )
    rows: list[Row] = [
        (
            number,
            moment(event["start"], event["start_s"]),
            moment(event["end"], event["end_s"]),
            length(event["end_s"] - event["start_s"]),
            len(event["aircraft"]),
            _place(event),
            event["radius_km"],
        )
        for number, event in enumerate(events, 1)
    ]
    title = "Suspected interference events"
    return Table(
        title,
        columns,
        rows,
        csv="interference_events",
        most=_TERMINAL_ROWS,
        ranking=_largest(events),
    )


def direction(event: InterferenceEvent) -> str | None:
    bearing = event.get("bearing_deg")
    if bearing is None:
        return None
    return _COMPASS[octant(bearing)]


def _extents(events: list[InterferenceEvent]) -> Table:
    columns = (
        _EVENT,
        Column("Direction"),
        Column("Bearing deg", "number", min_terminal_width=100, csv_title="Bearing"),
        Column("Distance km", "number", wording=whole, csv_title="Away km"),
        Column("Half within km", "number", min_terminal_width=100, wording=whole),
        Column("Lowest ft", "number"),
        Column("Lowest onset ft", "number"),
        Column("Never had GNSS", "number"),
    )
    rows: list[Row] = [
        (
            number,
            direction(event),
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
        "degraded until it lands, so the lowest onset (where one went from healthy to degraded) "
        "says more about how low the cause reaches."
    )
    if any(event.get("bearing_deg") is None for event in events):
        note += " Direction and distance need the receiver's position (--reference)."
    title = "Those events, seen from the receiver"
    ranking = _largest([event for event in events if "no_gnss" in event])
    return Table(
        title, columns, rows, note, csv="interference_extents", most=_TERMINAL_ROWS, ranking=ranking
    )


def _spells(
    events: list[InterferenceEvent], key: Literal["spells", "no_gnss_spells"], title: str, csv: str
) -> Table:
    columns = (
        _EVENT,
        Column("Address"),
        moment_column("Start"),
        LENGTH,
        Column("Reports", "number", min_terminal_width=100),
        place_column("Last position"),
        place_column("Regained"),
    )
    rows: list[Row] = []
    lengths_s = []
    for number, event in enumerate(events, 1):
        for spell in event.get(key, []):
            row = (
                number,
                spell["address"],
                moment(spell["start"], spell["start_s"]),
                length(spell["end_s"] - spell["start_s"]),
                spell["reports"],
                _place(spell["last_position"]),
                _place(spell["regained_position"]),
            )
            rows.append(row)
            lengths_s.append(spell["end_s"] - spell["start_s"])
    ranking = Ranking("longest", lengths_s)
    return Table(title, columns, rows, csv=csv, most=_TERMINAL_ROWS, ranking=ranking)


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
        *breakdowns(found),
        _spells(events, "spells", "Aircraft in those events", "interference_aircraft"),
        _spells(
            events,
            "no_gnss_spells",
            "Also heard in those events, and never had GNSS",
            "interference_no_gnss",
        ),
        *_affected(found),
        _cells(found),
        _rules(found["thresholds"], has_decoded="decoded" in result["input"]),
    ]
    return Section("Interference", blocks)
