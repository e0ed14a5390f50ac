"""The Health page: how the recorder is doing, and what it has recorded."""

import math
import time
from dataclasses import dataclass

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalScroll

from adsbtui.archive.events import EventReader
from adsbtui.archive.layout import hour_files
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import SECOND, readable
from adsbtui.live.watcher import Watcher
from adsbtui.recorder.availability import availability
from adsbtui.recorder.gaps import Gap
from adsbtui.tui.health import views
from adsbtui.tui.health.board import Board
from adsbtui.tui.health.long_text import LongText
from adsbtui.tui.health.overview import Space, overview, space_of
from adsbtui.tui.health.rates import rate_drawing
from adsbtui.tui.jobs import start_job
from adsbtui.tui.styles import plain
from adsbtui.tui.widgets.chart import Chart
from adsbtui.tui.widgets.dialogs import Notice
from adsbtui.tui.widgets.document import Document
from adsbtui.tui.widgets.page import Hints, Line, Page
from adsbtui.tui.widgets.table import RowTable

_SURVEY_EVERY_S = 5.0


@dataclass(frozen=True)
class _Survey:
    """All that the page shows of the past, made ready away from the thread that draws."""

    grid: list[Text]
    gaps: list[Gap]
    events: list[views.EventRow]
    space: Space | None


class HealthPage(Page):
    """The state of things now, above views of the past. At most one survey runs at a time."""

    def __init__(self, watcher: Watcher) -> None:
        super().__init__()
        self._watcher = watcher
        self._reader = EventReader(watcher.settings.data_dir)
        self._overview = Line()
        self._grid = LongText(plain("Reading the archive..."))
        self._chart = Chart()
        self._gaps = RowTable(
            views.GAP_COLUMNS, lambda gap: gap.start, descending=True, cursor_needs_focus=True
        )
        self._events = RowTable(
            views.EVENT_COLUMNS, lambda row: row.number, descending=True, cursor_needs_focus=True
        )
        self._rate = Document(self._chart)
        self._board = Board(
            recorded=Document(self._grid), gaps=self._gaps, log=self._events, rate=self._rate
        )
        self._survey: _Survey | None = None
        self._next_survey = 0.0

    def compose(self) -> ComposeResult:
        frame = VerticalScroll(self._overview, id="overview", classes="frame")
        frame.border_title = "Now"
        yield frame
        yield self._board

    def hints(self) -> Hints:
        views_are = "panels" if self._board.is_together else "tabs"
        hints = [("r", "record"), ("left/right", views_are), ("j/k", "scroll")]
        if isinstance(self.screen.focused, RowTable):
            hints += [("s", "sort"), ("enter", "in full")]
        return hints

    def enter(self) -> None:
        self._board.focus_view()

    def tick(self) -> None:
        situation = self._watcher.situation
        if situation is None:
            return
        if time.monotonic() >= self._next_survey:
            self._next_survey = math.inf  # The survey sets it again when it ends.
            start_job(self, "health", self._survey_archive, self._show)
        space = self._survey.space if self._survey else None
        self._overview.show(overview(situation, space, self._overview.size.width))
        if self._board.shows(self._rate):
            self._chart.show(rate_drawing(situation.receivers))

    def _survey_archive(self, _: Progress) -> _Survey:
        try:
            assert self._watcher.situation
            health = self._watcher.situation.health
            folder = self._watcher.settings.data_dir
            events = self._reader.read()
            hours = {hour for hour, _ in hour_files(folder)}
            silent_since = None
            if events and not health.recording:
                silent_since = int((health.updated or 0) * SECOND)
            found = availability(events, hours, self._watcher.clock(), silent_since)
            return _Survey(
                grid=views.grid(found),
                gaps=found.gaps,
                events=[views.EventRow(number, event) for number, event in enumerate(events)],
                space=space_of(folder),
            )
        finally:
            self._next_survey = time.monotonic() + _SURVEY_EVERY_S

    def _show(self, survey: _Survey) -> None:
        self._survey = survey
        self._grid.show(survey.grid)
        self._gaps.set_rows(survey.gaps)
        self._board.note_rows(self._gaps, len(survey.gaps))
        self._board.note_rows(self._events, len(survey.events))
        # The log is only appended to, so the same number of events means the same events.
        if len(survey.events) != len(self._events.rows):
            self._events.set_rows(survey.events)

    def on_row_table_chosen(self, event: RowTable.Chosen) -> None:
        if isinstance(event.row, views.EventRow):
            text = f"{views.event_time(event.row)}: {event.row.event.text}"
        else:
            text = f"{readable(event.row.start)}: {event.row.cause}"
        self.app.push_screen(Notice(text))
