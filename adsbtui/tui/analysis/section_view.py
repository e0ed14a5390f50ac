"""A report's section on the screen."""

from dataclasses import replace
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import Static

from adsbtui.report import scales
from adsbtui.report.document import visible
from adsbtui.report.model import Block, Plot, Section, Table
from adsbtui.report.terminal import Drawn
from adsbtui.tui.styles import plain
from adsbtui.tui.widgets.chart import Chart, Drawing
from adsbtui.tui.widgets.document import Document

_MOST_ROWS = 400
_ORDERS = (None, True, False)
"""Tables as they are, largest first, smallest first."""


def _chart(plot: Plot, width: int) -> Chart:
    lines = {series.name: scales.runs(series) for series in plot.series}
    limits = -0.5, len(plot.trends["points"]) - 0.5
    return Chart(
        Drawing(
            plot.title,
            dict(lines),
            limits,
            scales.time_ticks(plot, width // 16),
            scales.value_ticks(plot, 2),
        )
    )


def _sorted(table: Table, descending: bool) -> Table:
    """By its bars, or else its first column of numbers. Rows without one stay last."""
    kinds = [column.kind for column in table.columns]
    index = next((kinds.index(kind) for kind in ("bar", "share", "number") if kind in kinds), None)
    if index is None:
        return table
    sized = [(value, row) for row in table.rows if isinstance(value := row[index], int | float)]
    rows = [row for _, row in sorted(sized, key=lambda pair: pair[0], reverse=descending)]
    return replace(
        table, rows=rows + [row for row in table.rows if not isinstance(row[index], int | float)]
    )


def widgets_of(blocks: list[Block], width: int) -> list[Widget]:
    return [
        _chart(block, width) if isinstance(block, Plot) else Static(_drawn(block))
        for block in blocks
    ]


def _drawn(block: Block, descending: bool | None = None) -> Drawn:
    if isinstance(block, Table):
        block = replace(
            block if descending is None else _sorted(block, descending), most=_MOST_ROWS
        )
    return Drawn(block)


class SectionView(Document):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("s,S", "sort")]

    def __init__(self, section: Section) -> None:
        super().__init__()
        self._blocks, self._order = visible(section), 0

    def compose(self) -> ComposeResult:
        yield from widgets_of(self._blocks, self.app.size.width) or [
            Static(plain("Nothing was counted; the Summary says why."))
        ]

    def action_sort(self) -> None:
        self._order = (self._order + 1) % len(_ORDERS)
        for block, widget in zip(self._blocks, self.children, strict=False):
            if isinstance(block, Table) and isinstance(widget, Static):
                widget.update(_drawn(block, _ORDERS[self._order]))
