"""A sortable table that stays quick with many rows, and on a slow connection.

Textual asks `render_line` only for the visible lines. Line 0 holds the headings and never scrolls.
The table remembers the cells that it last drew on each line. After any change it compares them with
what the line should now hold, and repaints only from the first cell that differs.
"""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from adsbtui.basics.text import printable

Row = TypeVar("Row")

_HEADING_LINES = 1
_GAP = 1
"""The space before each column."""

_parse_style = lru_cache(Style.parse)


class Cell(NamedTuple):
    """What one column shows of one row."""

    text: str
    style: str = ""


@dataclass(frozen=True)
class TableColumn(Generic[Row]):
    """A column, which knows its heading, its width, its cell and its order."""

    title: str
    _: KW_ONLY
    width: int
    cell: Callable[[Row], Cell | str]
    sort_key: Callable[[Row], Any]
    """Gives anything comparable, or None for a blank cell, which sorts last in both directions."""
    align_right: bool = False
    rank: int = 0
    """As the terminal widens, columns appear in order of rank. Those of rank 0 are always shown."""
    stretches: bool = False
    """Whether it grows and shrinks to fill the line."""

    def fit(self, text: str, width: int) -> str:
        """Pads or cuts a text to exactly `width`."""
        spare = width - cell_len(text)
        if spare < 0:
            return set_cell_size(text, width - 1) + "…"
        if self.align_right:
            return " " * spare + text
        return text + " " * spare


class RowTable(ScrollView, Generic[Row], can_focus=True):
    """Rows under sortable headings. `rows` is always sorted, and the cursor is on one of them."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,j", "move(1)"),
        Binding("up,k", "move(-1)"),
        Binding("pagedown", "page(1)"),
        Binding("pageup", "page(-1)"),
        Binding("home,g", "first_row"),
        Binding("end,G", "last_row"),
        Binding("s,greater_than_sign", "sort_by_next(1)"),
        Binding("less_than_sign", "sort_by_next(-1)"),
        Binding("S", "reverse"),
        Binding("enter", "choose"),
    ]

    class Chosen(Message):
        """The user pressed Enter on a row, or clicked it twice."""

        def __init__(self, row: Any) -> None:
            super().__init__()
            self.row = row

    class Moved(Message):
        """The cursor has come to another row, or there is no row left."""

    def __init__(
        self,
        columns: Sequence[TableColumn[Row]],
        identity: Callable[[Row], int | str],
        *,
        sort_by: TableColumn[Row] | None = None,
        descending: bool = False,
        cursor_needs_focus: bool = False,
    ) -> None:
        """`identity` tells the rows apart, and orders those that are equal in the sorted column.

        `cursor_needs_focus` is for tables side by side, of which only one has the keys.
        """
        super().__init__()
        self.rows: list[Row] = []
        self._columns = columns
        self._identity = identity
        self._sorted_by = columns[0] if sort_by is None else sort_by
        self._descending = descending
        self._rows_by_identity: list[Row] = []
        self._cursor = 0
        self._cursor_needs_focus = cursor_needs_focus
        self._announced: int | str | None = None
        """The identity of the row that the last `Moved` was about."""
        self._layout: list[tuple[TableColumn[Row], int]] = []
        """The columns that fit, each with the width that it got."""
        self._drawn: dict[int, list[Cell]] = {}
        """The cells last drawn on each line."""

    @property
    def current(self) -> Row | None:
        return self.rows[self._cursor] if self.rows else None

    @property
    def _shows_cursor(self) -> bool:
        return self.has_focus if self._cursor_needs_focus else self.can_focus

    @property
    def _rows_per_page(self) -> int:
        return max(self.size.height - _HEADING_LINES, 1)

    def set_rows(self, rows: Sequence[Row]) -> None:
        """Replaces the rows. The cursor stays on its row, and that row stays on its line."""
        self._rows_by_identity = sorted(rows, key=self._identity)
        self._arrange()

    def _sorted_rows(self) -> list[Row]:
        # Sorting indices needs no (key, row) pair for each row, which is much quicker.
        rows = self._rows_by_identity
        keys = list(map(self._sorted_by.sort_key, rows))
        indices = [index for index, key in enumerate(keys) if key is not None]
        indices.sort(key=keys.__getitem__, reverse=self._descending)
        if len(indices) < len(rows):
            indices += [index for index, key in enumerate(keys) if key is None]
        return [rows[index] for index in indices]

    def _nearest_index(self, index: int) -> int:
        return max(min(index, len(self.rows) - 1), 0)

    def _index_of(self, wanted: Row | None) -> int:
        """Where a row is now. If it has gone, the cursor stays as near as it can."""
        if wanted is not None:
            identity = self._identity(wanted)
            for index, row in enumerate(self.rows):
                if self._identity(row) == identity:
                    return index
        return self._nearest_index(self._cursor)

    def _arrange(self) -> None:
        current = self.current
        self.rows = self._sorted_rows()
        moved = self._index_of(current) - self._cursor
        self._cursor += moved
        self.virtual_size = Size(0, len(self.rows) + _HEADING_LINES)
        # A table that shows its first row goes on doing so for as long as the cursor is in view.
        stays_at_top = self.scroll_offset.y == 0 and self._cursor < self._rows_per_page
        if moved and not stays_at_top:
            self._scroll(self.scroll_offset.y + moved)
        self._repaint_changes()
        self._announce_move()

    def _announce_move(self) -> None:
        current = self.current
        identity = None if current is None else self._identity(current)
        if identity != self._announced:
            self._announced = identity
            # A message stops at its sender, which would otherwise be whoever called `set_rows`.
            self.post_message(self.Moved().set_sender(self))

    def _scroll(self, top: int) -> None:
        self.scroll_to(y=max(0, top), animate=False, immediate=True, force=True)

    def _repaint_changes(self) -> None:
        for y, drawn in list(self._drawn.items()):
            cells = self._cells(y)
            if cells != drawn:
                unchanged = self._layout[: _first_difference(cells, drawn)]
                x = sum(_GAP + width for _, width in unchanged)
                self.refresh(Region(x, y, self.size.width - x, 1))

    def on_resize(self) -> None:
        room = self.scrollable_content_region.width
        fitting = []
        for column in sorted(self._columns, key=lambda column: column.rank):
            if column.rank > 0 and _GAP + column.width > room:
                break
            fitting.append(column)
            room -= _GAP + column.width
        self._layout = []
        for column in self._columns:
            if column in fitting:
                width = column.width + room if column.stretches else column.width
                self._layout.append((column, max(width, 1)))
        self._drawn.clear()
        self._move_to(self._cursor)
        self.refresh()

    def _index_at(self, y: int) -> int:
        return self.scroll_offset.y + y - _HEADING_LINES

    def _cells(self, y: int) -> list[Cell]:
        if y < _HEADING_LINES:
            return [self._heading(column, width) for column, width in self._layout]
        index = self._index_at(y)
        if index >= len(self.rows):
            return []
        cells = []
        for column, width in self._layout:
            cell = column.cell(self.rows[index])
            text, style = (cell, "") if isinstance(cell, str) else cell
            if index == self._cursor and self._shows_cursor:
                style = "reverse"
            cells.append(Cell(" " + column.fit(printable(text), width), style))
        return cells

    def _heading(self, column: TableColumn[Row], width: int) -> Cell:
        if column is not self._sorted_by:
            return Cell(" " + column.fit(column.title, width), "bold")
        # The arrow may use the gap, so that the title still fits.
        arrow = "▼" if self._descending else "▲"
        return Cell(column.fit(arrow + column.title, _GAP + width), "bold cyan")

    def render_line(self, y: int) -> Strip:
        cells = self._cells(y)
        self._drawn[y] = cells
        base = self.rich_style
        segments = [
            Segment(text, base + _parse_style(style) if style else base) for text, style in cells
        ]
        return Strip(segments).adjust_cell_length(self.size.width, base).simplify()

    def _move_to(self, index: int) -> None:
        """Moves the cursor, and scrolls no further than is needed to show it."""
        self._cursor = self._nearest_index(index)
        least_top = self._cursor - self._rows_per_page + 1
        self._scroll(min(max(self.scroll_offset.y, least_top), self._cursor))
        self._repaint_changes()
        self._announce_move()

    def action_move(self, lines: int) -> None:
        self._move_to(self._cursor + lines)

    def action_first_row(self) -> None:
        self._move_to(0)

    def action_last_row(self) -> None:
        self._move_to(len(self.rows) - 1)

    def action_page(self, pages: int) -> None:
        lines = pages * self._rows_per_page
        self._scroll(self.scroll_offset.y + lines)
        self._move_to(self._cursor + lines)

    def _sort(self, column: TableColumn[Row], descending: bool) -> None:
        """A cursor at the top stays there, since whoever sorts wants to see what comes first."""
        was_at_top = self._cursor == 0
        self._sorted_by = column
        self._descending = descending
        self._arrange()
        self._move_to(0 if was_at_top else self._cursor)

    def action_sort_by_next(self, step: int) -> None:
        shown = [column for column, _ in self._layout]
        index = 0
        if self._sorted_by in shown:
            index = (shown.index(self._sorted_by) + step) % len(shown)
        self._sort(shown[index], descending=False)

    def action_reverse(self) -> None:
        self._sort(self._sorted_by, descending=not self._descending)

    def action_choose(self) -> None:
        if self.rows:
            self.post_message(self.Chosen(self.current))

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if not offset:
            return
        if offset.y < _HEADING_LINES:
            self._click_heading(offset.x)
        elif self._index_at(offset.y) < len(self.rows):
            self._move_to(self._index_at(offset.y))
            if event.chain == 2:
                self.action_choose()

    def _click_heading(self, x: int) -> None:
        right_edge = 0
        for column, width in self._layout:
            right_edge += _GAP + width
            if x < right_edge:
                self._sort(column, descending=column is self._sorted_by and not self._descending)
                return


def _first_difference(cells: list[Cell], drawn: list[Cell]) -> int:
    """The index of the first cell that changed; 0 for a line that was, or has become, empty."""
    for index, (new, old) in enumerate(zip(cells, drawn, strict=False)):
        if new != old:
            return index
    return 0
