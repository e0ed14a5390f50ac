"""Puts symbols and labels on a canvas, so that no label hides a symbol or another label."""

from collections.abc import Iterable

from rich.cells import cell_len

from adsbtui.basics.text import printable
from adsbtui.report.maps.canvas import Canvas, Glyph


def _one_column_each(text: str) -> str:
    return "".join(each if cell_len(each) == 1 else "?" for each in printable(text))


class Lettering:
    """First come, first served: a label that finds no free room is left out."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._taken: set[int] = set()
        self._lettered: set[int] = set()

    def reserve(self, indices: Iterable[int]) -> None:
        self._taken.update(indices)

    def is_free(self, index: int) -> bool:
        return index not in self._taken and index not in self._lettered

    def is_lettered(self, index: int) -> bool:
        return index in self._lettered

    def symbol(self, index: int, glyph: Glyph) -> None:
        """It hides whatever is there."""
        self._canvas.cells[index] = glyph.run(self._canvas.ascii_only)
        self._taken.add(index)

    def text(self, row: int, column: int, text: str, style: str, force: bool = False) -> bool:
        """Whether there was room. With `force`, only the map's edges are in the way."""
        columns = self._canvas.columns
        if not (0 <= row < self._canvas.rows and 0 <= column <= columns - len(text)):
            return False
        start = row * columns + column
        indices = range(start, start + len(text))
        # A column is kept free on each side, so that two labels never read as one.
        with_gaps = range(start - 1, start + len(text) + 1)
        has_room = self._taken.isdisjoint(indices) and self._lettered.isdisjoint(with_gaps)
        if not has_room and not force:
            return False
        self._canvas.write(start, text, style)
        self._lettered.update(indices)
        return True

    def beside(self, index: int, text: str, style: str, force: bool = False) -> bool:
        """Labels the symbol at `index`. With `force`, it hides others if it must."""
        text = _one_column_each(text)
        row, column = divmod(index, self._canvas.columns)
        centred = column - len(text) // 2
        places = [
            (row, column + 1, f" {text}"),
            (row, column - len(text) - 1, f"{text} "),
            (row - 1, centred, text),
            (row + 1, centred, text),
        ]
        if any(self.text(*place, style) for place in places):
            return True
        return force and any(self.text(*place, style, force=True) for place in places)
