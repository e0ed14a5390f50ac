"""The interference map in characters."""

import math

from rich.text import Text

from adsbtui.report.map_frame import CLASSES, MapFrame, class_of, degrees
from adsbtui.report.model import Map

_MARKS = ((".", "green"), ("o", "yellow"), ("x", "red"), ("#", "bold red"))
_LABEL_WIDTH = 8
_MOST_ROWS = 24


def draw_map(block: Map, width: int) -> Text:
    frame, side, room = MapFrame.around(block), block.cell_deg, max(width - _LABEL_WIDTH, 10)
    across, down = (
        round(extent / side) for extent in (frame.east - frame.west, frame.north - frame.south)
    )
    # Where the cells do not fit, several share a character, which shows the worst of them.
    merged = max(math.ceil(across / room), math.ceil(down / _MOST_ROWS))
    step, across, down = side * merged, math.ceil(across / merged), math.ceil(down / merged)
    tall = 2 if down * 2 <= _MOST_ROWS * 2 // 3 else 1
    wide = max(1, min(room // across, math.ceil(2 * tall * frame.squeeze)))
    grid = [[(" ", "")] * (across * wide) for _ in range(down * tall)]

    def column_of(x: float) -> int:
        return math.floor((x - frame.west) / step * wide + 1e-6)

    def row_of(y: float) -> int:
        return math.floor((y - frame.south) / step * tall + 1e-6)

    def put(row: int, column: int, mark: tuple[str, str], over: bool = True) -> None:
        if (
            0 <= row < len(grid)
            and 0 <= column < len(grid[0])
            and (over or grid[row][column][0] in " .")
        ):
            grid[row][column] = mark

    for cell in sorted(block.cells, key=class_of):
        row, column = (
            row_of(cell["south"]) // tall * tall,
            column_of(frame.x(cell["west"])) // wide * wide,
        )
        for part in range(tall * wide):
            put(row + part // wide, column + part % wide, _MARKS[class_of(cell)])
    if frame.area:
        left, bottom, right, top = (
            column_of(frame.area[0]),
            row_of(frame.area[1]),
            column_of(frame.area[2] - 1e-4),
            row_of(frame.area[3] - 1e-4),
        )
        edges = [(row, column, "-") for row in (bottom, top) for column in range(left + 1, right)]
        edges += [
            (row, column, "+" if row in (bottom, top) else "|")
            for row in range(bottom, top + 1)
            for column in (left, right)
        ]
        for row, column, mark in edges:
            put(row, column, (mark, "cyan"), over=False)
    if frame.receiver:
        put(row_of(frame.receiver[1]), column_of(frame.receiver[0]), ("R", "bold reverse"))
    text = Text(no_wrap=True)
    for row in reversed(range(len(grid))):
        label = degrees(frame.south + row // tall * step, "NS") if row % 2 == 0 else ""
        text.append(f"{label:>{_LABEL_WIDTH - 2}} |").append_tokens(grid[row]).append("\n")
    every = math.ceil(8 / wide)
    ticks = range(0, across, every)
    text.append(
        " " * (_LABEL_WIDTH - 1)
        + "+"
        + "".join("+".ljust(every * wide, "-") for _ in ticks)[: across * wide]
        + "\n"
    )
    text.append(
        " " * _LABEL_WIDTH
        + "".join(degrees(frame.west + n * step, "EW").ljust(every * wide) for n in ticks).rstrip()
        + "\n"
    )
    for (mark, style), words in zip(_MARKS, CLASSES, strict=True):
        text.append(mark, style).append(f" {words}  ")
    return text.append("R receiver  " * bool(frame.receiver) + "+-| area" * bool(frame.area))
