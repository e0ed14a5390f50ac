"""The life of a worker process.

It receives a function and a task, sends an `Advance` now and then, and sends an `Outcome`. Then it
waits for the next task. It has nothing to save, so its parent ends it by killing it.
"""

import gc
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import NoReturn

from adsbtui.analysis.hours.outcome import Outcome, attempt
from adsbtui.basics.progress import Progress

_REPORT_EVERY_S = 0.1
_STDOUT = 1
_STDERR = 2


@dataclass(frozen=True)
class Advance:
    """How far a worker has come since it started, over all its tasks."""

    done: int = 0
    messages: int = 0
    compilations: int = 0


class _Reporter:
    """Sends progress and outcomes, from two threads."""

    def __init__(self, connection: Connection, progress: Progress) -> None:
        self._connection = connection
        self._progress = progress
        self._lock = threading.Lock()
        self._sent = Advance()

    def send(self, outcome: Outcome | None = None) -> None:
        progress = self._progress
        with self._lock:
            advance = Advance(progress.done, progress.messages, progress.compilations)
            if advance != self._sent:
                self._connection.send(advance)
                self._sent = advance
            if outcome is not None:
                self._connection.send(outcome)

    def keep_sending(self) -> None:
        with suppress(OSError):  # The parent has gone.
            while True:
                time.sleep(_REPORT_EVERY_S)
                self.send()


def _end_with(parent: int) -> None:
    """An orphan gets another parent, however the first one ended."""
    while os.getppid() == parent:
        time.sleep(_REPORT_EVERY_S)
    os._exit(1)


def _reset_signals() -> None:
    for number in signal.valid_signals():
        if callable(signal.getsignal(number)):
            signal.signal(number, signal.SIG_DFL)
    # Ctrl+C reaches every process of the terminal, and what it means is for the parent to decide.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())


def _silence() -> None:
    """The screen is the parent's. So is whatever a forked worker finds in the streams' buffers."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, _STDOUT)
    os.dup2(nowhere, _STDERR)
    sys.stdout = os.fdopen(nowhere, "w")
    sys.stderr = sys.stdout


def _work(connection: Connection) -> NoReturn:
    from adsbtui.basics.numba_internals import on_compiling

    progress = Progress()
    reporter = _Reporter(connection, progress)
    threading.Thread(target=reporter.keep_sending, name="reporter", daemon=True).start()
    with on_compiling(progress.note_compiling, once=False):
        while True:
            function, task = connection.recv()
            reporter.send(attempt(function, task, progress))


def serve(connection: Connection, parent: int) -> NoReturn:
    """Never returns or raises, since a forked worker would then go on with its parent's code."""
    try:
        # The parent's garbage is not ours to finalise, and searching it would copy its pages.
        gc.freeze()
        _silence()
        _reset_signals()
        threading.Thread(target=_end_with, args=(parent,), name="orphan", daemon=True).start()
        _work(connection)
    finally:
        os._exit(1)


if __name__ == "__main__":
    # By its full name, so that the parent can find the classes of what is sent to it.
    from adsbtui.analysis.hours import worker

    # Importing Numba makes objects by the hundred thousand, and none of them is garbage.
    gc.set_threshold(50_000)
    worker.serve(Connection(int(sys.argv[1])), parent=int(sys.argv[2]))
