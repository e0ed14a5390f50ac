"""The interference map in characters.

The map is a grid of tiles. A tile is one cell or, where the cells would not fit, a square of
several that shows the worst of them. It is drawn a few characters wide, to look about as it does
on the ground. Row 0 is the southernmost.
"""

import math
from itertools import pairwise, product
from typing import NamedTuple

from rich.text import Text

from adsbtui.report.map_frame import CLASSES, NO_GNSS_CLASS, Box, MapFrame, Spot, class_of, degrees
from adsbtui.report.model import Map


class _Mark(NamedTuple):
    character: str
    style: str


_BLANK = _Mark(" ", "")
_RECEIVER = _Mark("R", "bold reverse")
_RING_CHARACTER = "*"
_CLASS_MARKS = (
    _Mark(".", "green"),
    _Mark("?", "magenta"),
    _Mark("o", "yellow"),
    _Mark("x", "red"),
    _Mark("#", "bold red"),
)
_LABEL_WIDTH = 8
_LEAST_COLUMNS = 10
_MOST_ROWS = 24
_MOST_TALL_TILES = 8
"""A map with no more rows of tiles than this gives each of them two lines."""
_CHARACTER_ASPECT = 2
"""A character is about twice as tall as it is wide."""
_ROUNDING_SLACK = 1e-6
"""Keeps a place that is on a grid line from being rounded into the character before it."""
_JUST_INSIDE_DEG = 1e-4


def _steps(along: tuple[int, int], across: tuple[int, int], size: int) -> list[tuple[int, int]]:
    """The points of a line, given its ends on two axes, as far as `along` is in `range(size)`."""
    length = along[1] - along[0]
    slope = (across[1] - across[0]) / length if length else 0
    visible = range(max(min(along), 0), min(max(along) + 1, size))
    return [(step, round(across[0] + slope * (step - along[0]))) for step in visible]


class _Canvas:
    """The characters of a map. Whatever is drawn outside its frame is dropped."""

    def __init__(self, frame: MapFrame, cell_deg: float, columns: int) -> None:
        cells_across = round((frame.east - frame.west) / cell_deg)
        cells_down = round((frame.north - frame.south) / cell_deg)
        cells_per_tile = max(math.ceil(cells_across / columns), math.ceil(cells_down / _MOST_ROWS))
        tiles_down = math.ceil(cells_down / cells_per_tile)
        self._frame = frame
        self._tiles_across = math.ceil(cells_across / cells_per_tile)
        self._tile_deg = cell_deg * cells_per_tile
        self._tile_height = 2 if tiles_down <= _MOST_TALL_TILES else 1
        true_width = math.ceil(_CHARACTER_ASPECT * self._tile_height * frame.squeeze)
        self._tile_width = max(1, min(columns // self._tiles_across, true_width))
        self._width = self._tiles_across * self._tile_width
        self._height = tiles_down * self._tile_height
        self._marks: dict[tuple[int, int], _Mark] = {}

    def _column(self, x: float) -> int:
        tiles = (x - self._frame.west) / self._tile_deg
        return math.floor(tiles * self._tile_width + _ROUNDING_SLACK)

    def _row(self, y: float) -> int:
        tiles = (y - self._frame.south) / self._tile_deg
        return math.floor(tiles * self._tile_height + _ROUNDING_SLACK)

    def put(self, spot: Spot, mark: _Mark) -> None:
        self._marks[self._row(spot.y), self._column(spot.x)] = mark

    def fill_tile(self, spot: Spot, mark: _Mark) -> None:
        for place in self._tile_around(self._row(spot.y), self._column(spot.x)):
            self._marks[place] = mark

    def _tile_around(self, row: int, column: int) -> list[tuple[int, int]]:
        bottom = row // self._tile_height * self._tile_height
        left = column // self._tile_width * self._tile_width
        rows = range(bottom, bottom + self._tile_height)
        return list(product(rows, range(left, left + self._tile_width)))

    def outline(self, box: Box) -> None:
        left = self._column(box.west)
        right = self._column(box.east - _JUST_INSIDE_DEG)
        bottom = self._row(box.south)
        top = self._row(box.north - _JUST_INSIDE_DEG)
        for row, column in product((bottom, top), range(left + 1, right)):
            self._put_border(row, column, "-")
        for row, column in product(range(bottom, top + 1), (left, right)):
            self._put_border(row, column, "+" if row in (bottom, top) else "|")

    def trace(self, ring: list[Spot]) -> None:
        for start, end in pairwise(map(self._just_inside, ring)):
            columns = (self._column(start.x), self._column(end.x))
            rows = (self._row(start.y), self._row(end.y))
            # A line has one character for each step in the direction in which it is longer.
            if abs(columns[1] - columns[0]) >= abs(rows[1] - rows[0]):
                for column, row in _steps(columns, rows, self._width):
                    self._put_border(row, column, _RING_CHARACTER)
            else:
                for row, column in _steps(rows, columns, self._height):
                    self._put_border(row, column, _RING_CHARACTER)

    def _just_inside(self, spot: Spot) -> Spot:
        """A place on the frame's north or east edge would fall into the character beyond it."""
        x, y = spot
        if abs(x - self._frame.east) < _JUST_INSIDE_DEG:
            x = self._frame.east - _JUST_INSIDE_DEG
        if abs(y - self._frame.north) < _JUST_INSIDE_DEG:
            y = self._frame.north - _JUST_INSIDE_DEG
        return Spot(x, y)

    def _put_border(self, row: int, column: int, character: str) -> None:
        """A tile that shows trouble keeps at least one of its characters."""
        mark = self._marks.get((row, column), _BLANK)
        tile = [self._marks.get(place) for place in self._tile_around(row, column)]
        if mark not in _CLASS_MARKS[1:] or tile.count(mark) > 1:
            self._marks[row, column] = _Mark(character, "cyan")

    def text(self) -> Text:
        """The map with its two axes."""
        text = Text(no_wrap=True)
        for row in reversed(range(self._height)):
            latitude = self._frame.south + row // self._tile_height * self._tile_deg
            label = degrees(latitude, "NS") if row % 2 == 0 else ""
            text.append(f"{label} |".rjust(_LABEL_WIDTH))
            text.append_tokens(
                self._marks.get((row, column), _BLANK) for column in range(self._width)
            )
            text.append("\n")
        return text.append(self._longitude_axis())

    def _longitude_axis(self) -> str:
        tiles_per_tick = math.ceil(_LABEL_WIDTH / self._tile_width)
        tick_width = tiles_per_tick * self._tile_width
        line = ""
        labels = ""
        for tile in range(0, self._tiles_across, tiles_per_tick):
            line += "+".ljust(tick_width, "-")
            labels += degrees(self._frame.west + tile * self._tile_deg, "EW").ljust(tick_width)
        corner = "+".rjust(_LABEL_WIDTH)
        margin = " " * _LABEL_WIDTH
        return f"{corner}{line[: self._width]}\n{margin}{labels.rstrip()}\n"


def draw_map(block: Map, width: int) -> Text:
    frame = MapFrame.around(block)
    canvas = _Canvas(frame, block.cell_deg, max(width - _LABEL_WIDTH, _LEAST_COLUMNS))
    # The worst cells are drawn last, so that they show where cells share a tile.
    for cell in sorted(block.cells, key=class_of):
        canvas.fill_tile(Spot(frame.x(cell["west"]), cell["south"]), _CLASS_MARKS[class_of(cell)])
    for ring in frame.rings:
        canvas.trace(ring)
    if frame.area and not frame.rings:
        canvas.outline(frame.area)
    if frame.receiver:
        canvas.put(frame.receiver, _RECEIVER)

    text = canvas.text()
    has_no_gnss = any(class_of(cell) == NO_GNSS_CLASS for cell in block.cells)
    for number, (mark, words) in enumerate(zip(_CLASS_MARKS, CLASSES, strict=True)):
        if number == NO_GNSS_CLASS and not has_no_gnss:
            continue
        text.append(mark.character, mark.style)
        text.append(f" {words}  ")
    if has_no_gnss and (frame.receiver or frame.area):
        # One line of 80 columns does not hold it all.
        text.append("\n")
    if frame.receiver:
        text.append("R receiver  ")
    if frame.rings:
        text.append(f"{_RING_CHARACTER} area")
    elif frame.area:
        text.append("+-| area")
    return text
