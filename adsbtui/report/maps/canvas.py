"""A grid of characters, on which lines are drawn in Braille dots."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple, Self

from adsbtui.report.maps.clipping import clip_line
from adsbtui.report.maps.viewport import Dot

DOTS_ACROSS = 2
DOTS_DOWN = 4
"""In one character, which is about twice as tall as it is wide. So dots are square."""
_BRAILLE = 0x2800
_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
"""By a dot's row and column in its character."""

Run = tuple[str, str]
"""Some characters, and their Rich style."""


class Glyph(NamedTuple):
    """A character, its stand-in for ASCII, and its Rich style."""

    character: str
    ascii: str
    style: str

    def run(self, ascii_only: bool) -> Run:
        return (self.ascii if ascii_only else self.character, self.style)


class Pen(NamedTuple):
    """How a line looks. Pens differ in more than colour."""

    style: str
    ascii: str = ""
    """Repeats along the line. A space is a gap. Without any, ASCII follows the line's slope."""
    dashes: str = "#"
    """Repeats along the line, a character for each dot. A space is a gap."""
    thick: bool = False

    def draws(self, count: int) -> bool:
        return self.dashes[count % len(self.dashes)] != " "

    def letter(self, count: int) -> str:
        return self.ascii[count % len(self.ascii)] if self.ascii else ""


def _sloping(start: tuple[int, int], end: tuple[int, int]) -> str:
    """The ASCII character that runs most nearly from one (column, row) to another."""
    right = (end[0] - start[0]) * DOTS_ACROSS
    down = (end[1] - start[1]) * DOTS_DOWN
    if right == down == 0:
        return "'"
    if abs(down) <= abs(right) / 2:
        return "-"
    if abs(right) <= abs(down) / 4:
        return "|"
    return "\\" if right * down > 0 else "/"


def _steps(line: Sequence[Dot]) -> Iterator[tuple[int, int]]:
    """Each dot along a line, once."""
    corners = [corner for corner, _ in groupby((int(x), int(y)) for x, y in line)]
    yield corners[0]
    for (x, y), (to_x, to_y) in pairwise(corners):
        steps = max(abs(to_x - x), abs(to_y - y))
        for step in range(1, steps):
            yield round(x + (to_x - x) * step / steps), round(y + (to_y - y) * step / steps)
        yield to_x, to_y


@dataclass
class Canvas:
    """Whatever is drawn later hides what was in its characters. What falls outside is dropped."""

    columns: int
    rows: int
    ascii_only: bool
    cells: list[Run]
    """One character each, row by row."""

    @classmethod
    def blank(cls, columns: int, rows: int, ascii_only: bool) -> Self:
        return cls(columns, rows, ascii_only, [(" ", "")] * (columns * rows))

    def copy(self) -> "Canvas":
        return Canvas(self.columns, self.rows, self.ascii_only, self.cells.copy())

    def index(self, dot: Dot) -> int | None:
        """The place in `cells` of the character that holds a dot."""
        column = int(dot[0] // DOTS_ACROSS)
        row = int(dot[1] // DOTS_DOWN)
        if 0 <= column < self.columns and 0 <= row < self.rows:
            return row * self.columns + column
        return None

    def middle(self, index: int) -> Dot:
        row, column = divmod(index, self.columns)
        return ((column + 0.5) * DOTS_ACROSS, (row + 0.5) * DOTS_DOWN)

    def write(self, index: int, text: str, style: str) -> None:
        self.cells[index : index + len(text)] = [(character, style) for character in text]

    def inked(self, lines: Iterable[Sequence[Dot]], pen: Pen) -> dict[int, Run]:
        """The characters that some lines would be drawn with, by their index."""
        if self.ascii_only:
            return self._lettered(lines, pen)
        width = self.columns * DOTS_ACROSS
        height = self.rows * DOTS_DOWN
        dots: set[tuple[int, int]] = set()
        for line in lines:
            for piece in clip_line(line, width, height):
                steps = enumerate(_steps(piece))
                dots.update(dot for count, dot in steps if pen.draws(count))
        if pen.thick:
            dots |= {(x + right, y + down) for x, y in dots for right, down in ((1, 0), (0, 1))}
        bits: dict[int, int] = {}
        for x, y in dots:
            if x < width and y < height:
                index = y // DOTS_DOWN * self.columns + x // DOTS_ACROSS
                bits[index] = bits.get(index, 0) | _BITS[y % DOTS_DOWN][x % DOTS_ACROSS]
        return {index: (chr(_BRAILLE + value), pen.style) for index, value in bits.items()}

    def _lettered(self, lines: Iterable[Sequence[Dot]], pen: Pen) -> dict[int, Run]:
        """ASCII has no dots, so a line goes from character to character, and is one thick."""
        inked = {}
        for line in lines:
            scaled = [(x / DOTS_ACROSS, y / DOTS_DOWN) for x, y in line]
            for piece in clip_line(scaled, self.columns, self.rows):
                steps = list(_steps(piece))
                for count, (column, row) in enumerate(steps):
                    if column < self.columns and row < self.rows and pen.letter(count) != " ":
                        around = steps[max(count - 2, 0) : count + 3]
                        character = pen.letter(count) or _sloping(around[0], around[-1])
                        inked[row * self.columns + column] = (character, pen.style)
        return inked

    def paint(self, characters: dict[int, Run]) -> None:
        for index, run in characters.items():
            self.cells[index] = run

    def inside(self, rings: Iterable[Sequence[Dot]]) -> set[int]:
        """The characters whose middle is within an odd number of these rings."""
        crossings: list[list[float]] = [[] for _ in range(self.rows)]
        for ring in rings:
            # In these units, the middles of characters are at whole numbers.
            corners = [(x / DOTS_ACROSS - 0.5, y / DOTS_DOWN - 0.5) for x, y in ring]
            for (x, y), (to_x, to_y) in pairwise(corners + corners[:1]):
                if y // 1 == to_y // 1:
                    continue
                first = max(int(min(y, to_y) // 1) + 1, 0)
                last = min(int(max(y, to_y) // 1), self.rows - 1)
                for row in range(first, last + 1):
                    crossings[row].append(x + (to_x - x) * (row - y) / (to_y - y))
        found: set[int] = set()
        for row, xs in enumerate(crossings):
            ends = [min(max(int(x // 1) + 1, 0), self.columns) for x in sorted(xs)]
            for start, stop in zip(ends[::2], ends[1::2], strict=True):
                found.update(range(row * self.columns + start, row * self.columns + stop))
        return found

    def lines(self) -> list[list[Run]]:
        lines = []
        for start in range(0, len(self.cells), self.columns):
            alike = groupby(self.cells[start : start + self.columns], key=lambda cell: cell[1])
            lines.append([("".join(cell[0] for cell in run), style) for style, run in alike])
        return lines
