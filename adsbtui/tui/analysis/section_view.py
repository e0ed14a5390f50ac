"""A report's section on the screen, as framed blocks in as many columns as there is room for."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import cycle
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup, VerticalGroup
from textual.widget import Widget
from textual.widgets import Static

from adsbtui.report.charts.plots import plot_figure
from adsbtui.report.document import visible
from adsbtui.report.model import Block, Plot, Remark, Section, Table, sort_value
from adsbtui.report.terminal import Drawn
from adsbtui.tui.analysis.bands import FRAME_WIDTH, MOST_ROWS, bands_of, column_count, least_width
from adsbtui.tui.styles import plain
from adsbtui.tui.widgets.chart import Chart
from adsbtui.tui.widgets.document import Document
from adsbtui.tui.widgets.page import Hinting, Hints

_NARROWEST_FRAMED = 100
"""Below this width a block has only a rule above it, as its table needs all the room."""
_MARGINS = 2
"""The padding and the scroll bar."""
_SORTABLE_KINDS = ("bar", "share", "number")
"""A table is sorted by its first column of the first of these kinds that it has."""
_NOTHING = Remark("Nothing was counted; the Input tab says why.")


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
        value = sort_value(row[index])
        if value is None:
            without_number.append(row)
        else:
            with_number.append((value, row))
    with_number.sort(key=lambda pair: pair[0], reverse=order is _Order.LARGEST_FIRST)
    return replace(table, rows=[row for _, row in with_number] + without_number)


def _for_room(table: Table, room: int) -> Table:
    """Without the title, which its frame shows, and with every column if they all fit."""
    columns = table.columns
    if least_width(table) <= room:
        columns = tuple(replace(column, min_terminal_width=0) for column in columns)
    return replace(table, title="", columns=columns, most=MOST_ROWS)


class SectionView(Document, Hinting):
    """Blocks that scroll together. They are laid out again when the width changes."""

    DEFAULT_CSS = """
    SectionView {
        .block {
            border-top: solid ansi_bright_black;
            border-title-color: ansi_default;
            border-title-style: bold;
        }

        .block.framed {
            border: round ansi_bright_black;
            padding: 0 1;
        }

        Chart.block {
            height: 14;
        }

        VerticalGroup {
            width: 1fr;
        }
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [Binding("s,S", "sort")]

    def __init__(self, blocks: Sequence[Block]) -> None:
        super().__init__()
        self._blocks = list(blocks) or [_NOTHING]
        self._orders = cycle(_Order)
        self._order = _Order.ORIGINAL
        self._tables: list[tuple[Table, Static]] = []
        self._width = 0
        """The width that the blocks are laid out for."""

    def hints(self) -> Hints:
        hints = [("j/k", "scroll")]
        if any(_sort_column(table) is not None for table, _ in self._tables):
            hints.append(("s", "sort"))
        return hints

    def compose(self) -> ComposeResult:
        self._width = self.outer_size.width or self.app.size.width
        self._tables = []
        width = self._width - _MARGINS
        for band in bands_of(self._blocks, width):
            room = width // len(band)
            columns = [
                VerticalGroup(*(self._widget(self._blocks[index], room) for index in indices))
                for indices in band
            ]
            group = HorizontalGroup(*columns)
            if self._width >= _NARROWEST_FRAMED:
                # The frames keep the bands apart.
                group.styles.margin = 0
            yield group

    def _widget(self, block: Block, width: int) -> Widget:
        if isinstance(block, Remark):
            return Static(Drawn(block))
        framed = self._width >= _NARROWEST_FRAMED
        room = width - FRAME_WIDTH if framed else width
        widget: Widget
        if isinstance(block, Table):
            table = _for_room(block, room)
            widget = Static(Drawn(_sorted(table, self._order)))
            self._tables.append((table, widget))
        elif isinstance(block, Plot):
            widget = Chart(plot_figure(replace(block, title="")))
        else:
            widget = Static(Drawn(replace(block, title="")))
        widget.border_title = plain(block.title)
        widget.set_class(framed or bool(block.title), "block")
        widget.set_class(framed, "framed")
        return widget

    async def on_resize(self) -> None:
        def layout(width: int) -> tuple[bool, int]:
            return width >= _NARROWEST_FRAMED, column_count(width - _MARGINS)

        if layout(self.outer_size.width) != layout(self._width):
            await self.recompose()

    async def show(self, blocks: Sequence[Block]) -> None:
        self._blocks = list(blocks)
        await self.recompose()

    def action_sort(self) -> None:
        self._order = next(self._orders)
        for table, widget in self._tables:
            widget.update(Drawn(_sorted(table, self._order)))


def section_view(section: Section) -> SectionView:
    return SectionView(visible(section))
