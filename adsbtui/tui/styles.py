"""The colours, and the small pieces of styled text that every page uses.

Only the terminal's own 16 colours are used, on its own background, so a light terminal needs no
theme of its own. No state is told by colour alone.
"""

from collections.abc import Sequence
from dataclasses import replace

from rich.text import Text
from textual.theme import BUILTIN_THEMES

from adsbtui.basics.text import printable
from adsbtui.report.charts.figure import BAR_LEVELS

GOOD = "green"
DOUBTFUL = "yellow"
BAD = "bold red"
FAINT = "dim"

STATE_STYLES = {
    # The recorder's health.
    "ok": GOOD,
    "warning": DOUBTFUL,
    "critical": BAD,
    # The link to a receiver.
    "receiving": GOOD,
    "quiet": DOUBTFUL,
    "connecting": DOUBTFUL,
    "stalled": BAD,
    "down": BAD,
    # The verdict on an aircraft.
    "pass": GOOD,
    "unknown": DOUBTFUL,
    "fail": BAD,
}

_BASE_THEME = BUILTIN_THEMES["ansi-dark"]
_THEME_VARIABLES = {
    "ansi-background": "ansi_default",
    "ansi-foreground": "ansi_default",
    "block-cursor-foreground": "ansi_default",
    "block-cursor-background": "ansi_default",
    "block-cursor-text-style": "reverse",
    "input-cursor-foreground": "ansi_default",
    "input-cursor-background": "ansi_default",
    "input-cursor-text-style": "reverse",
    "input-selection-background": "ansi_cyan",
    "scrollbar": "ansi_bright_black",
    "scrollbar-hover": "ansi_bright_black",
    "scrollbar-active": "ansi_bright_black",
    "scrollbar-background": "ansi_default",
    "scrollbar-background-hover": "ansi_default",
    "scrollbar-background-active": "ansi_default",
}
THEME = replace(_BASE_THEME, name="terminal", variables=_BASE_THEME.variables | _THEME_VARIABLES)


def plain(text: str, style: str = "") -> Text:
    """Outside text, which must never be taken for markup.

    The style goes on a span, because Textual reads the style of a whole text as CSS, in which red
    is not the terminal's red.
    """
    return Text.assemble((printable(text), style))


def sparkline(values: Sequence[float]) -> str:
    """One bar for each value. The lowest bar is kept for zero, so that a trickle still shows."""
    highest = max(values, default=0)

    def bar(value: float) -> str:
        if value == 0:
            return BAR_LEVELS[0]
        return BAR_LEVELS[max(1, round(value / highest * (len(BAR_LEVELS) - 1)))]

    return "".join(map(bar, values))


def keys_line(*hints: tuple[str, str]) -> Text:
    """A line of keys, each followed by what it does."""
    return Text("  ").join(Text.assemble((key, "bold cyan"), f" {words}") for key, words in hints)
