"""The application: three pages under one top line, and the recorder's switch."""

import hashlib
import os
import time
from collections.abc import Callable, Sequence
from enum import IntEnum
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.filter import LineFilter
from textual.widgets import Input, Static

from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import to_datetime
from adsbtui.config.settings import Settings
from adsbtui.live.watcher import Watcher
from adsbtui.recorder import control
from adsbtui.tui.ascii_filter import AsciiFilter
from adsbtui.tui.help import help_sheet
from adsbtui.tui.jobs import start_job, tell
from adsbtui.tui.live.page import LivePage
from adsbtui.tui.live.panels import recording_word
from adsbtui.tui.styles import DOUBTFUL, THEME, keys_line
from adsbtui.tui.widgets.dialogs import Confirm
from adsbtui.tui.widgets.page import Line, Page
from adsbtui.tui.widgets.tabs import TabLine

LOG_NAME = "tui.log"
_TICK_S = 0.2


class PageNumber(IntEnum):
    """The place of each page's tab on the top line."""

    LIVE = 0
    HEALTH = 1
    ANALYSIS = 2


def _start_recorder(settings: Settings) -> str:
    pid = control.start_detached(settings)
    return f"The recorder runs (pid {pid}), and goes on after you quit."


def _stop_recorder(settings: Settings) -> str:
    pid = control.stop(settings.data_dir)
    if pid:
        remarks = control.ending(settings.data_dir, pid).remarks
        if remarks:
            raise InputError(f"The recorder has stopped, but: {'; '.join(remarks)}.")
    return "The recorder has stopped."


class AdsbApp(App[None]):
    """Shows what a `Watcher` publishes. It polls, so a stalled screen builds up no queue."""

    CSS_PATH = "app.tcss"
    TITLE = "adsbtui"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("1,f1", f"page({PageNumber.LIVE})"),
        Binding("2,f2", f"page({PageNumber.HEALTH})"),
        Binding("3,f3", f"page({PageNumber.ANALYSIS})"),
        Binding("r", "record"),
        Binding("question_mark", "help"),
        Binding("q", "quit"),
        Binding("ctrl+c", "quit", priority=True),
    ]

    def __init__(self, watcher: Watcher, state_folder: Path, demo: bool = False) -> None:
        """`state_folder` holds the log and the last query."""
        # This comes first, since Textual may ask for the filters while it is set up.
        self._ascii_filter = AsciiFilter() if watcher.settings.ascii else None
        super().__init__(ansi_color=True)
        self.register_theme(THEME)
        self.theme = THEME.name
        self.animation_level = "none"
        self.watcher = watcher
        self.page: Page = LivePage(watcher)
        self._state_folder = state_folder
        self._demo = demo
        self._pages: dict[int, Page] = {PageNumber.LIVE: self.page}
        self._tabs = TabLine(
            ["1 Live", "2 Health", "3 Analysis"],
            lambda number: self.call_next(self.action_page, number),
        )
        self._clock = Line(id="clock")
        self._hints = Line(id="hints", classes="line")
        self._switching_recorder = False
        self.last_key = time.monotonic()

    async def on_event(self, event: events.Event) -> None:
        # Unlike `on_key`, this also sees the keys that a widget takes.
        if isinstance(event, events.Key):
            self.last_key = time.monotonic()
        await super().on_event(event)

    def get_line_filters(self) -> Sequence[LineFilter]:
        filters = list(super().get_line_filters())
        if self._ascii_filter is not None:
            filters.append(self._ascii_filter)
        return filters

    def compose(self) -> ComposeResult:
        brand = Text.assemble((" adsbtui", "bold"))
        if self._demo:
            brand.append(" SIMULATED", f"bold {DOUBTFUL}")
        yield Horizontal(Static(brand, id="brand"), self._tabs, self._clock, id="top")
        yield self.page
        yield self._hints

    def on_mount(self) -> None:
        self.page.enter()
        self._tick()
        self.set_interval(_TICK_S, self._tick)
        self.call_after_refresh(self.watcher.start)

    def on_unmount(self) -> None:
        self.watcher.stop()

    def _tick(self) -> None:
        if not self.page.is_attached:
            return
        situation = self.watcher.situation
        state = recording_word(situation.health) if situation else Text("")
        self._clock.show(Text.assemble(state, f"  {to_datetime(self.watcher.clock()):%T} UTC "))
        # The top line shows through some of the screens that cover the page.
        if len(self.screen_stack) > 1:
            return
        self.page.tick()
        hints = list(self.page.hints())
        # In a text field, these keys would only be typed.
        if not isinstance(self.focused, Input):
            hints += [("?", "help"), ("q", "quit")]
        self._hints.show(keys_line(*hints))
        fault = self.watcher.fault
        if fault:
            self.watcher.fault = None
            tell(self.page, fault, error=True)

    def _make_page(self, number: int) -> Page:
        # These bring the reports and plots with them, so they are imported after the first paint.
        if number == PageNumber.HEALTH:
            from adsbtui.tui.health.page import HealthPage

            return HealthPage(self.watcher)
        from adsbtui.tui.analysis.page import AnalysisPage

        # Each archive has its own last query.
        digest = hashlib.sha256(os.fsencode(self.watcher.settings.data_dir)).hexdigest()[:12]
        return AnalysisPage(self.watcher, self._state_folder / f"query-{digest}.json")

    async def action_page(self, number: int) -> None:
        if number not in self._pages:
            self._pages[number] = self._make_page(number)
            await self.screen.mount(self._pages[number])
        self.page = self._pages[number]
        for page in self._pages.values():
            page.display = page is self.page
        self._tabs.activate(number)
        self.page.enter()
        self._tick()

    def action_help(self) -> None:
        self.push_screen(help_sheet(self._state_folder / LOG_NAME))

    def action_record(self) -> None:
        situation = self.watcher.situation
        if situation is None or self._switching_recorder:
            return
        if situation.health.pid is None:
            self._switch_recorder(_start_recorder)
        else:
            question = "Stop the recorder? Nothing will be recorded until it is started again."
            self.push_screen(
                Confirm(question, "stop it", lambda: self._switch_recorder(_stop_recorder))
            )

    def _switch_recorder(self, switch: Callable[[Settings], str]) -> None:
        """Starts or stops it in the background. Until that is done, the key does nothing."""
        settings = self.watcher.settings
        self._switching_recorder = True

        def work(_: Progress) -> str:
            try:
                return switch(settings)
            finally:
                self._switching_recorder = False

        start_job(self.page, "recorder", work, lambda words: tell(self.page, words))
