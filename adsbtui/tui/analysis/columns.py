"""The columns of a result's tables of aircraft."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import Literal

from adsbtui.basics.geo import Point
from adsbtui.quality.indicators import BY_KEY, LABELS
from adsbtui.report.model import NOT_AVAILABLE, percent, when
from adsbtui.report.sections.aircraft import PATTERNS, cause_text, indicator_text, version_text
from adsbtui.results.plausibility import ImplausibleAircraft
from adsbtui.results.schema import AircraftRow
from adsbtui.tui.indicators import BESIDE_LEVEL, INFORMATIVE, LEVEL, OLD_LEVEL, REQUIRABLE
from adsbtui.tui.styles import BAD, DOUBTFUL
from adsbtui.tui.widgets.table import Cell, TableColumn

AircraftColumn = TableColumn[AircraftRow]

TIME_WIDTH = len("2026-12-20 13:00")
_MOST_BITS_OF_ONE_DIGIT = 3

# The more important an indicator, the sooner it appears. Ranks 3 and 4 are those of the times.
_BY_IMPORTANCE = (LEVEL, *REQUIRABLE, *INFORMATIVE)
_RANKS = dict(zip(_BY_IMPORTANCE, chain((0, 2, 2, 2, 2), count(5)), strict=False))


def _indicator_column(key: str) -> AircraftColumn:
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


def minute_text(iso_time: str | None, offset_s: float | None = None) -> str:
    text = when(iso_time, offset_s)
    return text[:TIME_WIDTH] if text else NOT_AVAILABLE


def text_column(
    title: str, width: int, text: Callable[[AircraftRow], str | None], rank: int = 0
) -> AircraftColumn:
    """A column that sorts by what it shows."""
    return TableColumn(
        title,
        width=width,
        cell=lambda row: text(row) or "",
        sort_key=lambda row: text(row) or None,
        rank=rank,
    )


def count_column(title: str, number: Callable[[AircraftRow], int], rank: int = 0) -> AircraftColumn:
    return TableColumn(
        title,
        width=max(len(title), len("999,999")),
        cell=lambda row: f"{number(row):,}",
        sort_key=number,
        align_right=True,
        rank=rank,
    )


def _time_column(
    title: str, key: Literal["first_seen", "last_seen"], *, rank: int
) -> AircraftColumn:
    return TableColumn(
        title,
        width=TIME_WIDTH,
        cell=lambda row: minute_text(row[key]),
        sort_key=lambda row: row[key],
        rank=rank,
    )


def _cause_cell(row: AircraftRow) -> Cell:
    return Cell(cause_text(row), BAD if row.get("cause") == "equipment" else DOUBTFUL)


def _criteria_text(row: AircraftRow) -> str:
    """The criteria that it fails, the commonest first."""
    failed = row["failed"]
    return " ".join(LABELS[key] for key in sorted(failed, key=failed.__getitem__, reverse=True))


ADDRESS = text_column("Address", 7, lambda row: row["address"])
CALLSIGN = text_column("Callsign", 8, lambda row: row["callsign"])
OPERATOR = text_column("Operator", 8, lambda row: row.get("operator"))
COUNTRY = text_column("Country", 14, lambda row: row.get("country"), rank=3)
CAUSE: AircraftColumn = TableColumn(
    "Cause", width=9, cell=_cause_cell, sort_key=lambda row: cause_text(row) or None
)
FAILING: AircraftColumn = TableColumn(
    "Failing",
    width=7,
    cell=lambda row: percent(row["fail_share"], 1),
    sort_key=lambda row: row["fail_share"],
    align_right=True,
)
_VERSION: AircraftColumn = TableColumn(
    "Ver", width=3, cell=version_text, sort_key=lambda row: row["version"]
)
_REPORTS = count_column("Reports", lambda row: row["positions"], rank=1)


def fails_column(rows: Sequence[AircraftRow]) -> AircraftColumn:
    """As wide as the longest list of criteria among these rows, so that none is cut."""
    combinations = {tuple(row["failed"]) for row in rows}
    widths = [len(" ".join(LABELS[key] for key in keys)) for keys in combinations]
    column = text_column("Fails", max([len("Fails"), *widths]), _criteria_text)
    return replace(column, stretches=True)


def _reports_column(rows: Sequence[AircraftRow]) -> AircraftColumn:
    most = max((row["positions"] for row in rows), default=0)
    return replace(_REPORTS, width=max(_REPORTS.width, len(f"{most:,}")))


def columns_for(rows: Sequence[AircraftRow]) -> list[AircraftColumn]:
    """All that there is to show. Columns on who they are appear only if these rows know."""
    identity = []
    if any("type" in row for row in rows):
        identity.append(text_column("Reg", 8, lambda row: row.get("registration"), rank=2))
        identity.append(text_column("Type", 4, lambda row: row.get("type"), rank=2))
    if any("country" in row for row in rows):
        identity.append(COUNTRY)
        identity.append(text_column("Cat", 3, lambda row: row.get("category"), rank=4))
    return [
        ADDRESS,
        CALLSIGN,
        *identity,
        _VERSION,
        _time_column("First seen", "first_seen", rank=4),
        _time_column("Last seen", "last_seen", rank=3),
        _reports_column(rows),
        _indicator_column(LEVEL),
        *map(_indicator_column, BESIDE_LEVEL),
        FAILING,
        CAUSE,
        text_column("When", 8, lambda row: PATTERNS[row["pattern"]], rank=3),
        fails_column(rows),
    ]


FAILED = count_column("Failed", lambda row: row["overall"]["fail"])


def cause_columns(rows: Sequence[AircraftRow]) -> list[AircraftColumn]:
    """For aircraft that fail: who they are, and why and how much they fail."""
    return [
        ADDRESS,
        CALLSIGN,
        replace(OPERATOR, rank=1),
        COUNTRY,
        CAUSE,
        FAILED,
        FAILING,
        *map(_indicator_column, REQUIRABLE),
        fails_column(rows),
    ]


def implausible_columns(found: Mapping[str, ImplausibleAircraft]) -> list[AircraftColumn]:
    """For aircraft that are all in `found`."""

    def of(row: AircraftRow) -> ImplausibleAircraft:
        return found[row["address"]]

    def place(row: AircraftRow) -> str | None:
        claimed = of(row)["place"]
        return str(Point(claimed["lat"], claimed["lon"])) if claimed else None

    def checks(row: AircraftRow) -> str:
        return " ".join(of(row)["checks"])

    def first(row: AircraftRow) -> str:
        return minute_text(of(row)["first"], of(row)["first_s"])

    widest = max((len(" ".join(row["checks"])) for row in found.values()), default=0)
    return [
        ADDRESS,
        CALLSIGN,
        replace(OPERATOR, rank=3),
        COUNTRY,
        text_column("First", TIME_WIDTH, first, rank=2),
        count_column("Messages", lambda row: of(row)["messages"]),
        count_column("Passing", lambda row: of(row)["passing"]),
        text_column("Claimed place", len("60.16 N 123.39 E"), place, rank=1),
        replace(text_column("Checks", max(widest, len("Checks")), checks), stretches=True),
    ]
