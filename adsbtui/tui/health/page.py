"""The Health page: how the recorder is doing, and what it has recorded."""

import shutil
import time
from dataclasses import dataclass

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalScroll

from adsbtui.archive.events import Event, EventReader
from adsbtui.archive.layout import hour_files
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import SECOND
from adsbtui.feeds.status import ReceiverStatus
from adsbtui.live.watcher import Watcher
from adsbtui.recorder.availability import Gap, availability
from adsbtui.report.scales import round_step
from adsbtui.tui.health import views
from adsbtui.tui.health.long_text import LongText
from adsbtui.tui.jobs import start_job
from adsbtui.tui.styles import plain
from adsbtui.tui.widgets.chart import Chart, Drawing
from adsbtui.tui.widgets.dialogs import Notice
from adsbtui.tui.widgets.document import Document
from adsbtui.tui.widgets.page import Hints, Line, Page
from adsbtui.tui.widgets.rows import RowTable
from adsbtui.tui.widgets.tabs import Tabbed

_SURVEY_EVERY_S = 5.0
_LEAST_MINUTES = 5


@dataclass(frozen=True)
class _Survey:
    """All that the page shows of the past, made ready away from the thread that draws."""

    grid: list[Text]
    gaps: list[Gap]
    events: list[tuple[int, Event]]
    free_bytes: int | None


def _rates(receivers: list[ReceiverStatus]) -> Drawing:
    by_minute = any(len(receiver.minute_rates) >= _LEAST_MINUTES for receiver in receivers)
    series = {r.name: r.minute_rates if by_minute else r.rates for r in receivers}
    length = 60 * ((max(map(len, series.values())) - 1) // 60 + 1) or 60
    step = max(
        round_step(max((rate for rates in series.values() for rate in rates), default=0) / 2 or 1),
        1,
    )
    return Drawing(
        "Messages a second",
        {
            name: [list(enumerate(rates, 1 - len(rates)))] * bool(rates)
            for name, rates in series.items()
        },
        (-length, 0),
        {
            -n: f"-{n} {'min' if by_minute else 's'}" if n else "now"
            for n in range(0, length + 1, length // 4)
        },
        {n * step: f"{n * step:,.0f}" for n in range(3)},
    )


class HealthPage(Page):
    def __init__(self, watcher: Watcher) -> None:
        super().__init__()
        self._watcher, self._reader = watcher, EventReader(watcher.settings.data_dir)
        self._overview = Line()
        self._grid = LongText(plain("Reading the archive..."))
        self._chart = Chart()
        self._gaps = RowTable(views.GAP_FIELDS, lambda gap: gap.start, descending=True)
        self._events = RowTable(views.EVENT_FIELDS, lambda row: row[0], descending=True)
        self._tabs = Tabbed(
            {
                "Recorded": lambda: Document(self._grid),
                "Gaps": lambda: self._gaps,
                "Events": lambda: self._events,
                "Rate": lambda: Document(self._chart),
            }
        )
        self._tabs.add_class("frame")
        self._survey: _Survey | None = None
        self._next_survey = 0.0

    def compose(self) -> ComposeResult:
        yield VerticalScroll(self._overview, id="overview", classes="frame")
        yield self._tabs

    def hints(self) -> Hints:
        in_table = (("s", "sort"), ("enter", "in full")) * isinstance(self.screen.focused, RowTable)
        return ("r", "record"), ("left/right", "tabs"), ("j/k", "scroll"), *in_table

    def enter(self) -> None:
        self._tabs.focus_pane()

    def tick(self) -> None:
        situation = self._watcher.situation
        if situation is None:
            return
        if time.monotonic() >= self._next_survey:
            self._next_survey = float("inf")
            start_job(self, "health", self._look, self._show)
        self._overview.show(
            views.overview(situation, self._survey.free_bytes if self._survey else None)
        )
        if self._chart.is_attached and self._tabs.pane is self._chart.parent:
            self._chart.show(_rates(situation.receivers))

    def _look(self, _: Progress) -> _Survey:
        try:
            assert self._watcher.situation
            folder, health = self._watcher.settings.data_dir, self._watcher.situation.health
            events, hours = self._reader.read(), {hour for hour, _ in hour_files(folder)}
            silent_since = None if health.recording else int((health.updated or 0) * SECOND)
            found = availability(
                events, hours, self._watcher.clock(), silent_since if events else None
            )
            free_bytes = shutil.disk_usage(folder).free if folder.is_dir() else None
            return _Survey(views.grid(found), found.gaps, list(enumerate(events)), free_bytes)
        finally:
            self._next_survey = time.monotonic() + _SURVEY_EVERY_S

    def _show(self, survey: _Survey) -> None:
        self._survey = survey
        self._grid.show(survey.grid)
        self._gaps.set_rows(survey.gaps)
        if len(survey.events) != len(self._events.rows):
            self._events.set_rows(survey.events)

    def on_row_table_chosen(self, event: RowTable.Chosen) -> None:
        fields = views.GAP_FIELDS if self._gaps.has_focus else views.EVENT_FIELDS
        self.app.push_screen(Notice(f"{fields[0].cell(event.row)}: {fields[-1].cell(event.row)}"))
