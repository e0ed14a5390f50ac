"""Work that must not hold up the screen."""

import logging
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import TypeVar

from textual.widget import Widget

from adsbtui.basics.errors import CancelledError, InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.text import printable

T = TypeVar("T")

_BACKGROUND_NICENESS = 15
_NEWS_SHOWN_S = 5
_ERROR_SHOWN_S = 10

logger = logging.getLogger(__name__)


def tell(widget: Widget, text: str, error: bool = False) -> None:
    """Shows a text for some seconds in a corner of the screen."""
    widget.notify(
        printable(text),
        severity="error" if error else "information",
        timeout=_ERROR_SHOWN_S if error else _NEWS_SHOWN_S,
        markup=False,
    )


def _lower_thread_priority() -> None:
    # Only on Linux does a thread have a priority of its own.
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _BACKGROUND_NICENESS)


def in_background(work: Callable[[], T]) -> T:
    """Does heavy work at a low priority, so that keys and the recorder come first.

    A thread cannot raise its priority again, so the work gets a thread of its own. The threads that
    it starts inherit the low priority.
    """
    with ThreadPoolExecutor(1, initializer=_lower_thread_priority) as executor:
        return executor.submit(work).result()


def run_engine(work: Callable[[Progress], T], progress: Progress) -> T:
    """The same for work with compiled kernels, whose `progress` then says when it is compiling."""
    # This brings Numba, which the screen must not wait for.
    from adsbtui.basics.numba_internals import on_compiling

    with on_compiling(progress.note_compiling, once=False):
        return in_background(partial(work, progress))


def start_job(
    owner: Widget,
    group: str,
    work: Callable[[Progress], T],
    done: Callable[[T], object],
    failed: Callable[[str], object] | None = None,
) -> Progress:
    """Runs `work` in a thread. `owner` then calls `done` with its result, or `failed` with why not.

    Without `failed`, the reason is shown as a notification. Cancelling the `Progress` that is
    returned stops the work, and then neither is called.
    """
    progress = Progress()

    def deliver(answer: Callable[[], object]) -> object:
        return None if progress.cancelled else answer()

    def run() -> None:
        report = failed or partial(tell, owner, error=True)
        answer: Callable[[], object]
        try:
            answer = partial(done, work(progress))
        except CancelledError:
            return
        except InputError as error:
            answer = partial(report, str(error))
        except Exception as error:
            logger.exception("the %s job failed", group)
            answer = partial(
                report,
                f"A fault in adsbtui stopped this: {error!r}. The log has the details (see ?).",
            )
        owner.call_later(deliver, answer)

    owner.run_worker(run, group=group, thread=True, exit_on_error=False)
    return progress
