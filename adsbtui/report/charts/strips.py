"""States over time, and whole values against a limit. The graver wins a column that two share."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from adsbtui.report.charts.figure import FAINT, Grid, Look, Mark, Room, Ticks, write

MEETS = Mark("━", "green")
FAILS = Mark("x", "red")
_TOO_WIDE = "+"
"""For a value of two digits that has room for only one."""
_NOT_ASKED = Mark("━")
_LIMIT = Mark("┄", FAINT)


class Stretch(NamedTuple):
    """A time in one state."""

    left: float
    right: float
    mark: Mark


@dataclass(frozen=True)
class StripPanel:
    """One row of marks. A time that no stretch covers stays blank."""

    label: str
    stretches: Sequence[Stretch]
    meanings: dict[Mark, str]
    """Of every mark, from the mildest to the gravest. One with no words is not in the legend."""
    rows: int = 1

    def ticks(self, height: int) -> Ticks:
        return {}

    def legend(self, look: Look) -> list[tuple[Mark, str]]:
        shown = {stretch.mark for stretch in self.stretches}
        return [(mark, words) for mark, words in self.meanings.items() if words and mark in shown]

    def marks(self, room: Room) -> Grid:
        grid = room.blank()
        gravity = list(self.meanings).index
        for left, right, mark in sorted(self.stretches, key=lambda each: gravity(each.mark)):
            for column in room.columns(left, right):
                grid[0][column] = mark
        return grid


class Level(NamedTuple):
    """A time with one value."""

    left: float
    right: float
    value: int
    fails: bool


class _Shown(NamedTuple):
    """What a column shows of a level. The least of several is the worst."""

    passes: bool
    value: int


def _place_for(value: int, run: range, written: set[int]) -> tuple[int, str] | None:
    """The first column of `run` where the value touches no other, and what to write there."""
    for text in (str(value), _TOO_WIDE):
        for column in range(run.start, run.stop - len(text) + 1):
            if written.isdisjoint((column - 1, column + len(text))):
                return column, text
    return None


@dataclass(frozen=True)
class LevelPanel:
    """A line that begins each new value with its digits, where they touch no others.

    Failing values run in the lowest row. Of three rows, the middle one is the limit's own.
    """

    name: str
    limit: int | None
    levels: Sequence[Level]
    rows: int = 1

    @property
    def label(self) -> str:
        return self.name if self.limit is None else f"{self.name:<4} >= {self.limit}"

    def ticks(self, height: int) -> Ticks:
        return {}

    def legend(self, look: Look) -> list[tuple[Mark, str]]:
        return [(_LIMIT, "limit")] if self._has_limit_row else []

    @property
    def _has_limit_row(self) -> bool:
        return self.limit is not None and self.rows > 2

    def marks(self, room: Room) -> Grid:
        grid = room.blank()
        if self._has_limit_row:
            grid[1] = [_LIMIT] * room.width
        runs: list[tuple[_Shown, range]] = []
        start = 0
        for shown, columns in groupby(self._worst_by_column(room)):
            length = len(list(columns))
            if shown is not None:
                grid[self._row(shown)][start : start + length] = [self._mark(shown)] * length
                runs.append((shown, range(start, start + length)))
            start += length
        written: list[set[int]] = [set() for _ in grid]
        # The worst values are written first, so that a crowd never costs them their digits.
        for shown, run in sorted(runs, key=lambda each: each[0]):
            row = self._row(shown)
            if found := _place_for(shown.value, run, written[row]):
                column, text = found
                write(grid[row], column, text, f"bold {self._mark(shown).style}")
                written[row].update(range(column, column + len(text)))
        return grid

    def _worst_by_column(self, room: Room) -> list[_Shown | None]:
        worst: list[_Shown | None] = [None] * room.width
        for level in self.levels:
            shown = _Shown(not level.fails, level.value)
            for column in room.columns(level.left, level.right):
                worst[column] = min(worst[column] or shown, shown)
        return worst

    def _mark(self, shown: _Shown) -> Mark:
        if not shown.passes:
            return FAILS
        return _NOT_ASKED if self.limit is None else MEETS

    def _row(self, shown: _Shown) -> int:
        if not shown.passes:
            return self.rows - 1
        return 1 if self._has_limit_row and shown.value == self.limit else 0
