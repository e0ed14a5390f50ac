"""Output for terminals that show only ASCII."""

from rich.cells import cell_len
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

_BOX_DRAWING = range(0x2500, 0x2580)
_BLOCKS = range(0x2580, 0x25A0)
_BRAILLE_DOTS = range(0x2801, 0x2900)
_BRAILLE_BLANK = "\u2800"
_LOOKALIKES = {
    "-": "─━▄▅·",
    "|": "│┃",
    "_": "▁",
    ".": "▂▃▏▎▍▌",
    "=": "▆▇",
    "^": "▲",
    "v": "▼",
    "~": "…",
    " ": _BRAILLE_BLANK,
}


def _replacements() -> dict[int, str]:
    table = dict.fromkeys(_BOX_DRAWING, "+")
    table |= dict.fromkeys(_BLOCKS, "#")
    table |= dict.fromkeys(_BRAILLE_DOTS, "*")
    for replacement, characters in _LOOKALIKES.items():
        table |= dict.fromkeys(map(ord, characters), replacement)
    return table


_REPLACEMENTS = _replacements()


def _to_ascii(segment: Segment) -> Segment:
    if segment.text.isascii():
        return segment
    # A wide character becomes two question marks, so that the columns stay in line.
    characters = (
        character if character.isascii() else "?" * cell_len(character)
        for character in segment.text.translate(_REPLACEMENTS)
    )
    return Segment("".join(characters), segment.style)


class AsciiFilter(LineFilter):
    """Replaces all that is not ASCII on its way to the terminal, in Textual's own widgets too."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [_to_ascii(segment) for segment in segments]
