"""Frames, and what a screen adds when the terminal has room for it."""

from collections.abc import Callable
from typing import TypeVar

from textual.containers import Vertical
from textual.timer import Timer
from textual.widget import Widget

from adsbtui.tui.styles import plain

W = TypeVar("W", bound=Widget)

_LEAST_WIDTH = 118
_LEAST_HEIGHT = 26
_TALL = 34
_MOST_MAIN_WIDTH = 100
_LEAST_MAIN_WIDTH = 80
_SETTLE_S = 0.15
"""A picture follows the cursor only once that rests, so that holding a key down stays quick."""


def framed(title: str, widget: W, padded: bool = False) -> W:
    widget.add_class("frame")
    widget.border_title = plain(title)
    if padded:
        widget.styles.padding = (0, 1)
    return widget


class Aside(Vertical, can_focus_children=False):
    """A framed picture that takes no keys. It is made only once it is shown."""

    DEFAULT_CSS = """
    Aside {
        width: 1fr;
        height: 1fr;
    }
    """

    def __init__(self, title: str, make: Callable[[], Widget]) -> None:
        super().__init__()
        framed(title, self)
        self._make = make
        self._timer: Timer | None = None

    def _fill(self) -> None:
        content = self._make()
        content.styles.height = "1fr"
        self.mount(content)

    def on_resize(self) -> None:
        if not self.children:
            self._fill()

    def renew(self) -> None:
        """Makes it again, as what it is about has changed."""
        if self._timer:
            self._timer.stop()
        if self.children:
            self._timer = self.set_timer(_SETTLE_S, self._replace)

    async def _replace(self) -> None:
        async with self.batch():
            await self.remove_children()
            self._fill()


class WithAsides(Vertical):
    """Shows its column of the class `asides` only on a large terminal.

    Anything of the class `roomy` is shown only on a tall one.
    """

    DEFAULT_CSS = """
    WithAsides {
        .asides, .roomy {
            display: none;
        }

        .asides > Aside:first-child {
            height: 2fr;
        }
    }
    """

    def on_resize(self) -> None:
        width, height = self.size
        main_width = min(max(width // 2, _LEAST_MAIN_WIDTH), _MOST_MAIN_WIDTH)
        for extra in self.query(".roomy"):
            extra.display = height >= _TALL
        for column in self.query(".asides"):
            column.display = width >= _LEAST_WIDTH and height >= _LEAST_HEIGHT
            column.styles.width = max(width - main_width, 0)
