"""How far each receiver hears, and what each alone contributes."""

from adsbtui.report.model import (
    BAR,
    ONLY_TOTALS,
    Block,
    Column,
    Polar,
    Ranking,
    Remark,
    Row,
    Section,
    Series,
    Table,
    share,
)
from adsbtui.report.quantities import whole
from adsbtui.results.reception import Layer, Reach, ReceiverReach, Reception
from adsbtui.results.schema import Result

_TITLE = "Reception"
_TERMINAL_DAYS = 14
_MOST_DRAWN = 8
_REACH_COLUMNS = (
    Column("Farthest NM", "number", wording=whole),
    Column("Typical NM", "number", wording=whole),
    Column("Fixes", "number"),
)


def _reach_cells(reach: Reach) -> Row:
    return (reach["farthest_nm"], reach["typical_nm"], reach["fixes"])


def _layer_name(layer: Layer) -> str:
    low = layer["low_ft"]
    high = layer["high_ft"]
    if low is None:
        return f"below {high:,} ft"
    if high is None:
        return f"from {low:,} ft"
    return f"{low:,}-{high:,} ft"


def _receivers(found: Reception) -> Table:
    is_alone = len(found["receivers"]) == 1
    columns = (
        Column("Receiver"),
        *_REACH_COLUMNS,
        Column("Heard", "share", only_csv=is_alone),
        Column("Alone", "share", only_csv=is_alone),
    )
    rows: list[Row] = [
        (
            receiver["name"],
            *_reach_cells(receiver),
            share(receiver["fixes"], found["fixes"]),
            share(receiver["alone"], found["fixes"]),
        )
        for receiver in found["receivers"]
    ]
    note = (
        f"From one in {found['one_in']} healthy, plausible fixes, inside the area or not. "
        "Typical is the median of the farthest fixes of each hour and sector. "
        "A short range can also mean that nothing flew farther out."
    )
    if not is_alone:
        note += " Heard is a receiver's share of all those fixes; Alone, what only it heard."
    ranking = Ranking("busiest", [receiver["fixes"] for receiver in found["receivers"]])
    return Table(
        "Receivers",
        columns,
        rows,
        note,
        csv="reception_receivers",
        only_csv=not found["fixes"],
        ranking=ranking,
    )


def _plot(receiver: ReceiverReach, layers: list[str]) -> Polar:
    series = [
        Series(name, [sector["by_altitude_nm"][number] for sector in receiver["sectors"]])
        for number, name in enumerate(layers)
    ]
    return Polar(f"{receiver['name']}: farthest fix by bearing and altitude", series)


def _sectors(receiver: ReceiverReach, layers: list[str]) -> Table:
    titles = ("From deg", "To deg", "Alone", "Passes", *(f"NM {name}" for name in layers))
    numbers = [Column(title, "number") for title in titles]
    rows: list[Row] = [
        (
            sector["from_deg"],
            sector["to_deg"],
            *_reach_cells(sector),
            sector["alone"],
            sector["passes"],
            *sector["by_altitude_nm"],
        )
        for sector in receiver["sectors"]
    ]
    return Table(
        "",
        (*numbers[:2], *_REACH_COLUMNS, *numbers[2:]),
        rows,
        csv="reception",
        only_csv=True,
        context={"Receiver": receiver["name"]},
    )


def _days(receiver: ReceiverReach, is_drawn: bool) -> Table:
    longest = max((day["typical_nm"] or 0 for day in receiver["days"]), default=0)
    rows: list[Row] = [
        (day["day"], *_reach_cells(day), day["alone"], share(day["typical_nm"] or 0, longest))
        for day in reversed(receiver["days"])
    ]
    return Table(
        f"{receiver['name']}: by day, the latest first (bar: typical range)",
        (Column("Day"), *_REACH_COLUMNS, Column("Alone", "number"), BAR),
        rows,
        csv="reception_days",
        # A single day would only repeat the receiver's own row.
        only_csv=not is_drawn or len(rows) == 1,
        context={"Receiver": receiver["name"]},
        most=_TERMINAL_DAYS,
    )


def reception_section(result: Result) -> Section:
    if result["aircraft"] is None:
        return Section(_TITLE, [ONLY_TOTALS])
    found = result.get("reception")
    if found is None:
        remark = Remark("Not available: this result was saved by a release without ranges.")
        return Section(_TITLE, [remark])
    blocks: list[Block] = [*map(Remark, found["notes"]), _receivers(found)]
    layers = [_layer_name(layer) for layer in found["altitudes"]]
    busiest_first = sorted(found["receivers"], key=lambda receiver: -receiver["fixes"])
    for rank, receiver in enumerate(busiest_first):
        is_drawn = rank < _MOST_DRAWN and receiver["fixes"] > 0
        if is_drawn:
            blocks.append(_plot(receiver, layers))
        blocks += [_sectors(receiver, layers), _days(receiver, is_drawn)]
    if len(busiest_first) > _MOST_DRAWN:
        text = f"Only the {_MOST_DRAWN} busiest receivers are drawn. reception.csv has all."
        blocks.append(Remark(text))
    return Section(_TITLE, blocks)
