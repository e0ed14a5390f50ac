"""Colours and characters. Only the terminal's own 16 colours are used, on its own background, so that a light
terminal needs no theme of its own; and no state is told by colour alone."""

from collections.abc import Sequence
from dataclasses import replace

from rich.segment import Segment
from rich.text import Text
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import BUILTIN_THEMES

from adsbtui.basics.text import printable

GOOD, DOUBTFUL, BAD, FAINT = "green", "yellow", "bold red", "dim"
STATE_STYLES = {
    **dict.fromkeys(("ok", "receiving", "pass"), GOOD),
    **dict.fromkeys(("warning", "quiet", "connecting", "unknown"), DOUBTFUL),
    **dict.fromkeys(("critical", "stalled", "down", "fail"), BAD),
}

_BASE = BUILTIN_THEMES["ansi-dark"]
THEME = replace(
    _BASE,
    name="terminal",
    variables=_BASE.variables
    | dict.fromkeys(("ansi-background", "ansi-foreground"), "ansi_default")
    | dict.fromkeys(("block-cursor-foreground", "block-cursor-background"), "ansi_default")
    | dict.fromkeys(("input-cursor-foreground", "input-cursor-background"), "ansi_default")
    | dict.fromkeys(("block-cursor-text-style", "input-cursor-text-style"), "reverse")
    | dict.fromkeys(("scrollbar", "scrollbar-hover", "scrollbar-active"), "ansi_bright_black")
    | {f"scrollbar-background{state}": "ansi_default" for state in ("", "-hover", "-active")}
    | {"input-selection-background": "ansi_cyan"},
)

_LEVELS = "▁▂▃▄▅▆▇█"
_TO_ASCII: dict[int, str] = {
    **dict.fromkeys(range(0x2500, 0x2580), "+"),
    **dict.fromkeys(range(0x2580, 0x25A0), "#"),
    **dict.fromkeys(range(0x2801, 0x2900), "*"),
    **dict(zip(map(ord, "─━│┃▁▂▃▄▅▆▇▏▎▍▌▲▼·…\u2800"), "--||_..--==....^v-~ ", strict=True)),
}


class AsciiFilter(LineFilter):
    """Replaces every other character on its way to the terminal, those of Textual's own widgets too."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [s if s.text.isascii() else Segment(_ascii(s.text), s.style) for s in segments]


def _ascii(text: str) -> str:
    return "".join(c if c.isascii() else "?" * Text(c).cell_len for c in text.translate(_TO_ASCII))


def plain(text: str, style: str = "") -> Text:
    """Outside text, which must never be taken for markup.

    The style goes on a span: Textual reads a whole text's style as CSS, where red is not the terminal's red.
    """
    return Text.assemble((printable(text), style))


def sparkline(values: Sequence[float]) -> str:
    highest = max(values, default=0) or 1
    return "".join(
        _LEVELS[max(1, round(value / highest * 7))] if value else _LEVELS[0] for value in values
    )


def keys_line(*pairs: tuple[str, str]) -> Text:
    return Text("  ").join(Text.assemble((key, "bold cyan"), f" {words}") for key, words in pairs)
