"""A terminal's lines as an SVG picture that looks the same whatever fonts its reader has.

Few fonts have Braille, and their lines and blocks seldom fill a cell. So all of those are drawn as
shapes, and only the rest is text, each word stretched to its cells. The picture loads nothing.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from html import escape

from rich.cells import cell_len
from rich.color import Color
from rich.color_triplet import ColorTriplet
from rich.segment import Segment
from rich.style import Style
from rich.terminal_theme import TerminalTheme

WIDTH = 8
HEIGHT = 16
"""A cell is twice as tall as it is wide, as the map assumes."""
_BASELINE = 12
_MARGIN = 12
_FONT = '13.3px "DejaVu Sans Mono",Menlo,Consolas,"Liberation Mono",monospace'
_FAINT = 0.6
"""How much of its colour dim text keeps."""

_COLOURS = [
    (40, 46, 58),
    (244, 112, 116),
    (126, 204, 140),
    (232, 192, 108),
    (96, 156, 236),
    (198, 146, 234),
    (98, 200, 214),
    (214, 220, 230),
]
_BRIGHT_COLOURS = [(112, 122, 140), *_COLOURS[1:7], (255, 255, 255)]
_THEME = TerminalTheme((20, 24, 32), (214, 220, 230), _COLOURS, _BRIGHT_COLOURS)

_BLANK_BRAILLE = 0x2800
_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))
"""The column and row of each bit of a Braille character, from the lowest."""
_SHADES = {"░": 0.25, "▒": 0.5, "▓": 0.75}

Box = tuple[int, int, int, int]
"""Left, top, width and height."""

_LEFT = (0, 8, 5, 1)
_RIGHT = (4, 8, 4, 1)
_UP = (4, 0, 1, 9)
_DOWN = (4, 8, 1, 8)
_ACROSS = (0, 8, WIDTH, 1)
_UPRIGHT = (4, 0, 1, HEIGHT)
_BOXES: dict[str, list[Box]] = {
    "─": [_ACROSS],
    "━": [(0, 7, WIDTH, 2)],
    "╸": [(0, 7, 4, 2)],
    "╺": [(4, 7, 4, 2)],
    "│": [_UPRIGHT],
    "├": [_UPRIGHT, _RIGHT],
    "┤": [_UPRIGHT, _LEFT],
    "┬": [_ACROSS, _DOWN],
    "┴": [_ACROSS, _UP],
    "┼": [_ACROSS, _UPRIGHT],
    **{corner: [_RIGHT, _DOWN] for corner in "┌╭"},
    **{corner: [_LEFT, _DOWN] for corner in "┐╮"},
    **{corner: [_RIGHT, _UP] for corner in "└╰"},
    **{corner: [_LEFT, _UP] for corner in "┘╯"},
    "▀": [(0, 0, WIDTH, 8)],
    "▔": [(0, 0, WIDTH, 2)],
    "▐": [(4, 0, 4, HEIGHT)],
    **{bar: [(0, HEIGHT - 2 * n, WIDTH, 2 * n)] for n, bar in enumerate("▁▂▃▄▅▆▇█", 1)},
    **{bar: [(0, 0, n, HEIGHT)] for n, bar in enumerate("▏▎▍▌▋▊▉", 1)},
}


def _mixed(paper: ColorTriplet, ink: ColorTriplet, share: float) -> ColorTriplet:
    parts = (round(under + (over - under) * share) for under, over in zip(paper, ink, strict=True))
    return ColorTriplet(*parts)


def _ink_and_paper(style: Style) -> tuple[ColorTriplet, ColorTriplet]:
    ink = (style.color or Color.default()).get_truecolor(_THEME)
    paper = (style.bgcolor or Color.default()).get_truecolor(_THEME, foreground=False)
    if style.reverse:
        ink, paper = paper, ink
    if style.dim:
        ink = _mixed(paper, ink, _FAINT)
    return ink, paper


def _box_path(boxes: list[Box]) -> str:
    """Boxes that continue one another to the right become one, which keeps the file small."""
    joined: list[Box] = []
    for left, top, width, height in sorted(boxes, key=lambda box: (box[1], box[3], box[0])):
        if joined:
            last_left, last_top, last_width, last_height = joined[-1]
            if (last_left + last_width, last_top, last_height) == (left, top, height):
                joined[-1] = (last_left, top, last_width + width, height)
                continue
        joined.append((left, top, width, height))
    return "".join(f"M{x} {y}h{width}v{height}h-{width}z" for x, y, width, height in joined)


def _dot_path(dots: list[tuple[int, int]]) -> str:
    """A line of no length with round ends is a dot. Relative moves are the shortest to write."""
    moves = []
    last_x = 0
    last_y = 0
    for x, y in dots:
        moves.append(f"m{x - last_x} {y - last_y}h0")
        last_x = x
        last_y = y
    return "".join(moves)


class _Drawing:
    """What is to be drawn, by colour, so that each colour needs one element of each kind."""

    def __init__(self) -> None:
        self._papers: dict[str, list[Box]] = defaultdict(list)
        self._boxes: dict[str, list[Box]] = defaultdict(list)
        self._dots: dict[str, list[tuple[int, int]]] = defaultdict(list)
        self._words: dict[tuple[str, bool], list[str]] = defaultdict(list)

    def add(self, x: int, y: int, text: str, style: Style) -> None:
        ink, paper = _ink_and_paper(style)
        length = cell_len(text) * WIDTH
        if paper != _THEME.background_color:
            self._papers[paper.hex].append((x, y, length, HEIGHT))
        if style.underline:
            self._boxes[ink.hex].append((x, y + HEIGHT - 2, length, 1))
        # A symbol stands alone, since it may come from another font with another width.
        for match in re.finditer(r"[!-~]+(?: [!-~]+)*|\S", text):
            piece = match[0]
            left = x + cell_len(text[: match.start()]) * WIDTH
            if not self._add_shape(left, y, piece, ink, paper):
                self._words[ink.hex, bool(style.bold)].append(
                    f'<text x="{left}" y="{y + _BASELINE}" textLength="{cell_len(piece) * WIDTH}">'
                    f"{escape(piece, quote=False)}</text>"
                )

    def _add_shape(
        self, x: int, y: int, piece: str, ink: ColorTriplet, paper: ColorTriplet
    ) -> bool:
        """Says whether the piece is a character that is drawn as a shape."""
        bits = ord(piece[0]) - _BLANK_BRAILLE
        if 0 <= bits < 1 << len(_DOTS):
            for bit, (column, row) in enumerate(_DOTS):
                if bits >> bit & 1:
                    self._dots[ink.hex].append((x + 2 + 4 * column, y + 2 + 4 * row))
        elif piece in _SHADES:
            self._boxes[_mixed(paper, ink, _SHADES[piece]).hex].append((x, y, WIDTH, HEIGHT))
        elif piece in _BOXES:
            for left, top, width, height in _BOXES[piece]:
                self._boxes[ink.hex].append((x + left, y + top, width, height))
        else:
            return False
        return True

    def elements(self) -> Iterable[str]:
        for colour, boxes in (*self._papers.items(), *self._boxes.items()):
            yield f'<path fill="{colour}" d="{_box_path(boxes)}"/>'
        for colour, dots in self._dots.items():
            yield f'<path class="dots" stroke="{colour}" d="{_dot_path(dots)}"/>'
        for (colour, bold), words in self._words.items():
            weight = ' class="bold"' if bold else ""
            yield f'<g fill="{colour}"{weight}>{"".join(words)}</g>'


def terminal_svg(lines: Sequence[Iterable[Segment]], columns: int) -> str:
    drawing = _Drawing()
    for row, line in enumerate(lines):
        x = _MARGIN
        for segment in Segment.simplify(line):
            drawing.add(x, _MARGIN + row * HEIGHT, segment.text, segment.style or Style())
            x += segment.cell_length * WIDTH
    width = columns * WIDTH + 2 * _MARGIN
    height = len(lines) * HEIGHT + 2 * _MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}">',
        f"<style>text{{font:{_FONT};text-rendering:geometricPrecision}}"
        ".bold text{font-weight:bold}.dots{stroke-width:2.4;stroke-linecap:round}</style>",
        f'<rect width="{width}" height="{height}" rx="8" fill="{_THEME.background_color.hex}"/>',
        *drawing.elements(),
        "</svg>\n",
    ]
    return "\n".join(parts)
