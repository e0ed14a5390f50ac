"""A report's section on the screen."""

from dataclasses import replace
from enum import Enum, auto
from itertools import cycle
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import Static

from adsbtui.report.charts.plots import plot_figure
from adsbtui.report.document import visible
from adsbtui.report.model import Block, Plot, Section, Table
from adsbtui.report.terminal import Drawn
from adsbtui.tui.styles import plain
from adsbtui.tui.widgets.chart import Chart
from adsbtui.tui.widgets.document import Document

_MOST_ROWS = 400
_SORTABLE_KINDS = ("bar", "share", "number")
"""A table is sorted by its first column of the first of these kinds that it has."""


class _Order(Enum):
    """The orders through which the sort key steps."""

    LARGEST_FIRST = auto()
    SMALLEST_FIRST = auto()
    ORIGINAL = auto()


def _sort_column(table: Table) -> int | None:
    kinds = [column.kind for column in table.columns]
    for kind in _SORTABLE_KINDS:
        if kind in kinds:
            return kinds.index(kind)
    return None


def _sorted(table: Table, order: _Order) -> Table:
    """Rows that have no number to sort by stay last."""
    index = _sort_column(table)
    if index is None or order is _Order.ORIGINAL:
        return table
    with_number = []
    without_number = []
    for row in table.rows:
        value = row[index]
        if isinstance(value, int | float):
            with_number.append((value, row))
        else:
            without_number.append(row)
    with_number.sort(key=lambda pair: pair[0], reverse=order is _Order.LARGEST_FIRST)
    return replace(table, rows=[row for _, row in with_number] + without_number)


def _drawn(block: Block, order: _Order = _Order.ORIGINAL) -> Drawn:
    if isinstance(block, Table):
        block = replace(_sorted(block, order), most=_MOST_ROWS)
    return Drawn(block)


def widgets_of(blocks: list[Block], width: int = 0) -> list[Widget]:
    """A widget for each block. `width` only sets how many labels a plot's time axis gets."""
    return [
        Chart(plot_figure(block)) if isinstance(block, Plot) else Static(_drawn(block))
        for block in blocks
    ]


class SectionView(Document):
    """One tab of a result. Its children match the section's blocks, one to one."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("s,S", "sort")]

    def __init__(self, section: Section) -> None:
        super().__init__()
        self._blocks = visible(section)
        self._orders = cycle(_Order)

    def compose(self) -> ComposeResult:
        if self._blocks:
            yield from widgets_of(self._blocks, self.app.size.width)
        else:
            yield Static(plain("Nothing was counted; the Summary says why."))

    def action_sort(self) -> None:
        order = next(self._orders)
        for block, widget in zip(self._blocks, self.children, strict=False):
            if isinstance(block, Table) and isinstance(widget, Static):
                widget.update(_drawn(block, order))
