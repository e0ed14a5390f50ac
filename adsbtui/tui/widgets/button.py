"""A button that shows as one in any terminal."""

from collections.abc import Callable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widgets import Static

from adsbtui.tui.styles import plain


class PushButton(Static, can_focus=True):
    """Words in a box, reversed while it has the focus. Enter, space or a click calls `act`."""

    DEFAULT_CSS = """
    PushButton {
        width: auto;
        padding: 0 1;
        border: round ansi_bright_black;
        text-wrap: nowrap;

        &.main {
            border: heavy ansi_green;
            text-style: bold;
        }

        &:focus {
            border: heavy ansi_cyan;
            text-style: bold reverse;
        }
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter,space", "press")]

    def __init__(self, words: str, act: Callable[[], object], id: str, main: bool = False) -> None:
        super().__init__(plain(words), id=id, classes="main" if main else "")
        self._act = act

    def action_press(self) -> None:
        self._act()

    def on_click(self) -> None:
        self._act()
