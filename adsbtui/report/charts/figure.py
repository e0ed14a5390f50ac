"""A figure: panels, one above the other, that share a time axis.

Each quantity has a panel of its own, so none can hide another. A panel knows how to fill a `Room`
with marks. The figure shares the height out, and adds the title, the labels and the axes.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import cycle, groupby, islice
from typing import NamedTuple, Protocol

from rich.cells import cell_len, set_cell_size
from rich.text import Text

from adsbtui.basics.text import printable

BAR_LEVELS = "▁▂▃▄▅▆▇█"
"""A cell filled from below, by one eighth to eight."""
Ticks = dict[float, str]
"""Labels by value. A vertical axis runs from its lowest to its highest, which may be blank."""

VERDICT_COLOURS = {"pass": "green", "unknown": "yellow", "fail": "red"}
FAINT = "dim"

_WIDEST_LABEL = 16
_LEAST_WIDTH = 4
_AXIS_ROWS = 2
_ROUNDING_ERROR = 1e-6
"""Keeps a value that lies exactly on a border in the part above it."""
_TICK_SPACING = 2
_ASCII = str.maketrans("│┤└─━┬·┄", "|++--+..")


class Mark(NamedTuple):
    """What one cell shows."""

    symbol: str
    style: str = ""


BLANK = Mark(" ")
Grid = list[list[Mark]]
"""Rows of marks, from the top down."""


@dataclass(frozen=True)
class Look:
    """What the terminal can show."""

    ascii_only: bool = False
    colour: bool = True


@dataclass(frozen=True)
class Room:
    """The cells that a panel fills, and the times at their left and right edges."""

    width: int
    height: int
    x_limits: tuple[float, float]
    look: Look

    def blank(self) -> Grid:
        return [[BLANK] * self.width for _ in range(self.height)]

    def column(self, x: float) -> int:
        return level(x, *self.x_limits, self.width)

    def columns(self, left: float, right: float) -> range:
        """The columns from `left` up to that of `right`, and at least one."""
        first = self.column(left)
        stop = self.width if right >= self.x_limits[1] else self.column(right)
        return range(first, max(stop, first + 1))


class Panel(Protocol):
    """One quantity over time."""

    @property
    def label(self) -> str: ...

    @property
    def rows(self) -> int | None:
        """Its height. Those that have None share the rest of the figure's."""

    def ticks(self, height: int) -> Ticks: ...

    def marks(self, room: Room) -> Grid: ...

    def legend(self, look: Look) -> list[tuple[Mark, str]]: ...


@dataclass(frozen=True)
class Figure:
    """Without a title or a legend, it has no line for them."""

    title: str
    panels: Sequence[Panel]
    x_limits: tuple[float, float]
    x_ticks: Callable[[int], Ticks]
    """Gives the ticks for an axis of this many cells."""
    gaps: Sequence[tuple[float, float]] = field(default=(), kw_only=True)
    """The times in which nothing was recorded. The axis is dotted under them."""
    widest: int | None = field(default=None, kw_only=True)
    """The most cells that the time axis may take."""
    least_gutter: int = field(default=0, kw_only=True)
    """The cells for labels and ticks. Figures with the same one line up."""

    @property
    def least_height(self) -> int:
        """With a heading, the panels at their lowest, and the time axis."""
        return 1 + sum(panel.rows or 1 for panel in self.panels) + _AXIS_ROWS


def level(value: float, low: float, high: float, levels: int) -> int:
    """Which of some equal parts of a range a value lies in. One outside it is in the nearest."""
    if high <= low:
        return 0
    index = math.floor((value - low) / (high - low) * levels + _ROUNDING_ERROR)
    return min(max(index, 0), levels - 1)


def write(row: list[Mark], column: int, text: str, style: str = "") -> None:
    """The text must fit the row."""
    row[column : column + len(text)] = [Mark(character, style) for character in text]


def draw(figure: Figure, width: int, height: int, look: Look) -> Text:
    """At most `width` cells wide, and `height` lines high unless the figure needs more."""
    heading = _heading(figure, look)
    heading_rows = 1 if heading else 0
    heights = _heights(figure.panels, height - heading_rows - _AXIS_ROWS)
    gutters = _gutters(figure.panels, heights, figure.least_gutter)
    margin = max((cell_len(gutter[0].text) for gutter in gutters), default=0)
    plot_width = max(min(width - margin - 1, figure.widest or width), _LEAST_WIDTH)

    lines = [heading] if heading else []
    for panel, panel_height, gutter in zip(figure.panels, heights, gutters, strict=True):
        grid = panel.marks(Room(plot_width, panel_height, figure.x_limits, look))
        for edge, row in zip(gutter, grid, strict=True):
            axis = Mark("┤" if edge.has_tick else "│", FAINT)
            lines.append(Text(edge.text) + _text([axis, *row], look))
    axis_row, labels = _time_axis(figure, Room(plot_width, 1, figure.x_limits, look))
    lines.append(Text(" " * margin) + _text([Mark("└", FAINT), *axis_row], look))
    lines.append(Text(" " * (margin + 1)) + _text(labels, look))
    for line in lines:
        line.rstrip()
        line.truncate(width)
    return Text("\n", no_wrap=True).join(lines)


def _text(marks: list[Mark], look: Look) -> Text:
    text = Text()
    for style, alike in groupby(marks, lambda mark: mark.style):
        symbols = "".join(mark.symbol for mark in alike)
        text.append(symbols.translate(_ASCII) if look.ascii_only else symbols, style)
    return text


def _heading(figure: Figure, look: Look) -> Text:
    entries = [entry for panel in figure.panels for entry in panel.legend(look)]
    if figure.gaps:
        entries.append((Mark("·", FAINT), "not recorded"))
    parts = [Text.assemble((printable(figure.title), "bold"))] if figure.title else []
    for mark, words in dict.fromkeys(entries):
        parts.append(_text([mark], look) + f" {printable(words)}")
    return Text("  ").join(parts)


def _heights(panels: Sequence[Panel], rows: int) -> list[int]:
    heights = [panel.rows or 1 for panel in panels]
    growing = [index for index, panel in enumerate(panels) if panel.rows is None]
    for index in islice(cycle(growing), max(rows - sum(heights), 0)):
        heights[index] += 1
    return heights


class _Edge(NamedTuple):
    """What stands left of one row."""

    text: str
    has_tick: bool


def _tick_labels(ticks: Ticks, height: int) -> list[str]:
    """For each row from the top, the label of a value that lies in it."""
    labels = [""] * height
    if ticks:
        low = min(ticks)
        high = max(ticks)
        # The ends come last, and so win a row that two ticks share.
        for value in (*ticks, low, high):
            if ticks[value]:
                labels[height - 1 - level(value, low, high, height)] = ticks[value]
    return labels


def _gutters(panels: Sequence[Panel], heights: list[int], width: int) -> list[list[_Edge]]:
    """All are equally wide, and at least `width`. A label stands above any ticks."""
    labels = [printable(panel.label) for panel in panels]
    ticks = [
        _tick_labels(panel.ticks(height), height)
        for panel, height in zip(panels, heights, strict=True)
    ]
    for label, own_ticks in zip(labels, ticks, strict=True):
        first_row = [min(cell_len(label), _WIDEST_LABEL), len(own_ticks[0])]
        if all(first_row):
            first_row.append(1)
        width = max(width, sum(first_row), *map(len, own_ticks))
    gutters = []
    for label, own_ticks in zip(labels, ticks, strict=True):
        names = [""] * len(own_ticks)
        names[0 if any(own_ticks) else len(names) // 2] = label
        gutter = []
        for name, tick in zip(names, own_ticks, strict=True):
            room = width - len(tick)
            shown = set_cell_size(name, min(room, _WIDEST_LABEL))
            gutter.append(_Edge(f"{set_cell_size(shown, room)}{tick} ", bool(tick)))
        gutters.append(gutter)
    return gutters


def _time_axis(figure: Figure, room: Room) -> tuple[list[Mark], list[Mark]]:
    """The axis, and the row of its labels. A label begins at its tick if there is room."""
    axis = [Mark("─", FAINT)] * room.width
    for gap in figure.gaps:
        for column in room.columns(*gap):
            axis[column] = Mark("·", FAINT)
    labels = [BLANK] * room.width
    free_from = 0
    for x, label in sorted(figure.x_ticks(room.width).items()):
        column = room.column(x)
        start = min(column, room.width - len(label))
        if start >= free_from:
            write(labels, start, label)
            free_from = start + len(label) + _TICK_SPACING
            if axis[column].symbol == "─":
                axis[column] = Mark("┬", FAINT)
    return axis, labels
