"""The columns of a result's table of aircraft."""

from itertools import chain, count
from typing import Literal

from adsbtui.quality.indicators import BY_KEY, LABELS
from adsbtui.report.model import percent, when
from adsbtui.report.sections.aircraft import cause_text, failure_text, indicator_text, version_text
from adsbtui.results.schema import AircraftRow
from adsbtui.tui.indicators import BESIDE_LEVEL, INFORMATIVE, LEVEL, OLD_LEVEL, REQUIRABLE
from adsbtui.tui.styles import BAD, DOUBTFUL
from adsbtui.tui.widgets.table import Cell, TableColumn

_TIME_WIDTH = len("2026-12-20 13:00")
_MOST_BITS_OF_ONE_DIGIT = 3

# The more important an indicator, the sooner it appears. Ranks 3 and 4 are those of the times.
_BY_IMPORTANCE = (LEVEL, *REQUIRABLE, *INFORMATIVE)
_RANKS = dict(zip(_BY_IMPORTANCE, chain((0, 0, 1, 2, 2), count(5)), strict=False))


def _indicator_column(key: str) -> TableColumn[AircraftRow]:
    def usual_then_worst(row: AircraftRow) -> tuple[int, int] | None:
        values = row["indicators"].get(key)
        if not values and key == LEVEL:
            values = row["indicators"].get(OLD_LEVEL)
        return (values["usual"], values["worst"]) if values else None

    bits = BY_KEY[key].bits
    has_one_digit = bits is not None and bits <= _MOST_BITS_OF_ONE_DIGIT
    widest_cell = "3/2" if has_one_digit else "11/10"
    return TableColumn(
        LABELS[key],
        width=max(len(LABELS[key]), len(widest_cell)),
        cell=lambda row: indicator_text(row, key),
        sort_key=usual_then_worst,
        align_right=True,
        rank=_RANKS[key],
    )


def _time_column(
    title: str, key: Literal["first_seen", "last_seen"], *, rank: int
) -> TableColumn[AircraftRow]:
    def cell(row: AircraftRow) -> str:
        text = when(row[key])
        return text[:_TIME_WIDTH] if text else "n/a"

    return TableColumn(
        title, width=_TIME_WIDTH, cell=cell, sort_key=lambda row: row[key], rank=rank
    )


def _identity_column(
    title: str, key: Literal["country", "category", "registration", "type"], width: int, rank: int
) -> TableColumn[AircraftRow]:
    return TableColumn(
        title,
        width=width,
        cell=lambda row: row.get(key) or "",
        sort_key=lambda row: row.get(key),
        rank=rank,
    )


def _cause_cell(row: AircraftRow) -> Cell:
    return Cell(cause_text(row), BAD if row.get("cause") == "equipment" else DOUBTFUL)


FAILING: TableColumn[AircraftRow] = TableColumn(
    "Failing",
    width=7,
    cell=lambda row: percent(row["fail_share"], 1),
    sort_key=lambda row: row["fail_share"],
    align_right=True,
)
COLUMNS: list[TableColumn[AircraftRow]] = [
    TableColumn(
        "Address", width=7, cell=lambda row: row["address"], sort_key=lambda row: row["address"]
    ),
    TableColumn(
        "Callsign",
        width=8,
        cell=lambda row: row["callsign"] or "",
        sort_key=lambda row: row["callsign"],
    ),
    TableColumn("Ver", width=3, cell=version_text, sort_key=lambda row: row["version"]),
    _time_column("First seen", "first_seen", rank=4),
    _time_column("Last seen", "last_seen", rank=3),
    TableColumn(
        "Reports",
        width=9,
        cell=lambda row: f"{row['positions']:,}",
        sort_key=lambda row: row["positions"],
        align_right=True,
    ),
    _indicator_column(LEVEL),
    *map(_indicator_column, BESIDE_LEVEL),
    FAILING,
    TableColumn(
        "Cause",
        width=9,
        cell=_cause_cell,
        sort_key=lambda row: cause_text(row) or None,
    ),
    TableColumn(
        "Fails",
        width=11,
        cell=failure_text,
        sort_key=lambda row: failure_text(row) or None,
        stretches=True,
    ),
]


def columns_for(rows: list[AircraftRow]) -> list[TableColumn[AircraftRow]]:
    """`COLUMNS`, and after the callsign what these rows know of who the aircraft are."""
    identity = []
    if any("type" in row for row in rows):
        identity.append(_identity_column("Reg", "registration", width=8, rank=2))
        identity.append(_identity_column("Type", "type", width=4, rank=2))
    if any("country" in row for row in rows):
        identity.append(_identity_column("Country", "country", width=14, rank=3))
        identity.append(_identity_column("Cat", "category", width=3, rank=4))
    address, callsign, *others = COLUMNS
    return [address, callsign, *identity, *others]
