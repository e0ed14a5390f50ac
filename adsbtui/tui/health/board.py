"""The four views of the past: side by side where there is room, and else one at a time."""

from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from adsbtui.tui.widgets.tabs import TabLine

_LEAST_WIDTH = 120
_LEAST_HEIGHT = 26
"""With less room than this, four views would each be too small to read."""


class Board(Vertical):
    """One view is active, and has the keys. On a small board it is the only one shown."""

    DEFAULT_CSS = """
    Board {
        height: 1fr;
        border: round ansi_bright_black;

        #upper, #beside-rate, .view { width: 1fr; height: 1fr; }

        &.together {
            border: none;

            TabLine { display: none; }
            #upper { height: 3fr; }
            #beside-rate { width: 74; }
            #recorded { height: 3fr; }
            #gaps { height: 2fr; }
            #events { height: 2fr; }

            .view {
                border: round ansi_bright_black;
                border-title-color: ansi_default;
                border-title-style: bold;
                border-subtitle-color: ansi_default;
            }

            .view.active {
                border: round ansi_cyan;
                border-title-style: bold reverse;
            }
        }
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,l", "step(1)"),
        Binding("left,h", "step(-1)"),
    ]

    def __init__(self, *, recorded: Widget, gaps: Widget, log: Widget, rate: Widget) -> None:
        """Each of the widgets must be able to take the focus."""
        super().__init__()
        contents = {"Recorded": recorded, "Gaps": gaps, "Events": log, "Rate": rate}
        self._contents = list(contents.values())
        self._views = [_view(title, content) for title, content in contents.items()]
        self._active = 0
        self._line = TabLine(list(contents), self._activate)
        recorded_view, gaps_view, self._events_view, rate_view = self._views
        self._beside_rate = Vertical(recorded_view, gaps_view, id="beside-rate")
        self._upper = Horizontal(self._beside_rate, rate_view, id="upper")
        self._arrange()

    @property
    def is_together(self) -> bool:
        return self.has_class("together")

    def shows(self, content: Widget) -> bool:
        return self.is_together or content is self._contents[self._active]

    def note_rows(self, table: Widget, rows: int) -> None:
        """An empty table alone would not say whether there is nothing, or it is still loading."""
        view = self._views[self._contents.index(table)]
        subtitle = f"{rows:,} in all" if rows else "none"
        # Setting a subtitle repaints the whole view, even if it is the same.
        if subtitle != view.border_subtitle:
            view.border_subtitle = subtitle

    def compose(self) -> ComposeResult:
        yield self._line
        yield self._upper
        yield self._events_view

    def on_resize(self) -> None:
        width, height = self.outer_size
        self.set_class(width >= _LEAST_WIDTH and height >= _LEAST_HEIGHT, "together")
        self._arrange()

    def _arrange(self) -> None:
        for index, view in enumerate(self._views):
            view.set_class(index == self._active, "active")
            view.display = self.is_together or index == self._active
        recorded, gaps, _, rate = self._views
        self._beside_rate.display = recorded.display or gaps.display
        self._upper.display = self._beside_rate.display or rate.display
        self._line.activate(self._active)

    def focus_view(self) -> None:
        self.screen.set_focus(self._contents[self._active])

    def _activate(self, index: int) -> None:
        self._active = index
        self._arrange()
        self.focus_view()

    def action_step(self, step: int) -> None:
        self._activate((self._active + step) % len(self._views))

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        """A click or the Tab key moves the focus too."""
        if event.widget.has_focus and event.widget in self._contents:
            self._active = self._contents.index(event.widget)
            self._arrange()


def _view(title: str, content: Widget) -> Vertical:
    view = Vertical(content, id=title.lower(), classes="view")
    view.border_title = title
    return view
