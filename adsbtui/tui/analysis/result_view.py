"""A result on the screen: its tabs, and the steps that lead down from them."""

from collections.abc import Callable
from functools import partial

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widget import Widget

from adsbtui.report.model import Section
from adsbtui.report.section_names import VIEWS_BY_TAB
from adsbtui.tui.analysis.aircraft import AircraftList, all_aircraft
from adsbtui.tui.analysis.aircraft_step import AircraftStep
from adsbtui.tui.analysis.answer import Answer
from adsbtui.tui.analysis.events import EventList
from adsbtui.tui.analysis.findings import FindingsTab
from adsbtui.tui.analysis.maps import MapPane
from adsbtui.tui.analysis.section_view import section_view
from adsbtui.tui.analysis.steps import Back, Open, Step, Visit
from adsbtui.tui.styles import FAINT, plain
from adsbtui.tui.widgets.page import Hints, Line, focus_within, hints_around
from adsbtui.tui.widgets.tabs import Tabbed, Views

_Makers = dict[str, Callable[[], Widget]]

_RESULT_HINTS = (("e", "export"), ("n", "new query"), ("c", "compare"), ("o", "open saved"))


def _views(answer: Answer, tab: str) -> Views:
    makers: _Makers = {}
    if tab == "Map":
        makers["Map"] = partial(MapPane, answer.scene)
        if answer.events:
            makers["Events"] = partial(EventList, answer, range(len(answer.events)))
    for view, titles in VIEWS_BY_TAB[tab].items():
        blocks = [block for title in titles for block in answer.sections[title].blocks]
        makers[view] = partial(section_view, Section(view, blocks))
    if tab == "Aircraft" and (rows := answer.result["aircraft"]):
        # In place of the report's fixed table, one that can be sorted and searched.
        makers["All"] = partial(all_aircraft, rows, answer.profile)
    return Views(makers)


def _tabs(answer: Answer, comparison: Section | None) -> Tabbed:
    makers: _Makers = {"Findings": partial(FindingsTab, answer)}
    for tab in VIEWS_BY_TAB:
        makers[tab] = partial(_views, answer, tab)
    if comparison is None:
        return Tabbed(makers)
    makers["Comparison"] = partial(section_view, comparison)
    return Tabbed(makers, first=len(makers) - 1)


class ResultView(Vertical):
    """Shows the last step, or else the tabs. What it covers is kept, with its cursor."""

    DEFAULT_CSS = """
    ResultView {
        height: 1fr;
    }
    """

    def __init__(self, answer: Answer, comparison: Section | None = None) -> None:
        super().__init__()
        self._answer = answer
        self.tabs = _tabs(answer, comparison)
        self._steps: list[Step] = []
        self._breadcrumb = Line(classes="line")
        self._breadcrumb.display = False
        self._visit: tuple[int, int] | None = None
        """The tab that led to another one, and that other one."""

    def compose(self) -> ComposeResult:
        yield self._breadcrumb
        yield self.tabs

    @property
    def can_go_back(self) -> bool:
        return bool(self._steps) or (self._visit is not None and self._visit[1] == self.tabs.active)

    def hints(self) -> Hints:
        """The most useful first, as a narrow terminal leaves out the last ones."""
        # A view that is being replaced is on no screen, but may still be asked.
        own = hints_around(self.app.focused)
        # The keys that lead elsewhere come early: without them, whole views would stay hidden.
        hints = [hint for hint in own if hint[0] == "enter"]
        if self.can_go_back:
            hints.append(("esc", "back"))
        if not self._steps:
            hints.append(("left/right", "tabs"))
        hints += [hint for hint in own if hint[0] == "tab"]
        hints += [hint for hint in own if hint not in hints]
        return [*hints, *_RESULT_HINTS]

    def take_focus(self) -> None:
        focus_within(self._steps[-1] if self._steps else self.tabs)

    def _show_last(self) -> None:
        self.tabs.display = not self._steps
        for step in self._steps:
            step.display = step is self._steps[-1]
        *earlier, last = [self.tabs.title, *(step.crumb for step in self._steps)]
        way = plain("".join(f" {crumb} >" for crumb in earlier), FAINT)
        self._breadcrumb.show(Text.assemble(way, " ", plain(f" {last} ", "bold reverse")))
        self._breadcrumb.display = bool(self._steps)
        self.take_focus()

    async def _open(self, step: Step) -> None:
        await self.mount(step)
        self._steps.append(step)
        self._show_last()

    async def go_back(self) -> None:
        if self._steps:
            step = self._steps.pop()
            step.display = False
            self._show_last()
            await step.remove()
        elif self._visit:
            origin, _ = self._visit
            self._visit = None
            await self.tabs.show(origin)

    async def on_open(self, event: Open) -> None:
        await self._open(event.step)

    async def on_back(self, _: Back) -> None:
        await self.go_back()

    async def on_aircraft_list_chosen(self, event: AircraftList.Chosen) -> None:
        await self._open(AircraftStep(self._answer, event.row))

    async def on_visit(self, event: Visit) -> None:
        target = self.tabs.titles.index(event.tab)
        self._visit = (self.tabs.active, target)
        await self.tabs.show(target)
        if isinstance(self.tabs.pane, Views):
            await self.tabs.pane.show(0)
