"""The probability of update, and the longest gaps."""

from collections import defaultdict
from dataclasses import replace

from adsbtui.basics.times import duration
from adsbtui.report.model import (
    BAR,
    ONLY_TOTALS,
    Block,
    Column,
    Facts,
    Map,
    Plot,
    Remark,
    Row,
    Section,
    Series,
    Table,
    Value,
    percent,
    when,
)
from adsbtui.report.quantities import FEET, band, moment, moment_column, place, place_column
from adsbtui.results.schema import Cell, Result, Trends
from adsbtui.results.update import (
    UPDATE_KINDS,
    Probabilities,
    Update,
    UpdateInHour,
    UpdateKind,
)

_TITLE = "Update"
_TERMINAL_ROWS = 10
_MS_PER_S = 1000
_LEAST_UNMAPPED_SHARE = 0.001
"""Less than this may come from rounding."""
_FIGURES = (
    Column("Time heard", "number", wording=duration, csv_title="Seconds"),
    Column("Any position", "share", decimals=1, csv_title="Position"),
    Column("Usable position", "share", decimals=1, csv_title="Usable"),
)
_GAP_TITLES: dict[UpdateKind, str] = {
    "position": "Longest gaps without a position",
    "usable": "Longest gaps without a usable position",
}
_CAUTION = Remark(
    "These figures carry no verdict. One site has no reference track, so they say as much about "
    "its reception as about the aircraft. Time in which nothing was recorded is left out."
)


def _figures(figures: Probabilities) -> Row:
    return (round(figures["seconds"], 1), figures["position"], figures["usable"])


def _length(gap_s: float | None, none: str = "-") -> Value:
    return none if gap_s is None else round(gap_s, 1)


def _headline(update: Update, profile: str) -> Facts:
    recent = f"of the time, the last position was at most {update['interval_s']:g} s old"
    total = duration(update["seconds"])
    return Facts(
        "Probability of update",
        [
            ("Position", f"{percent(update['position'])} {recent}"),
            (
                "Usable",
                f"{percent(update['usable'])} counting only positions that do not fail {profile}",
            ),
            (
                "Passes",
                f"{update['passes']:,} through the coverage, lasting {total} in all",
            ),
        ],
    )


def _whole(update: Update) -> Table:
    columns = (Column("Interval s"), *_FIGURES, Column("Passes"), Column("Not available because"))
    row = (
        update["interval_s"],
        update["seconds"],
        update["position"],
        update["usable"],
        update["passes"],
        update["unavailable"] or "",
    )
    return Table("", columns, [row], csv="update", only_csv=True)


def _by_altitude(update: Update) -> Table:
    rows: list[Row] = [
        (band(name), *_figures(figures), figures["usable"])
        for name, figures in update["by_altitude"].items()
    ]
    columns = (FEET, *_FIGURES, BAR)
    return Table("Probability of update, by altitude", columns, rows, csv="update_altitudes")


def _by_hour(update: Update) -> Table:
    rows: list[Row] = [(when(hour["start"]), *_figures(hour)) for hour in update["by_hour"]]
    return Table("", (Column("Hour"), *_FIGURES), rows, csv="update_hours", only_csv=True)


def _mean(hours: list[UpdateInHour], kind: UpdateKind) -> float | None:
    length = sum(hour["seconds"] for hour in hours)
    return sum(hour[kind] * hour["seconds"] for hour in hours) / length if length else None


def _plots(update: Update, trends: Trends) -> list[Plot]:
    named_by = len("2026-01-01T00" if trends["step"] == "hour" else "2026-01-01")
    by_step = defaultdict(list)
    for hour in update["by_hour"]:
        by_step[hour["start"][:named_by]].append(hour)
    steps = [by_step[point["start"][:named_by]] for point in trends["points"]]
    plots = []
    for kind in UPDATE_KINDS:
        series = Series(kind, [_mean(hours, kind) for hours in steps])
        title = f"Probability of a {kind} update, by {trends['step']}"
        plots.append(Plot(title, trends, [series], is_share=True, unit="% of the time"))
    return plots


def _by_aircraft(update: Update) -> Table:
    columns = (
        Column("Address"),
        *_FIGURES,
        Column("Longest gap", "number", wording=duration, csv_title="Longest gap s"),
        Column("Longest unusable", "number", wording=duration, csv_title="Longest unusable s"),
        # The two above were released with `-` for no gap, which makes text of a whole column.
        Column("Longest position gap s", only_csv=True),
        Column("Longest usable gap s", only_csv=True),
    )
    fleet = sorted(update["by_aircraft"], key=lambda row: (row["usable"] - 1) * row["seconds"])
    rows: list[Row] = [
        (
            row["address"],
            *_figures(row),
            _length(row["longest_position_gap_s"]),
            _length(row["longest_usable_gap_s"]),
            _length(row["longest_position_gap_s"], none=""),
            _length(row["longest_usable_gap_s"], none=""),
        )
        for row in fleet
    ]
    title = "Aircraft, the longest without a usable position first"
    return Table(title, columns, rows, csv="update_aircraft", most=_TERMINAL_ROWS)


def _gaps(update: Update, kind: UpdateKind) -> Table:
    columns = (
        Column("Address"),
        moment_column("Start"),
        Column("Length", "number", wording=duration, csv_title="Seconds"),
        place_column("Ended near"),
    )
    rows: list[Row] = [
        (
            gap["address"],
            moment(gap["start"], gap["start_s"]),
            _length(gap["seconds"]),
            place(gap["lat"], gap["lon"]),
        )
        for gap in update["longest_gaps"].get(kind, [])
    ]
    return Table(
        _GAP_TITLES[kind],
        columns,
        rows,
        csv="update_gaps",
        context={"Update": kind},
        most=_TERMINAL_ROWS,
    )


def _by_cell(update: Update) -> Table:
    rows: list[Row] = [(cell["south"], cell["west"], *_figures(cell)) for cell in update["cells"]]
    columns = (Column("South"), Column("West"), *_FIGURES)
    return Table("", columns, rows, csv="update_cells", only_csv=True)


def update_map(update: Update, result: Result) -> Map:
    """A map is coloured by the ratio of two counts, which here are of milliseconds.

    Whole seconds would distort the share in a cell that was crossed only briefly.
    """
    cells = [
        Cell(
            south=cell["south"],
            west=cell["west"],
            aircraft=round(cell["seconds"] * _MS_PER_S),
            degraded=round((1 - cell["usable"]) * cell["seconds"] * _MS_PER_S),
        )
        for cell in update["cells"]
    ]
    return Map(
        "Share of the time without a usable update",
        update["cell_deg"],
        cells,
        receiver=result["query"]["reference"],
        area=result["query"]["bbox"],
        unit="seconds",
        counts_per_unit=_MS_PER_S,
    )


def _unmapped(update: Update) -> list[Remark]:
    """Aircraft without positions are the worst served, so the map looks better than the whole."""
    if not update["cells"] or not update["seconds"]:
        return []
    unmapped = 1 - sum(cell["seconds"] for cell in update["cells"]) / update["seconds"]
    if unmapped < _LEAST_UNMAPPED_SHARE:
        return []
    text = f"The map leaves out {percent(unmapped)} of the time, when aircraft had no recent fix."
    return [Remark(text)]


def update_section(result: Result) -> Section:
    if result["aircraft"] is None:
        return Section(_TITLE, [ONLY_TOTALS])
    update = result.get("update")
    if update is None:
        remark = Remark("Not available: this result was saved by a release without this figure.")
        return Section(_TITLE, [remark])
    blocks: list[Block] = []
    if update["unavailable"]:
        blocks.append(Remark(f"The probability of update is not known: {update['unavailable']}."))
    else:
        blocks += [_headline(update, result["query"]["profile"]), _CAUTION]
    blocks += [*map(Remark, update["notes"]), _whole(update), _by_altitude(update)]
    if result["trends"] and len(update["by_hour"]) > 1:
        blocks += _plots(update, result["trends"])
    blocks += [_by_hour(update), update_map(update, result), *_unmapped(update), _by_cell(update)]
    any_gaps = _gaps(update, "position")
    usable_gaps = _gaps(update, "usable")
    # Where no report fails, the second list only repeats the first.
    blocks += [any_gaps, replace(usable_gaps, only_csv=usable_gaps.rows == any_gaps.rows)]
    return Section(_TITLE, [*blocks, _by_aircraft(update)])
