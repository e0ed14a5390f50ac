"""Runs tasks in worker processes on this machine.

Each worker has a connection of its own and one task at a time. So a worker's death, even in the
middle of a message, shows as the end of its connection, and results never pile up.

Workers are forked where that is safe, which spares them the import of Numba. Otherwise they are
fresh interpreters. The pools of the standard library do not serve here: their fresh interpreters
run the user's script again, and their shared queue can hang when a worker is killed as it writes.
"""

import os
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, Pipe, wait
from pathlib import Path
from typing import Any

import adsbtui
from adsbtui.analysis.hours import worker
from adsbtui.analysis.hours.outcome import Outcome
from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.forking import can_fork
from adsbtui.basics.progress import Progress

_POLL_S = 0.05


class _Fork:
    """A forked worker, with as much of `Popen` as is needed."""

    def __init__(self, connection: Connection) -> None:
        parent = os.getpid()
        self._code: int | None = None
        self._pid = os.fork()
        if self._pid == 0:
            worker.serve(connection, parent)

    def kill(self) -> None:
        if self._code is None:
            with suppress(ProcessLookupError):
                os.kill(self._pid, signal.SIGKILL)

    def wait(self) -> int:
        if self._code is None:
            try:
                self._code = os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
            except ChildProcessError:  # A program that ignores SIGCHLD gets no exit codes.
                self._code = 0
        return self._code


def _fresh_interpreter(connection: Connection) -> subprocess.Popen[bytes]:
    # It must import what we did, even if the script has changed its path or its folder since.
    folders = [os.path.abspath(folder) for folder in sys.path]
    home = str(Path(adsbtui.__file__).parents[1])
    if home not in folders:
        folders.insert(0, home)
    return subprocess.Popen(
        [sys.executable, "-P", "-m", worker.__name__, str(connection.fileno()), str(os.getpid())],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        pass_fds=[connection.fileno()],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(folders), "OPENBLAS_NUM_THREADS": "1"},
    )


class _Worker:
    """The parent's side of a worker process."""

    def __init__(self, fork: bool) -> None:
        self.connection, theirs = Pipe()
        with theirs:
            self.process = _Fork(theirs) if fork else _fresh_interpreter(theirs)
        self.task: Any = None
        self._advance = worker.Advance()

    def give(self, function: Callable[[Any, Progress], Any], task: Any) -> None:
        self.task = task
        try:
            self.connection.send((function, task))
        except OSError:
            raise self._death() from None

    def receive(self, progress: Progress) -> Outcome | None:
        """Takes one message. If that only tells of progress, there is no outcome yet."""
        try:
            message: Outcome | worker.Advance = self.connection.recv()
        except (EOFError, OSError):
            raise self._death() from None
        if isinstance(message, Outcome):
            return message
        progress.done += message.done - self._advance.done
        progress.messages += message.messages - self._advance.messages
        if message.compilations > self._advance.compilations:
            progress.note_compiling()
        self._advance = message
        return None

    def stop(self) -> int:
        """Returns the exit code."""
        self.process.kill()
        self.connection.close()
        return self.process.wait()

    def _death(self) -> InputError:
        code = self.stop()
        if code == -signal.SIGKILL:
            return InputError("a worker was killed, perhaps for lack of memory; try fewer --jobs")
        cause = signal.strsignal(-code) if code < 0 else f"exit code {code}"
        return InputError(f"a worker died ({cause}); --jobs 1 does without workers")


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A new worker inherits this, so Ctrl+C cannot reach it before it is ready to ignore it."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _started(count: int) -> Iterator[list[_Worker]]:
    workers = []
    fork = can_fork()
    try:
        try:
            with _interrupts_held():
                for _ in range(count):
                    workers.append(_Worker(fork))
        except OSError as error:
            raise InputError(
                f"cannot start {count} workers: {describe_os_error(error)}; try fewer --jobs"
            ) from None
        yield workers
    finally:
        for each in workers:
            each.stop()


def run_in_pool(
    function: Callable[[Any, Progress], Any], tasks: Sequence[Any], progress: Progress, jobs: int
) -> Generator[tuple[Any, Any], None, None]:
    """As `run_tasks`, with `jobs` workers. There must be at least as many tasks."""
    waiting = deque(tasks)
    progress.check()
    with _started(jobs) as workers:
        for each in workers:
            each.give(function, waiting.popleft())
        busy = list(workers)
        while busy:
            progress.check()
            ready = wait([each.connection for each in busy], _POLL_S)
            for each in [each for each in busy if each.connection in ready]:
                outcome = each.receive(progress)
                if outcome is None:
                    continue
                finished = (each.task, outcome.unwrap())
                # First the next task, so that the worker is not idle while the caller is busy.
                if waiting:
                    each.give(function, waiting.popleft())
                else:
                    busy.remove(each)
                yield finished
