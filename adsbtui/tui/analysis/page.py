"""The Analysis page: the form, the run, and the result."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Input

from adsbtui.analysis.query import Query
from adsbtui.basics.progress import COMPILING, Progress
from adsbtui.live.watcher import Watcher
from adsbtui.report.saved import open_saved
from adsbtui.report.terminal import bar
from adsbtui.results.schema import Result
from adsbtui.tui.analysis import draft
from adsbtui.tui.analysis.answer import Answer, prepare
from adsbtui.tui.analysis.comparison import comparison_with_findings
from adsbtui.tui.analysis.exporting import ask_to_export
from adsbtui.tui.analysis.form import QueryForm
from adsbtui.tui.analysis.result_view import ResultView
from adsbtui.tui.jobs import run_engine, start_job, tell
from adsbtui.tui.styles import BAD, plain
from adsbtui.tui.widgets.page import Hints, Line, Page, fitting
from adsbtui.tui.widgets.picker import Picker
from adsbtui.tui.widgets.search import Search

_BAR_WIDTH = 16
_ROOM_FOR_HELP_AND_QUIT = len("   ? help  q quit ")


def _analyse(query: Query, progress: Progress) -> Answer:
    # This brings Numba, which the form must not wait for.
    from adsbtui.analysis.run import run

    result = run_engine(partial(run, query), progress)
    return prepare(result, query.settings, query)


class AnalysisPage(Page):
    """Shows either the form or the last result. At most one analysis runs at a time."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f5,ctrl+r", "run"),
        Binding("escape", "back"),
        Binding("n", "show_form"),
        Binding("e", "export"),
        Binding("o", "open"),
        Binding("c", "compare"),
    ]

    def __init__(self, watcher: Watcher, query_file: Path) -> None:
        """`query_file` keeps the last query from one session to the next."""
        super().__init__()
        self._watcher = watcher
        self._query_file = query_file
        last_query = draft.recall(query_file, watcher.settings, watcher.clock())
        self.form = QueryForm(watcher.settings, last_query, watcher.clock)
        self._message = Line(id="message")
        self._message.display = False
        self._view: ResultView | None = None
        self._job: Progress | None = None
        self._job_draft: draft.Draft | None = None
        """The query that the job is answering, if it is an analysis."""
        self.answer: Answer | None = None
        self._kept: Result | None = None
        """The result that the next one will be compared with."""

    def compose(self) -> ComposeResult:
        yield self._message
        yield self.form

    def hints(self) -> Hints:
        # The app's timer may tick once more while the page is taken down.
        if not self.form.is_attached:
            return []
        if self._job or self.form.is_waiting:
            return [("esc", "cancel")]
        if isinstance(self.screen.focused, Search):
            return Search.HINTS
        if self.form.display or not self._view:
            return self.form.hints(has_result=self.answer is not None)
        return fitting(self._view.hints(), self.size.width - _ROOM_FOR_HELP_AND_QUIT)

    def enter(self) -> None:
        if self.form.display or not self._view:
            self.form.enter()
        else:
            self._view.take_focus()

    def tick(self) -> None:
        if progress := self._job:
            waits_for_live = self._watcher.compiling and not progress.messages
            words = COMPILING if waits_for_live else progress.words()
            self._say(f"[{bar(progress.share or 0, _BAR_WIDTH):<{_BAR_WIDTH}}] {words}")

    def _say(self, text: str, style: str = "") -> None:
        self._message.display = bool(text)
        self._message.show(plain(text, style))

    def _start(self, work: Callable[[Progress], Answer]) -> None:
        self._cancel()
        self._job = start_job(self, "analysis", work, self._show, self._fail)
        self.tick()

    def _cancel(self) -> None:
        self.form.stop_waiting()
        if self._job:
            self._job.cancel()
        self._job = None
        self._job_draft = None

    def _fail(self, problem: str) -> None:
        self._job = None
        self._say(f"! {self.form.explain(problem)}", BAD)

    def on_unmount(self) -> None:
        self._cancel()

    def on_query_form_submitted(self, event: QueryForm.Submitted) -> None:
        # An impatient Enter must not throw away what has been read so far.
        if self._job and event.draft == self._job_draft:
            return
        draft.remember(self._query_file, event.draft, self._watcher.settings)
        if self.form.display:
            self.form.leave_field()
        # Making the query reads any GeoJSON file, so that is part of the job.
        make_query = partial(draft.query_of, event.draft, self._watcher.settings)
        self._start(lambda progress: _analyse(make_query(), progress))
        self._job_draft = event.draft

    async def _show(self, answer: Answer) -> None:
        self._job = None
        self.answer = answer
        self._say("")
        if self._view:
            await self._view.remove()
        comparison = comparison_with_findings(self._kept, answer.result) if self._kept else None
        self._view = ResultView(answer, comparison)
        self._kept = None
        await self.mount(self._view)
        self._switch(to_form=False)
        if not self.display:
            tell(self, "The analysis has finished: press 3.")

    def _switch(self, to_form: bool) -> None:
        self.form.display = to_form
        if self._view:
            self._view.display = not to_form
        if self.display:
            self.enter()

    def action_run(self) -> None:
        self.form.submit()

    async def action_back(self) -> None:
        if self._job or self.form.is_waiting:
            self._cancel()
            self._say("Cancelled.")
        elif isinstance(self.screen.focused, Input):
            self.form.leave_field()
        elif self._view and self._view.display and self._view.can_go_back:
            await self._view.go_back()
        elif self.answer:
            self._say("")
            self._switch(to_form=not self.form.display)

    def action_show_form(self) -> None:
        self._switch(to_form=True)

    def action_export(self) -> None:
        if self.answer:
            ask_to_export(self, self.answer.result, self._watcher.clock())

    def action_open(self) -> None:
        def load(paths: list[Path], _: Progress) -> Answer:
            result = open_saved(paths, self._watcher.settings)
            return prepare(result, self._watcher.settings)

        title = "Open a result.json, version_N.txt files, or the folder that holds them"
        self.app.push_screen(
            Picker(title, lambda paths: self._start(partial(load, paths)), several=True)
        )

    def action_compare(self) -> None:
        if self.answer:
            self._kept = self.answer.result
            self._switch(to_form=True)
            self._say(
                "This result is kept as A. Run another query, or open a saved result (o), as B."
            )
