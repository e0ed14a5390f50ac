"""A result's headline figures, each in a frame."""

from collections.abc import Sequence

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widget import Widget

from adsbtui.report.overview import Tile
from adsbtui.report.terminal_overview import sparkline
from adsbtui.tui.styles import plain
from adsbtui.tui.widgets.aside import framed

_FRAME_WIDTH = len("|  |")
_SHORTEST_SPARKLINE = 4
_LEAST_WIDTH_FOR_FOUR = 110
_ALWAYS_SHOWN = 3


class _TileView(Widget):
    """The figure, and a sparkline in whatever room that leaves."""

    def __init__(self, tile: Tile) -> None:
        super().__init__()
        self._tile = tile
        framed(tile.title, self, padded=True)
        wanted = len(tile.text) + _FRAME_WIDTH
        if tile.values:
            wanted += 1 + 2 * _SHORTEST_SPARKLINE
        self.styles.width = f"{wanted}fr"

    def render(self) -> Text:
        line = plain(self._tile.text, "bold")
        room = self.size.width - line.cell_len - 1
        if self._tile.values and room >= _SHORTEST_SPARKLINE:
            line.append(f" {sparkline(self._tile.values, room)}", "cyan")
        return line


class Tiles(Horizontal):
    """A narrow terminal leaves out the fourth."""

    HEIGHT = 3
    DEFAULT_CSS = f"Tiles {{ height: {HEIGHT}; }}"

    def __init__(self, tiles: Sequence[Tile]) -> None:
        super().__init__()
        self._tiles = tiles

    def compose(self) -> ComposeResult:
        yield from map(_TileView, self._tiles)

    def on_resize(self) -> None:
        for view in self.children[_ALWAYS_SHOWN:]:
            view.display = self.size.width >= _LEAST_WIDTH_FOR_FOUR
