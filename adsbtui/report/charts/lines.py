"""A line, in Braille dots or in ASCII."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from adsbtui.report.charts.figure import BLANK, Grid, Look, Mark, Room, Ticks, level, write

Run = Sequence[tuple[float, float]]
"""The (x, y) points of an unbroken part of a line."""

_DOTS_ACROSS = 2
_DOTS_HIGH = 4
_BRAILLE_BLANK = 0x2800
_BRAILLE_BITS = ((0x40, 0x04, 0x02, 0x01), (0x80, 0x20, 0x10, 0x08))
"""By a dot's column, and then by its row from the bottom."""
_ASCII_BY_HEIGHT = "_--'"

_Dot = tuple[int, int]


class Stroke(NamedTuple):
    """An unbroken part of a line, in one style. Where two share a cell, the later one styles it."""

    points: Run
    style: str = "cyan"


class Note(NamedTuple):
    """Text above a level part of the line. Notes are shown only if all of them fit."""

    left: float
    right: float
    value: float
    text: str


@dataclass(frozen=True)
class LinePanel:
    """One line. Nothing is drawn between its strokes."""

    label: str
    strokes: Sequence[Stroke]
    scale: Callable[[int], Ticks]
    """Gives the ticks for a panel of this many rows."""
    notes: Sequence[Note] = ()
    rows: int | None = None

    def ticks(self, height: int) -> Ticks:
        return self.scale(height)

    def legend(self, look: Look) -> list[tuple[Mark, str]]:
        return []

    def marks(self, room: Room) -> Grid:
        ticks = self.ticks(room.height)
        y_limits = (min(ticks), max(ticks))
        dots: defaultdict[_Dot, set[_Dot]] = defaultdict(set)
        styles = {}
        for stroke in self.strokes:
            for x, y in _dots(stroke.points, room, y_limits):
                cell = (x // _DOTS_ACROSS, y // _DOTS_HIGH)
                dots[cell].add((x % _DOTS_ACROSS, y % _DOTS_HIGH))
                styles[cell] = stroke.style
        symbol_of = _ascii_symbol if room.look.ascii_only else _braille_symbol
        grid = room.blank()
        for (column, row), own_dots in dots.items():
            grid[-1 - row][column] = Mark(symbol_of(own_dots), styles[column, row])
        self._add_notes(grid, room, y_limits)
        return grid

    def _add_notes(self, grid: Grid, room: Room, y_limits: tuple[float, float]) -> None:
        spans = [room.columns(note.left, note.right) for note in self.notes]
        if any(len(n.text) + 1 > len(span) for n, span in zip(self.notes, spans, strict=True)):
            return
        for note, span in zip(self.notes, spans, strict=True):
            line_row = room.height - 1 - level(note.value, *y_limits, room.height)
            row = grid[line_row - 1] if line_row else grid[min(1, room.height - 1)]
            start = span.start + (len(span) - len(note.text) + 1) // 2
            if set(row[start : start + len(note.text)]) == {BLANK}:
                write(row, start, note.text)


def _dots(points: Run, room: Room, y_limits: tuple[float, float]) -> Iterator[_Dot]:
    corners = [
        (
            level(x, *room.x_limits, room.width * _DOTS_ACROSS),
            level(y, *y_limits, room.height * _DOTS_HIGH),
        )
        for x, y in points
    ]
    yield from corners[:1]
    for (x, y), (next_x, next_y) in pairwise(corners):
        steps = max(abs(next_x - x), abs(next_y - y))
        for step in range(1, steps + 1):
            yield round(x + (next_x - x) * step / steps), round(y + (next_y - y) * step / steps)


def _braille_symbol(dots: set[_Dot]) -> str:
    return chr(_BRAILLE_BLANK + sum(_BRAILLE_BITS[x][y] for x, y in dots))


def _ascii_symbol(dots: set[_Dot]) -> str:
    heights = {y for _, y in dots}
    if len(heights) > _DOTS_HIGH // 2:
        return "|"
    return _ASCII_BY_HEIGHT[min(heights)]
