"""A sortable table that draws only its visible lines, and sends the terminal only the ones that changed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar, Generic, TypeVar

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
Cell = tuple[str, str]
"""Text and style."""

_style = lru_cache(Style.parse)


@dataclass(frozen=True)
class Field(Generic[Row]):
    """A column. It knows its heading, its width, its cell and its order."""

    title: str
    width: int
    cell: Callable[[Row], Cell | str]
    order: Callable[[Row], Any]
    """None is blank, and sorts last either way."""
    right: bool = False
    rank: int = 0
    """As the terminal widens, columns appear in the order of their ranks. Those of rank 0 are always there."""
    stretches: bool = False


class RowTable(ScrollView, Generic[Row], can_focus=True):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,j", "move(1)"),
        Binding("up,k", "move(-1)"),
        Binding("pagedown", "page(1)"),
        Binding("pageup", "page(-1)"),
        Binding("home,g", "move(-1000000000)"),
        Binding("end,G", "move(1000000000)"),
        Binding("s,greater_than_sign", "sort_by_next(1)"),
        Binding("less_than_sign", "sort_by_next(-1)"),
        Binding("S", "reverse"),
        Binding("enter", "choose"),
    ]

    class Chosen(Message):
        def __init__(self, row: Any) -> None:
            super().__init__()
            self.row = row

    def __init__(
        self,
        fields: Sequence[Field[Row]],
        identity: Callable[[Row], int | str],
        *,
        sort_by: int = 0,
        descending: bool = False,
        id: str | None = None,
    ) -> None:
        """`identity` tells the rows apart, and orders those that a column does not."""
        super().__init__(id=id)
        self._fields, self._identity = fields, identity
        self.sorted_by, self.descending = fields[sort_by], descending
        self.rows: list[Row] = []
        self._by_identity: list[Row] = []
        self._cursor = 0
        self._columns: list[tuple[Field[Row], int]] = []
        self._drawn: dict[int, list[Cell]] = {}

    @property
    def current(self) -> Row | None:
        return self.rows[self._cursor] if self.rows else None

    @property
    def _visible(self) -> int:
        return max(self.size.height - 1, 1)

    def set_rows(self, rows: Sequence[Row]) -> None:
        """The cursor stays on its row, and that row stays on its line."""
        self._by_identity = sorted(rows, key=self._identity)
        self._arrange()

    def _ordered(self) -> list[Row]:
        # Sorting places needs no pair for each row, which makes a long table much quicker.
        rows = self._by_identity
        keys = list(map(self.sorted_by.order, rows))
        places = [place for place, key in enumerate(keys) if key is not None]
        places.sort(key=keys.__getitem__, reverse=self.descending)
        if len(places) < len(rows):
            places += [place for place, key in enumerate(keys) if key is None]
        return [rows[place] for place in places]

    def _arrange(self) -> None:
        wanted = self._identity(self.rows[self._cursor]) if self.rows else None
        before = self._cursor
        self.rows = self._ordered()
        places = (index for index, row in enumerate(self.rows) if self._identity(row) == wanted)
        self._cursor = next(places, max(min(before, len(self.rows) - 1), 0))
        self.virtual_size = Size(0, len(self.rows) + 1)
        if self._cursor != before and (self.scroll_offset.y or self._cursor >= self._visible):
            self._scroll(self.scroll_offset.y + self._cursor - before)
        self._repaint()

    def _scroll(self, top: int) -> None:
        self.scroll_to(y=max(0, top), animate=False, immediate=True, force=True)

    def _repaint(self) -> None:
        for y, drawn in list(self._drawn.items()):
            cells = self._cells(y)
            if cells != drawn:
                pairs = list(zip(cells, drawn, strict=False)) if len(cells) == len(drawn) else []
                first = next((n for n, (new, old) in enumerate(pairs) if new != old), 0)
                x = sum(width + 1 for _, width in self._columns[:first])
                self.refresh(Region(x, y, self.size.width - x, 1))

    def on_resize(self) -> None:
        room, chosen = self.scrollable_content_region.width, []
        for field in sorted(self._fields, key=lambda field: field.rank):
            if field.rank and field.width + 1 > room:
                break
            chosen.append(field)
            room -= field.width + 1
        self._columns = [
            (f, max(f.width + room * f.stretches, 1)) for f in self._fields if f in chosen
        ]
        self._drawn.clear()
        self.action_move(0)
        self.refresh()

    def _cells(self, y: int) -> list[Cell]:
        index = self.scroll_offset.y + y - 1
        if y == 0:
            return [self._heading(field, width) for field, width in self._columns]
        if index >= len(self.rows):
            return []
        cells = []
        for field, width in self._columns:
            cell = field.cell(self.rows[index])
            text, style = (cell, "") if isinstance(cell, str) else cell
            cells.append(
                (
                    " " + _fit(printable(text), width, field.right),
                    "reverse" if index == self._cursor else style,
                )
            )
        return cells

    def _heading(self, field: Field[Row], width: int) -> Cell:
        if field is not self.sorted_by:
            return " " + _fit(field.title, width, field.right), "bold"
        title = "▲▼"[self.descending] + field.title
        return _fit(title, width + 1, field.right), "bold cyan"

    def render_line(self, y: int) -> Strip:
        self._drawn[y] = cells = self._cells(y)
        base = self.rich_style
        strip = Strip(
            [Segment(text, base + _style(style) if style else base) for text, style in cells]
        )
        return strip.adjust_cell_length(self.size.width, base).simplify()

    def action_move(self, lines: int) -> None:
        self._cursor = max(min(self._cursor + lines, len(self.rows) - 1), 0)
        self._scroll(min(max(self.scroll_offset.y, self._cursor - self._visible + 1), self._cursor))
        self._repaint()

    def action_page(self, pages: int) -> None:
        self._scroll(self.scroll_offset.y + pages * self._visible)
        self.action_move(pages * self._visible)

    def _sort(self, field: Field[Row], descending: bool) -> None:
        """A cursor at the top stays there, since whoever sorts wants to see what comes first."""
        at_top, self.sorted_by, self.descending = self._cursor == 0, field, descending
        self._arrange()
        self.action_move(-len(self.rows) if at_top else 0)

    def action_sort_by_next(self, step: int) -> None:
        shown = [field for field, _ in self._columns]
        self._sort(
            shown[
                (shown.index(self.sorted_by) + step) % len(shown) if self.sorted_by in shown else 0
            ],
            False,
        )

    def action_reverse(self) -> None:
        self._sort(self.sorted_by, not self.descending)

    def action_choose(self) -> None:
        if self.rows:
            self.post_message(self.Chosen(self.current))

    def on_click(self, event: events.Click) -> None:
        place = event.get_content_offset(self)
        if place and place.y == 0:
            x = place.x
            for field, width in self._columns:
                if 0 <= x <= width:
                    self._sort(field, field is self.sorted_by and not self.descending)
                x -= width + 1
        elif place and (index := self.scroll_offset.y + place.y - 1) < len(self.rows):
            self.action_move(index - self._cursor)
            if event.chain == 2:
                self.action_choose()


def _fit(text: str, width: int, right: bool) -> str:
    spare = width - cell_len(text)
    if spare < 0:
        return set_cell_size(text, width - 1) + "…"
    return " " * spare + text if right else text + " " * spare
