"""Stacked bars, which stand on zero.

In colour a bar is solid, and exact to an eighth of a row. Without colour, and in ASCII, each series
has a pattern of its own, and a cell shows the series that fills most of it.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from adsbtui.report.charts.figure import (
    BAR_LEVELS,
    BLANK,
    VERDICT_COLOURS,
    Grid,
    Look,
    Mark,
    Room,
    Ticks,
)
from adsbtui.report.scales import Piece

EIGHTHS = f" {BAR_LEVELS}"
PER_ROW = len(EIGHTHS) - 1

_COLOURS = ("cyan", "magenta", "yellow", "blue")
_PATTERNS = "█▒░▚"
_ASCII_PATTERNS = "#o:%"
_NARROWEST_WITH_GAP = 3


class Bar(NamedTuple):
    """The pieces are in order from the axis upwards, and there is at least one."""

    left: float
    right: float
    pieces: Sequence[Piece]


@dataclass(frozen=True)
class BarPanel:
    """Where several bars fall into one column, it shows the tallest."""

    names: Sequence[str]
    """Of the series that the pieces refer to."""
    bars: Sequence[Bar]
    scale: Callable[[int], Ticks]
    """Gives the ticks for a panel of this many rows. The lowest is zero."""
    label: str = ""
    rows: int | None = None

    def ticks(self, height: int) -> Ticks:
        return self.scale(height)

    def legend(self, look: Look) -> list[tuple[Mark, str]]:
        if len(self.names) == 1:
            return []
        shown = {piece.series for bar in self.bars for piece in bar.pieces}
        return [(self._full(series, look), self.names[series]) for series in sorted(shown)]

    def marks(self, room: Room) -> Grid:
        grid = room.blank()
        eighths_per_unit = room.height * PER_ROW / max(self.ticks(room.height))
        for bar in sorted(self.bars, key=lambda bar: bar.pieces[-1].top):
            columns = room.columns(bar.left, bar.right)
            if self._has_gaps(bar, room):
                columns = columns[:-1]
            owners = _owners(bar, eighths_per_unit)
            for row in range(room.height):
                mark = self._mark(owners[row * PER_ROW : (row + 1) * PER_ROW], row, room.look)
                for column in columns:
                    grid[-1 - row][column] = mark
        return grid

    @staticmethod
    def _has_gaps(bar: Bar, room: Room) -> bool:
        start, end = room.x_limits
        return (bar.right - bar.left) * room.width / (end - start) >= _NARROWEST_WITH_GAP

    def _colour(self, series: int) -> str:
        from_top = len(self.names) - 1 - series
        return VERDICT_COLOURS.get(self.names[series], _COLOURS[from_top % len(_COLOURS)])

    def _is_solid(self, look: Look) -> bool:
        return not look.ascii_only and (look.colour or len(self.names) == 1)

    def _full(self, series: int, look: Look) -> Mark:
        if self._is_solid(look):
            return Mark(EIGHTHS[-1], self._colour(series))
        patterns = _ASCII_PATTERNS if look.ascii_only else _PATTERNS
        return Mark(patterns[series % len(patterns)], self._colour(series))

    def _mark(self, owners: list[int], row: int, look: Look) -> Mark:
        """`owners` holds the series of each filled eighth of the cell, from the bottom."""
        if not owners:
            return BLANK
        lowest = owners[0]
        commonest = Counter(owners).most_common(1)[0][0]
        if self._is_solid(look):
            if len(owners) < PER_ROW or lowest == owners[-1]:
                return Mark(EIGHTHS[len(owners)], self._colour(commonest))
            upper = Counter(owner for owner in owners if owner != lowest).most_common(1)[0][0]
            style = f"{self._colour(lowest)} on {self._colour(upper)}"
            return Mark(EIGHTHS[owners.count(lowest)], style)
        is_filled = len(owners) >= PER_ROW // 2
        if row == 0 and (commonest != lowest or not is_filled):
            # A lowest piece that is too thin for a cell must still differ from none.
            return Mark("_", self._colour(lowest))
        return self._full(commonest, look) if is_filled else BLANK


def _owners(bar: Bar, eighths_per_unit: float) -> list[int]:
    """The series of each eighth of a row. The lowest piece has at least one, however small."""
    owners = [bar.pieces[0].series]
    for piece in bar.pieces:
        owners += [piece.series] * (round(piece.top * eighths_per_unit) - len(owners))
    return owners
