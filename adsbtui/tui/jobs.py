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

logger = logging.getLogger(__name__)


def tell(widget: Widget, text: str, error: bool = False) -> None:
    widget.notify(
        printable(text),
        severity="error" if error else "information",
        timeout=10 if error else 5,
        markup=False,
    )


def _give_way() -> None:
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _BACKGROUND_NICENESS)


def in_background(work: Callable[[], T]) -> T:
    """Does heavy work at a low priority, so that keys and the recorder come first.

    A thread cannot raise its priority again, so this has one of its own; those that it starts inherit from it.
    """
    with ThreadPoolExecutor(1, initializer=_give_way) as executor:
        return executor.submit(work).result()


def start_job(
    owner: Widget,
    group: str,
    work: Callable[[Progress], T],
    done: Callable[[T], object],
    failed: Callable[[str], object] | None = None,
) -> Progress:
    """Runs `work` in a thread, and answers by a message to `owner`. Once cancelled, it does not answer."""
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
