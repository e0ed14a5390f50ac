"""Tabs on one line."""

from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widget import Widget
from textual.widgets import Static

from adsbtui.tui.widgets.page import Hinting, Hints, focus_within

_PADDING = len("   ")


class TabLine(Static):
    """A line of titles, of which the active one is highlighted and always in view."""

    ACTIVE_STYLE = "bold reverse"

    def __init__(self, titles: Sequence[str], choose: Callable[[int], object]) -> None:
        """`choose` is called with the index of a title that was clicked."""
        super().__init__(classes="line")
        self._titles = list(titles)
        self._choose = choose
        self._active = 0

    @property
    def _labels(self) -> list[str]:
        """The titles, with a space on each side if they all fit so."""
        if sum(len(title) + _PADDING for title in self._titles) > self.size.width:
            return self._titles
        return [f" {title} " for title in self._titles]

    def activate(self, index: int) -> None:
        self._active = index
        self.refresh()

    def _shown_indices(self) -> range:
        """Leaves out as many labels on the left as it takes to bring the active one into view."""
        first = 0
        width = sum(len(label) + 1 for label in self._labels[: self._active + 1])
        while first < self._active and width > self.size.width:
            width -= len(self._labels[first]) + 1
            first += 1
        return range(first, len(self._labels))

    def render(self) -> Text:
        line = Text()
        for index in self._shown_indices():
            line.append(" ")
            line.append(self._labels[index], self.ACTIVE_STYLE if index == self._active else "")
        return line

    def on_click(self, event: events.Click) -> None:
        right_edge = 0
        for index in self._shown_indices():
            right_edge += len(self._labels[index]) + 1
            if event.x < right_edge:
                self._choose(index)
                return


class _ViewLine(TabLine):
    """Quieter than the line of tabs above it."""

    ACTIVE_STYLE = "bold underline cyan"


class _Panes(Vertical):
    """Panes under a line of titles. One is shown at a time, and each is made when first shown."""

    LINE: ClassVar[type[TabLine]] = TabLine

    def __init__(self, makers: Mapping[str, Callable[[], Widget]], first: int = 0) -> None:
        """`makers` holds, by title, the function that makes each pane."""
        super().__init__()
        self.panes: dict[str, Widget] = {}
        self.titles = list(makers)
        self.active = first
        self._makers = makers
        self._line = self.LINE(self.titles, self._choose)
        self._line.display = len(makers) > 1

    @property
    def title(self) -> str:
        return self.titles[self.active]

    @property
    def pane(self) -> Widget:
        return self.panes[self.title]

    def compose(self) -> ComposeResult:
        self._line.activate(self.active)
        self.panes[self.title] = self._makers[self.title]()
        yield self._line
        yield self.pane

    def _choose(self, index: int) -> None:
        self.call_next(self.show, index)

    async def show(self, index: int) -> None:
        self.active = index
        self._line.activate(index)
        if self.title not in self.panes:
            self.panes[self.title] = self._makers[self.title]()
            await self.mount(self.pane)
        for pane in self.panes.values():
            pane.display = pane is self.pane
        self.focus_pane()

    def focus_pane(self) -> None:
        if self.panes:
            focus_within(self.pane)

    async def action_step(self, step: int) -> None:
        await self.show((self.active + step) % len(self.titles))


class Tabbed(_Panes):
    """Tabs, which left and right step through."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,l", "step(1)"),
        Binding("left,h", "step(-1)"),
    ]


class Views(_Panes, Hinting):
    """The views within one tab, which the Tab key steps through. A lone view shows no title."""

    LINE = _ViewLine
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "step(1)"),
        Binding("shift+tab", "step(-1)"),
    ]

    def hints(self) -> Hints:
        if len(self.titles) == 1:
            return []
        following = self.titles[(self.active + 1) % len(self.titles)]
        return [("tab", following.lower())]
