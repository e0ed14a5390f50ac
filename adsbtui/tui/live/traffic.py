"""The table of aircraft and the map, which share the room."""

from collections.abc import Sequence
from enum import Enum
from typing import TYPE_CHECKING

from textual import events
from textual.app import ComposeResult
from textual.containers import Container

from adsbtui.live.plane import Plane
from adsbtui.live.watcher import Watcher
from adsbtui.tui.live.columns import COLUMNS, Judged
from adsbtui.tui.widgets.table import RowTable

if TYPE_CHECKING:
    from adsbtui.tui.live.sky_map import SkyMap

_LEAST_WIDTH_FOR_BOTH = 130
"""Inside the frame. The table needs 78 columns, and a map is of little use with under 50."""


class Arrangement(Enum):
    """What is on show. Each value is a CSS class."""

    BOTH = "both"
    MAP = "map"
    TABLE = "table"


class Traffic(Container):
    """The table always has the focus: above an enlarged map, it still shows the selected row.

    The map is made when it is first needed, and is not drawn while it is hidden.
    """

    DEFAULT_CSS = """
    Traffic {
        height: 1fr;

        &.both {
            layout: horizontal;

            RowTable { width: 55%; min-width: 78; }
        }

        &.table SkyMap { display: none; }
    }
    """

    def __init__(self, watcher: Watcher) -> None:
        super().__init__(classes=Arrangement.TABLE.value)
        self.table = RowTable(COLUMNS, lambda row: row.plane.address)
        self.map: SkyMap | None = None
        self._watcher = watcher
        self._chosen = Arrangement.BOTH
        self._planes: Sequence[Plane] = ()
        self._followed: Sequence[Plane] = ()
        """The sky that the map's view was last fitted to."""
        self._is_map_due = False

    def compose(self) -> ComposeResult:
        yield self.table

    @property
    def _is_wide(self) -> bool:
        return self.size.width >= _LEAST_WIDTH_FOR_BOTH

    @property
    def arrangement(self) -> Arrangement:
        if self._chosen is Arrangement.BOTH and not self._is_wide:
            return Arrangement.TABLE
        return self._chosen

    @property
    def next_arrangement(self) -> Arrangement:
        """A narrow terminal goes back to both, which it shows as the table until it is widened."""
        if self.arrangement is Arrangement.MAP:
            return Arrangement.TABLE if self._is_wide else Arrangement.BOTH
        if self.arrangement is Arrangement.TABLE and self._is_wide:
            return Arrangement.BOTH
        return Arrangement.MAP

    @property
    def shows_map(self) -> bool:
        return self.arrangement is not Arrangement.TABLE

    def rearrange(self) -> None:
        self._chosen = self.next_arrangement
        self._arrange()

    def on_resize(self) -> None:
        self._arrange()

    def _arrange(self) -> None:
        if not self.has_class(self.arrangement.value):
            self.set_classes(self.arrangement.value)
            self._ask_for_map()

    def show(self, planes: Sequence[Plane], rows: Sequence[Judged]) -> None:
        """Takes the whole sky, and the rows that pass the filters."""
        self._planes = planes
        self.table.set_rows(rows)
        self._ask_for_map()

    def on_row_table_moved(self) -> None:
        self._ask_for_map()

    def _ask_for_map(self) -> None:
        """A crowded map takes longer to draw than the table, so a key's answer comes first."""
        if self.shows_map and not self._is_map_due:
            self._is_map_due = True
            self.call_after_refresh(self._draw_map)

    def _draw_map(self) -> None:
        self._is_map_due = False
        if not (self.shows_map and self._planes):
            return
        if self.map is None:
            from adsbtui.tui.live.sky_map import SkyMap

            self.map = SkyMap(self._watcher.settings)
            self.mount(self.map)
        if self._planes is not self._followed:
            self._followed = self._planes
            self.map.follow(self._planes, self._watcher.clock())
        row = self.table.current
        self.map.show(self.table.rows, row.plane.address if row else None)

    async def on_key(self, event: events.Key) -> None:
        if self.map and self.shows_map:
            await self.map.press(event.key)
