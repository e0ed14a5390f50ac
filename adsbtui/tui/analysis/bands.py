"""Shares a section's blocks out over columns, so that a wide terminal is used.

The blocks are cut into bands, from the top down. A block that needs the whole width is a band of
its own. Within any other band the blocks are shared out so that the columns end about level.
"""

import math
import textwrap
from collections.abc import Sequence
from itertools import groupby

from adsbtui.report.model import Block, Column, Facts, Plot, Remark, Table

Band = list[list[int]]
"""Columns, each with the indices of its blocks."""

MOST_ROWS = 400
"""Of one table. Rich takes too long over more."""
FRAME_WIDTH = len("|  |")

_NARROWEST_COLUMN = 76
_FRAME_HEIGHT = 2
_GAP = 2
_NARROWEST_BAR = 6
_NARROWEST_PROSE = 24
_PLOT_HEIGHT = 14
_PICTURE_HEIGHT = 24


def column_count(width: int) -> int:
    return max(width // _NARROWEST_COLUMN, 1)


def least_width(table: Table) -> int:
    """What it takes to show all its columns. Text in the last one may wrap."""

    def width(index: int, column: Column) -> int:
        if column.kind == "bar":
            return _NARROWEST_BAR
        cells = (column.show(row[index]) for row in table.rows[:MOST_ROWS])
        # A heading can take two lines.
        heading = textwrap.wrap(column.title, len(column.title) // 2 + 1, break_long_words=False)
        widest = max(map(len, [*heading, *cells]), default=0)
        if column.kind == "text" and index == len(table.columns) - 1:
            return min(widest, _NARROWEST_PROSE)
        return widest

    widths = [width(index, column) for index, column in enumerate(table.columns)]
    return sum(widths) + _GAP * (len(widths) - 1)


def _height(block: Block, width: int) -> int:
    """An estimate, which only has to be good enough to balance the columns."""
    if isinstance(block, Table):
        lines = 1 + min(len(block.rows), MOST_ROWS) + math.ceil(len(block.note) / width)
    elif isinstance(block, Facts):
        lines = sum(1 + (len(label) + len(text)) // width for label, text in block.items)
    elif isinstance(block, Remark):
        lines = math.ceil(len(block.text) / width)
    elif isinstance(block, Plot):
        lines = _PLOT_HEIGHT
    else:
        lines = _PICTURE_HEIGHT
    return lines + _FRAME_HEIGHT


def _needs_whole_width(block: Block, room: int) -> bool:
    if isinstance(block, Table):
        return least_width(block) > room
    return isinstance(block, Remark)


def _levelled(heights: dict[int, int], count: int) -> Band:
    """Shares out the blocks whose heights are given by index. Each column keeps their order.

    The tallest are placed first, as a tall one that came last would leave a blank beside it.
    """
    columns: Band = [[] for _ in range(min(count, len(heights)))]
    for index in sorted(heights, key=lambda index: -heights[index]):
        shortest = min(columns, key=lambda column: sum(heights[each] for each in column))
        shortest.append(index)
    return sorted(sorted(column) for column in columns)


def bands_of(blocks: Sequence[Block], width: int) -> list[Band]:
    count = column_count(width)
    room = max(width // count - FRAME_WIDTH, 1)

    def stands_alone(index: int) -> bool:
        return count == 1 or _needs_whole_width(blocks[index], room)

    bands: list[Band] = []
    for is_alone, indices in groupby(range(len(blocks)), key=stands_alone):
        if is_alone:
            bands += [[[index]] for index in indices]
        else:
            heights = {index: _height(blocks[index], room) for index in indices}
            bands.append(_levelled(heights, count))
    return bands
