"""The parts of a report, which the terminal, the TUI, the HTML page and the CSV files all draw."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal, Self

from adsbtui.basics.text import printable
from adsbtui.results.schema import AreaDict, Cell, Outcomes, PointDict, Trends, total_of
from adsbtui.results.shares import NOT_AVAILABLE as NOT_AVAILABLE
from adsbtui.results.shares import percent as percent

Value = str | int | float | None
"""None is "not available"."""
Row = tuple[Value, ...]


class Quantity(str):
    """Text for people, such as `23h 59m`, that keeps the numbers which it stands for.

    It is drawn like any text. It sorts by its first number, and a CSV file gives each number the
    column that `Column.numbers` names.
    """

    numbers: tuple[float | None, ...]

    def __new__(cls, text: str, *numbers: float | None) -> Self:
        quantity = super().__new__(cls, text)
        quantity.numbers = numbers
        return quantity


def sort_value(value: Value) -> float | None:
    """The number that a cell sorts by, or None if it has none."""
    if isinstance(value, Quantity):
        return value.numbers[0]
    return None if isinstance(value, str) else value


@dataclass(frozen=True)
class Column:
    """A table's column, which knows how to show its values."""

    title: str
    kind: Literal["text", "number", "share", "bar"] = "text"
    """A share, and the length of a bar, is a fraction of 1."""
    min_terminal_width: int = 0
    """A narrower terminal leaves this column out."""
    decimals: int = 2
    """Of a share."""
    wording: Callable[[float], str] | None = None
    """Shows a number, as a length of time for example. A CSV file has the number itself."""
    only_csv: bool = False
    csv_title: str = ""
    """The heading in a CSV file, where that is not `title`. Released headings never change."""
    numbers: tuple[str, ...] = ()
    """For cells that are a `Quantity`: the CSV heading of each of its numbers, with the unit."""

    def show(self, value: Value) -> str:
        if value is None:
            return NOT_AVAILABLE
        if isinstance(value, str):
            return printable(value)
        if self.kind == "share":
            return percent(value, self.decimals)
        return self.wording(value) if self.wording else f"{value:,}"


@dataclass(frozen=True)
class Ranking:
    """Which rows to keep of a table that is too long, and is not in order of importance."""

    words: str
    """They complete "the 100 ...", as "longest" does."""
    weights: list[float]
    """One for each row. The heaviest are kept."""


@dataclass(frozen=True)
class Table:
    """Rows that each have one value for each column."""

    title: str
    columns: tuple[Column, ...]
    rows: list[Row]
    note: str = ""
    csv: str = ""
    """The CSV file that holds these rows; tables may share one."""
    only_csv: bool = False
    context: dict[str, Value] = field(default_factory=dict)
    """Leading cells in that file, which say what the title says here."""
    most: int | None = None
    """The most rows that a terminal prints. Files hold them all."""
    ranking: Ranking | None = None
    whole_in: str = ""
    """For a table with no `csv`: the CSV file that has the same rows in other columns."""
    marked: str | None = None
    """The first cell of the row that is drawn in bold. Its text says so too, for plain output."""

    def is_marked(self, row: Row) -> bool:
        return self.marked is not None and row[0] == self.marked

    def as_drawn(self) -> "Table":
        """The table without the columns that only its CSV file has."""
        kept = [index for index, column in enumerate(self.columns) if not column.only_csv]
        if len(kept) == len(self.columns):
            return self
        columns = tuple(self.columns[index] for index in kept)
        rows = [tuple(row[index] for index in kept) for row in self.rows]
        return replace(self, columns=columns, rows=rows)


@dataclass(frozen=True)
class Facts:
    """A list of labels, each with its text."""

    title: str
    items: list[tuple[str, str]]


@dataclass(frozen=True)
class Remark:
    """A sentence that stands alone."""

    text: str
    warning: bool = False


@dataclass(frozen=True)
class Series:
    """One line of a plot."""

    name: str
    values: list[float | None]
    """None is a gap."""


@dataclass(frozen=True)
class Plot:
    """Values over time. Each series has one value for each point of `trends`.

    A `line` has one series, so that nothing can hide it, on an axis that fits its values. `bars`
    stand on zero, with the series stacked from the first upwards. Series that are named pass,
    unknown or fail take the verdicts' colours. `scales` gives the axes, runs and stacks.
    """

    title: str
    trends: Trends
    series: list[Series]
    is_share: bool = False
    kind: Literal["line", "bars"] = "line"
    unit: str = ""
    """What the values are, for the title of their axis."""


@dataclass(frozen=True)
class Map:
    """Cells coloured by the share of their aircraft that were degraded."""

    title: str
    cell_deg: float
    cells: list[Cell]
    receiver: PointDict | None
    area: AreaDict | None
    outline: list[list[list[float]]] = field(default_factory=list, kw_only=True)
    """The rings of an area that is no box, as [lat, lon]. `document.sections` fills this in."""
    unit: str = field(default="aircraft", kw_only=True)
    """What the cells' two counts are of."""
    counts_per_unit: int = field(default=1, kw_only=True)

    def amount(self, count: int) -> str:
        """One of a cell's counts, in `unit`."""
        return f"{count / self.counts_per_unit:.1f}".removesuffix(".0")


@dataclass(frozen=True)
class Polar:
    """Ranges in NM around a receiver. Each series has a value for each of some equal sectors.

    The sectors run clockwise from north, and the series from the lowest altitude to the highest.
    """

    title: str
    series: list[Series]


Block = Table | Facts | Remark | Plot | Map | Polar


@dataclass(frozen=True)
class Section:
    """One chapter of a report, and one tab in the TUI."""

    title: str
    blocks: list[Block]


def share(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def pass_share(overall: Outcomes) -> float | None:
    """Of all reports, including those that cannot be judged."""
    return share(overall["pass"], total_of(overall))


def when(iso_time: str | None, offset_s: float | None = None) -> str | None:
    """A result's time for people. Without a date, it is the time since the first message."""
    if iso_time:
        return iso_time[: len("2026-01-01T00:00:00")].replace("T", " ")
    if offset_s is None:
        return None
    minutes, seconds = divmod(round(offset_s), 60)
    hours, minutes = divmod(minutes, 60)
    return f"+{hours}:{minutes:02}:{seconds:02}"


COUNT = Column("Count", "number")
SHARE = Column("Share", "share")
BAR = Column("", "bar")
ONLY_TOTALS = Remark("Not available: the input holds only totals.")
