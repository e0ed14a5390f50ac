"""What there is to say of one interference event: when, where, how wide, how low, and to whom."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from adsbtui.basics.geo import Point
from adsbtui.basics.times import duration
from adsbtui.report.model import NOT_AVAILABLE, Facts, when
from adsbtui.report.sections.interference import direction
from adsbtui.results.schema import AircraftRow, InterferenceEvent, SpellRow
from adsbtui.tui.analysis import columns
from adsbtui.tui.analysis.columns import AircraftColumn
from adsbtui.tui.widgets.table import TableColumn

_MOST_OPERATORS = 3


def span_text(event: InterferenceEvent) -> str:
    start = when(event["start"], event["start_s"]) or NOT_AVAILABLE
    end = when(event["end"], event["end_s"]) or NOT_AVAILABLE
    length = duration(event["end_s"] - event["start_s"])
    if not event["start"]:
        return f"{start} to {end} after the first message, {length}"
    date, _, _ = start.partition(" ")
    return f"{start} to {end.removeprefix(f'{date} ')} UTC, {length}"


def from_receiver(event: InterferenceEvent) -> str | None:
    """Such as `58 km SW`. None if the receiver's position is not known."""
    distance_km = event.get("distance_km")
    if distance_km is None:
        return None
    return f"{distance_km:,.0f} km {direction(event)}"


def _where(event: InterferenceEvent) -> str:
    middle = f"around {Point(event['lat'], event['lon'])}"
    if away := from_receiver(event):
        return f"{away} of the receiver, {middle}"
    return middle


def _how_wide(event: InterferenceEvent) -> str:
    text = f"up to {event['radius_km']:,.0f} km from there"
    if "median_radius_km" in event:
        text += f", half within {event['median_radius_km']:,.0f} km"
    return text


def _how_low(event: InterferenceEvent) -> str:
    parts = []
    if (onset_ft := event.get("lowest_onset_ft")) is not None:
        parts.append(f"GNSS was lost as low as {onset_ft:,} ft")
    if (lowest_ft := event.get("lowest_ft")) is not None:
        parts.append(f"degraded down to {lowest_ft:,} ft")
    return "; ".join(parts) or NOT_AVAILABLE


def _who(event: InterferenceEvent, rows: list[AircraftRow]) -> str:
    text = f"{len(event['aircraft']):,} degraded"
    if no_gnss := event.get("no_gnss"):
        text += f", {len(no_gnss):,} never had GNSS"
    operators = Counter(operator for row in rows if (operator := row.get("operator")))
    named = [f"{name} {count:,}" for name, count in operators.most_common(_MOST_OPERATORS)]
    if len(operators) > _MOST_OPERATORS:
        return f"{text}; most: {', '.join(named)}"
    return f"{text}; {', '.join(named)}" if named else text


def event_facts(event: InterferenceEvent, rows: list[AircraftRow]) -> Facts:
    """`rows` are those of its aircraft."""
    items = [
        ("When", span_text(event)),
        ("Where", _where(event)),
        ("How wide", _how_wide(event)),
        ("How low", _how_low(event)),
        ("Aircraft", _who(event, rows)),
    ]
    return Facts("", items)


def all_spells(event: InterferenceEvent) -> list[SpellRow]:
    """Those of the aircraft that never had GNSS too."""
    return event["spells"] + event.get("no_gnss_spells", [])


@dataclass(frozen=True)
class _Part:
    """One aircraft's spells in one event, added up."""

    first: SpellRow
    spells: int
    seconds: float
    lowest_ft: int | None


def _parts(event: InterferenceEvent) -> dict[str, _Part]:
    by_address = defaultdict(list)
    for spell in all_spells(event):
        by_address[spell["address"]].append(spell)
    parts = {}
    for address, spells in by_address.items():
        altitudes = [feet for spell in spells if (feet := spell.get("lowest_ft")) is not None]
        parts[address] = _Part(
            first=min(spells, key=lambda spell: spell["start_s"]),
            spells=len(spells),
            seconds=sum(spell["end_s"] - spell["start_s"] for spell in spells),
            lowest_ft=min(altitudes, default=None),
        )
    return parts


def event_addresses(event: InterferenceEvent) -> list[str]:
    return list(dict.fromkeys(spell["address"] for spell in all_spells(event)))


def event_columns(event: InterferenceEvent) -> list[AircraftColumn]:
    """For the aircraft of `event_addresses`."""
    parts = _parts(event)

    def part(row: AircraftRow) -> _Part:
        return parts[row["address"]]

    def first(row: AircraftRow) -> str:
        return columns.minute_text(part(row).first["start"], part(row).first["start_s"])

    def lowest(row: AircraftRow) -> str:
        feet = part(row).lowest_ft
        return "" if feet is None else f"{feet:,}"

    return [
        columns.ADDRESS,
        columns.CALLSIGN,
        columns.OPERATOR,
        columns.COUNTRY,
        columns.CAUSE,
        TableColumn(
            "Degraded",
            width=8,
            cell=lambda row: duration(part(row).seconds),
            sort_key=lambda row: part(row).seconds,
            align_right=True,
        ),
        columns.count_column("Spells", lambda row: part(row).spells, rank=4),
        columns.text_column("First", columns.TIME_WIDTH, first, rank=1),
        TableColumn(
            "Lowest ft",
            width=9,
            cell=lowest,
            sort_key=lambda row: part(row).lowest_ft,
            align_right=True,
            rank=2,
        ),
        replace(columns.FAILING, rank=5),
    ]
