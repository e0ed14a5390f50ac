"""The application: three pages under one top line, and the recorder's switch."""

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.filter import LineFilter
from textual.widgets import Input, Static

from adsbtui.basics.errors import InputError
from adsbtui.basics.times import readable
from adsbtui.live.watcher import Watcher
from adsbtui.recorder import control
from adsbtui.tui.help import help_sheet
from adsbtui.tui.jobs import start_job, tell
from adsbtui.tui.live.page import LivePage
from adsbtui.tui.live.panels import recording_word
from adsbtui.tui.styles import DOUBTFUL, THEME, AsciiFilter, keys_line
from adsbtui.tui.widgets.dialogs import Confirm
from adsbtui.tui.widgets.page import Line, Page
from adsbtui.tui.widgets.tabs import TabLine

LOG_NAME = "tui.log"
LIVE, HEALTH, ANALYSIS = range(3)
_TICK_S = 0.2


class AdsbApp(App[None]):
    CSS_PATH = "app.tcss"
    TITLE = "adsbtui"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(f"{page + 1},f{page + 1}", f"page({page})") for page in (LIVE, HEALTH, ANALYSIS)),
        Binding("r", "record"),
        Binding("question_mark", "help"),
        Binding("q", "quit"),
        Binding("ctrl+c", "quit", priority=True),
    ]

    def __init__(self, watcher: Watcher, state_folder: Path, demo: bool = False) -> None:
        """`state_folder` holds the log and the last query."""
        self._ascii = [AsciiFilter()] * watcher.settings.ascii
        super().__init__(ansi_color=True)
        self.register_theme(THEME)
        self.theme, self.animation_level = THEME.name, "none"
        self.watcher, self._state_folder, self._demo = watcher, state_folder, demo
        self.page: Page = LivePage(watcher)
        self._pages: dict[int, Page] = {LIVE: self.page}
        self._tabs = TabLine(
            ["1 Live", "2 Health", "3 Analysis"],
            lambda n: self.call_next(self.action_page, n),
            gap=2,
        )
        self._clock, self._hints = Line(id="clock"), Line(id="hints", classes="line")
        self._switching = False

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii]

    def compose(self) -> ComposeResult:
        brand = Text.assemble((" adsbtui", "bold"), (" SIMULATED" * self._demo, f"bold {DOUBTFUL}"))
        yield Horizontal(Static(brand, id="brand"), self._tabs, self._clock, id="top")
        yield from (self.page, self._hints)

    def on_mount(self) -> None:
        self.page.enter()
        self._tick()
        self.set_interval(_TICK_S, self._tick)
        self.call_after_refresh(self.watcher.start)

    def on_unmount(self) -> None:
        self.watcher.stop()

    def _tick(self) -> None:
        if not self.page.is_attached or len(self.screen_stack) != 1:
            return
        situation, fault = self.watcher.situation, self.watcher.fault
        state = recording_word(situation.health) if situation else Text("")
        self._clock.show(Text.assemble(state, f"  {readable(self.watcher.clock())[11:]} UTC "))
        self.page.tick()
        general = () if isinstance(self.focused, Input) else (("?", "help"), ("q", "quit"))
        self._hints.show(keys_line(*self.page.hints(), *general))
        if fault:
            self.watcher.fault = None
            tell(self.page, fault, error=True)

    def _make_page(self, number: int) -> Page:
        # These bring the reports and plots with them, so they are imported after the first paint.
        if number == HEALTH:
            from adsbtui.tui.health.page import HealthPage

            return HealthPage(self.watcher)
        from adsbtui.tui.analysis.page import AnalysisPage

        folder = hashlib.sha256(os.fsencode(self.watcher.settings.data_dir)).hexdigest()[:12]
        return AnalysisPage(self.watcher, self._state_folder / f"query-{folder}.json")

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
        if situation is None or self._switching:
            return
        if situation.health.pid is None:
            self._switch(start=True)
        else:
            question = "Stop the recorder? Nothing will be recorded until it is started again."
            self.push_screen(Confirm(question, "stop it", lambda: self._switch(start=False)))

    def _switch(self, start: bool) -> None:
        settings, self._switching = self.watcher.settings, True

        def work(_: object) -> str:
            try:
                if start:
                    return f"The recorder runs (pid {control.start_detached(settings)}), and goes on after you quit."
                pid = control.stop(settings.data_dir)
                if pid and (remarks := control.ending(settings.data_dir, pid).remarks):
                    raise InputError(f"The recorder has stopped, but: {'; '.join(remarks)}.")
                return "The recorder has stopped."
            finally:
                self._switching = False

        start_job(self.page, "recorder", work, lambda words: tell(self.page, words))
