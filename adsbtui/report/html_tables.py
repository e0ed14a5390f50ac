"""A table as the HTML page shows it: cut to a length that can be read, and ready to be sorted.

The order of every column is worked out here, and the page gets only each cell's rank. So its
script needs to know nothing of durations, shares or times.
"""

import re
from dataclasses import dataclass

from adsbtui.report.model import NOT_AVAILABLE, Column, Row, Table, Value, sort_value

MOST_ROWS = 100
_FEW_ROWS = 25
_FEW_ON_A_TERMINAL = 15
"""A table that a terminal cuts this short is of less interest here too, and gets few rows."""
_MOST_CELL_CHARACTERS = 240
_PROSE_CHARACTERS = 24
"""A column with a longer text than this may wrap."""
_HALF_WIDTH_CHARACTERS = 64
_PADDING_CHARACTERS = 2
_BAR_CHARACTERS = 6
_MANY_COLUMNS = 10

_BLANKS = ("", "-", NOT_AVAILABLE)
_NAMES = ("Address", "Callsign")
_LEADING_NUMBER = re.compile(r"(below |u)?(-?\d[\d,]{0,20}(?:\.\d+)?)(?=$|[ /|+*?])")
"""As in `below 5,000`, `5000 to 10000`, `8/0` and `u7`."""

SortKey = tuple[int, float, str]
"""Numbers come before words."""


@dataclass(frozen=True)
class Heading:
    """A column that is shown."""

    column: Column
    style: str
    """The class of its cells: text, prose, number or bar."""
    is_sortable: bool


@dataclass(frozen=True)
class Cell:
    """One value, as it is shown."""

    text: str
    fraction: float | None
    """The length of a bar."""
    rank: int | None
    """Its place in the column's order. Equal values share one, and a blank has none."""


@dataclass(frozen=True)
class PageRow:
    """One cell for each heading."""

    cells: list[Cell]
    is_marked: bool

    @property
    def ranks(self) -> str:
        """As the page's script reads them."""
        return ",".join("" if cell.rank is None else str(cell.rank) for cell in self.cells)


@dataclass(frozen=True)
class PageTable:
    """At most `MOST_ROWS` rows of a table."""

    headings: list[Heading]
    rows: list[PageRow]
    rest: str
    """Says what was left out, and where it is."""

    @property
    def is_long(self) -> bool:
        return len(self.rows) > _FEW_ROWS

    @property
    def is_dense(self) -> bool:
        return len(self.headings) >= _MANY_COLUMNS

    @property
    def is_narrow(self) -> bool:
        """Whether it fits beside another."""
        width = _PADDING_CHARACTERS * len(self.headings)
        for index, heading in enumerate(self.headings):
            if heading.style == "bar":
                width += _BAR_CHARACTERS
            else:
                # A heading wraps between its words.
                texts = heading.column.title.split() + [row.cells[index].text for row in self.rows]
                width += max(map(len, texts))
        return width <= _HALF_WIDTH_CHARACTERS and not self.is_long


def page_table(table: Table) -> PageTable:
    """The table must have a row."""
    rows = _kept_rows(table)
    headings = []
    columns = []
    is_shortened = False
    for column, values in zip(table.columns, zip(*rows, strict=True), strict=True):
        cells = _cells(column, values)
        ranks = {cell.rank for cell in cells}
        headings.append(Heading(column, _style(column, cells), is_sortable=len(ranks) > 1))
        columns.append(cells)
        is_shortened |= any(len(str(value)) > _MOST_CELL_CHARACTERS for value in values)
    shown = [
        PageRow([cells[index] for cells in columns], table.is_marked(row))
        for index, row in enumerate(rows)
    ]
    return PageTable(headings, shown, _rest(table, len(rows), is_shortened))


def shortened(text: str, most: int) -> str:
    """The text, or as many whole words as fit and an ellipsis."""
    if len(text) <= most:
        return text
    return text[:most].rsplit(" ", 1)[0] + " …"


def _kept_rows(table: Table) -> list[Row]:
    most = MOST_ROWS
    if table.most is not None and table.most <= _FEW_ON_A_TERMINAL:
        most = _FEW_ROWS
    if len(table.rows) <= most or table.ranking is None:
        return table.rows[:most]
    weighed = zip(table.ranking.weights, table.rows, strict=True)
    worst_first = sorted(weighed, key=lambda pair: pair[0], reverse=True)
    return [row for _, row in worst_first[:most]]


def _rest(table: Table, shown: int, is_shortened: bool) -> str:
    name = table.whole_in or table.csv
    file = f"{name}.csv" if name else "result.json"
    more = len(table.rows) - shown
    if more == 0:
        return f"Cells that end in … are whole in {file}." if is_shortened else ""
    which = f"the {shown} {table.ranking.words}" if table.ranking else f"the first {shown}"
    return f"These are {which}; {more:,} more are in {file}."


def _style(column: Column, cells: list[Cell]) -> str:
    if column.kind == "bar":
        return "bar"
    if column.kind != "text":
        return "number"
    if any(len(cell.text) > _PROSE_CHARACTERS for cell in cells):
        return "prose"
    return "text"


def _cells(column: Column, values: tuple[Value, ...]) -> list[Cell]:
    if column.kind == "bar":
        return [Cell("", None if isinstance(value, str) else value, None) for value in values]
    return [
        Cell(shortened(column.show(value), _MOST_CELL_CHARACTERS), None, rank)
        for value, rank in zip(values, _ranks(column, values), strict=True)
    ]


def _ranks(column: Column, values: tuple[Value, ...]) -> list[int | None]:
    """Each value's place in the ascending order of what the values stand for."""
    keys = [_sort_key(column, value) for value in values]
    in_order = sorted({key for key in keys if key is not None})
    places = {key: place for place, key in enumerate(in_order)}
    return [None if key is None else places[key] for key in keys]


def _sort_key(column: Column, value: Value) -> SortKey | None:
    number = sort_value(value)
    if number is not None:
        return (0, number, "")
    if not isinstance(value, str) or value in _BLANKS:
        return None
    # An address or a callsign may begin with digits, and is no number for that.
    if column.title not in _NAMES and (leading := _LEADING_NUMBER.match(value)):
        number = float(leading[2].replace(",", ""))
        # The band below a limit comes before the band that starts at it.
        return (0, number, "" if leading[1] == "below " else value)
    return (1, 0, value.casefold())
