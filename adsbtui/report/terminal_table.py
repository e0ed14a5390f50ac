"""A table fitted to a terminal's width.

Where the columns do not fit, headings take more lines first. Then the last column wraps if it is
text, and only then do the columns move closer together. No figure is cut off while that suffices.
"""

import textwrap
from dataclasses import dataclass

from rich.cells import cell_len
from rich.table import Table as RichTable
from rich.text import Text

from adsbtui.report.model import Column, Table, Value

GAP = 2
_EIGHTHS = " ▏▎▍▌▋▊▉"
_NARROWEST_BAR = 6
_WIDEST_BAR = 24
_NARROWEST_PROSE = 12
_BLANKS = ("", "-")


def bar(fraction: float, width: int, ascii_only: bool = False) -> str:
    """A bar that fills this fraction of `width`. Any fraction above zero is visible."""
    if fraction <= 0:
        return ""
    eighths = max(round(min(fraction, 1) * width * 8), 1)
    whole, rest = divmod(eighths, 8)
    if not ascii_only:
        return "█" * whole + _EIGHTHS[rest].strip()
    if rest >= 4:
        whole += 1
    return "#" * whole if whole else "."


@dataclass
class _Fitted:
    """A column that is drawn, with the values of the rows that are."""

    column: Column
    values: list[Value]
    heading: list[str]
    cell_width: int

    @property
    def width(self) -> int:
        return max([self.cell_width, *map(cell_len, self.heading)])

    def wrap_heading(self) -> None:
        """Two lines at most, as narrow as they can be."""
        title = self.column.title
        for width in range(max(self.cell_width, 1), len(title)):
            lines = textwrap.wrap(title, width, break_long_words=False)
            if len(lines) <= 2:
                self.heading = lines
                return

    def cells(self, ascii_only: bool) -> list[Text]:
        if self.column.kind != "bar":
            return [Text(self.column.show(value)) for value in self.values]
        fractions = [value if isinstance(value, int | float) else 0 for value in self.values]
        return [Text(bar(part, self.cell_width, ascii_only), "cyan") for part in fractions]


def _columns(table: Table, width: int) -> list[_Fitted]:
    """Those for which the terminal is wide enough, and that say something in some row."""
    columns = []
    for index, column in enumerate(table.columns):
        values = [row[index] for row in table.rows[: table.most]]
        if column.min_terminal_width > width or all(value in _BLANKS for value in values):
            continue
        if column.kind == "bar":
            cell_width = _NARROWEST_BAR
        else:
            cell_width = max(cell_len(column.show(value)) for value in values)
        columns.append(_Fitted(column, values, [column.title], cell_width))
    return columns


def _room(columns: list[_Fitted], width: int) -> int:
    """The cells that are left over, or below zero those that are lacking."""
    return width - sum(fitted.width + GAP for fitted in columns) + GAP


def _fit(columns: list[_Fitted], width: int) -> int:
    """Wraps headings and sizes the bar. Returns the gap between the columns."""
    if _room(columns, width) < 0:
        for fitted in columns:
            fitted.wrap_heading()
    room = _room(columns, width)
    for fitted in columns:
        if fitted.column.kind == "bar" and room > 0:
            fitted.cell_width = min(fitted.cell_width + room, _WIDEST_BAR)
    last = columns[-1]
    if last.column.kind == "text":
        room += max(last.width - _NARROWEST_PROSE, 0)
    return GAP if room >= 0 else 1


def draw_table(table: Table, width: int, ascii_only: bool) -> RichTable:
    columns = _columns(table, width)
    if not columns:
        return RichTable.grid()
    gap = _fit(columns, width)
    drawn = RichTable(box=None, padding=(0, gap, 0, 0), pad_edge=False, header_style="none")
    for fitted in columns:
        kind = fitted.column.kind
        wraps = kind == "text" and fitted is columns[-1]
        drawn.add_column(
            Text.assemble(("\n".join(fitted.heading), "underline")),
            justify="right" if kind in ("number", "share") else "left",
            no_wrap=not wraps,
            overflow="fold" if wraps else "ellipsis",
            width=fitted.cell_width if kind == "bar" else None,
        )
    cells_by_row = zip(*(fitted.cells(ascii_only) for fitted in columns), strict=True)
    for row, cells in zip(table.rows, cells_by_row, strict=False):
        drawn.add_row(*cells, style="bold" if table.is_marked(row) else None)
    return drawn
