"""What the form needs to know from the disk, found out away from the thread that draws."""

from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from textual.timer import Timer
from textual.widget import Widget

from adsbtui.basics.progress import Progress
from adsbtui.tui.jobs import in_background, start_job

Question = TypeVar("Question")
Answer = TypeVar("Answer")

_PAUSE_S = 0.2
"""Longer than the time between two keys of someone who is typing."""


class Lookup(Generic[Question, Answer]):
    """Answers the latest question once the typing pauses, and then calls `changed`.

    `answer` and `problem` are always about the latest question, and are empty until it is answered.
    """

    def __init__(
        self,
        owner: Widget,
        work: Callable[[Question, Progress], Answer],
        changed: Callable[[], object],
    ) -> None:
        self.answer: Answer | None = None
        self.problem = ""
        self._owner = owner
        self._work = work
        self._changed = changed
        self._question: Question | None = None
        self._timer: Timer | None = None
        self._job: Progress | None = None

    def ask(self, question: Question) -> None:
        if question != self._question:
            self.forget()
            self._question = question
            self._timer = self._owner.set_timer(_PAUSE_S, partial(self._start, question))

    def forget(self) -> None:
        """Stops any work. The same question will be answered anew."""
        if self._timer:
            self._timer.stop()
        if self._job:
            self._job.cancel()
        self._question = None
        self.answer = None
        self.problem = ""

    def _start(self, question: Question) -> None:
        def work(progress: Progress) -> Answer:
            return in_background(partial(self._work, question, progress))

        if question == self._question:
            self._job = start_job(self._owner, "lookup", work, self._answered, self._failed)

    def _answered(self, answer: Answer) -> None:
        self.answer = answer
        self._changed()

    def _failed(self, problem: str) -> None:
        self.problem = problem
        self._changed()
