"""Runs tasks on a Dask cluster.

Tasks and outcomes travel as bytes that we pickle ourselves. So the scheduler needs no adsbtui, and
a worker compares its release with ours before it unpickles anything. It does so for every task,
since workers may join at any time.
"""

import hashlib
import logging
import pickle
import queue
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import adsbtui
from adsbtui.analysis.hours.outcome import attempt
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.text import printable, quoted

PATIENCE_S = 5.0
"""How long the scheduler may take to answer, and how long the cluster may be without workers."""
_POLL_S = 0.05
_COUNT_EVERY_S = 1.0
_TASKS_PER_THREAD = 2
"""One runs and one waits, so that no thread is idle and few results are held."""


@cache
def release() -> str:
    """The version and a hash of the source, since two checkouts can carry the same version."""
    digest = hashlib.sha256()
    for path in sorted(Path(adsbtui.__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return f"adsbtui {adsbtui.__version__} ({digest.hexdigest()[:8]})"


class _TaskProgress(Progress):
    """Dask cannot stop a running task. It marks it, also when the client has gone."""

    def __init__(self) -> None:
        from distributed import get_worker

        super().__init__()
        worker = get_worker()
        self._task = worker.state.tasks[worker.get_current_task()]

    def check(self) -> None:
        if self._task.state == "cancelled":
            self.cancel()
        super().check()


def run_packed(packed: bytes) -> bytes:
    """Runs on a worker of the cluster."""
    function, task = pickle.loads(packed)
    progress = _TaskProgress()
    outcome = attempt(function, task, progress)
    return pickle.dumps((outcome, progress.done, progress.messages))


def _entry_point() -> Callable[[str, bytes], bytes | str]:
    """Dask sends a nested function with its code, so this one runs even without adsbtui."""

    def summarise_hour(wanted: str, packed: bytes) -> bytes | str:
        """Returns what `run_packed` does, or else in words what is installed."""
        try:
            from adsbtui.analysis.hours.cluster import release, run_packed
        except ImportError:
            return "no adsbtui, or an older one"
        return run_packed(packed) if release() == wanted else release()

    return summarise_hour


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs its troubles to the screen, with tracebacks. We report them in one line."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        logger.setLevel(level)


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'adsbtui[dask]'") from None
    with _quiet():
        try:
            client = Client(address, timeout=PATIENCE_S, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError, ImportError) as error:
            cause = printable(str(error) or "it does not answer")
            raise InputError(
                f"cannot reach a Dask scheduler at {quoted(address)}: {cause}"
            ) from None
        try:
            yield client
        finally:
            # The scheduler cancels the tasks of a client that leaves.
            with suppress(OSError):
                client.close()


class _Capacity:
    """How many tasks the cluster should hold, as its workers come and go."""

    def __init__(self, client: Any, address: str) -> None:
        self._client = client
        self._address = address
        self._threads = 0
        self._next_count = time.monotonic()
        self._last_staffed = time.monotonic()

    def now(self) -> int:
        now = time.monotonic()
        if now >= self._next_count:
            self._next_count = now + _COUNT_EVERY_S
            threads = self._client.nthreads(callback_timeout=PATIENCE_S)
            self._threads = sum(threads.values())
        if self._threads:
            self._last_staffed = now
        elif now - self._last_staffed > PATIENCE_S:
            raise InputError(f"the Dask cluster at {quoted(self._address)} has no workers")
        return self._threads * _TASKS_PER_THREAD


def _unpack(answer: bytes | str, progress: Progress) -> Any:
    if isinstance(answer, str):
        raise InputError(
            f"a worker of the Dask cluster has {printable(answer)}; each needs {release()}"
        )
    outcome, done, messages = pickle.loads(answer)
    progress.done += done
    progress.messages += messages
    return outcome.unwrap()


@contextmanager
def _explaining_failures(address: str) -> Iterator[None]:
    from concurrent.futures import CancelledError

    from distributed import KilledWorker
    from distributed.client import ClosedClientError

    try:
        yield
    except KilledWorker:
        raise InputError(
            "workers of the Dask cluster died on the same task, perhaps for lack of memory"
        ) from None
    except (OSError, CancelledError, ClosedClientError):
        raise InputError(f"lost the Dask scheduler at {quoted(address)}") from None


def run_on_cluster(
    function: Callable[[Any, Progress], Any], tasks: Sequence[Any], progress: Progress, address: str
) -> Generator[tuple[Any, Any], None, None]:
    """As `run_tasks`. Progress moves as each task ends."""
    waiting = deque(tasks)
    running: dict[Any, Any] = {}
    ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
    entry_point = _entry_point()
    with _connected(address) as client:
        capacity = _Capacity(client, address)
        while waiting or running:
            progress.check()
            with _explaining_failures(address):
                room = capacity.now()
                while waiting and len(running) < room:
                    task = waiting.popleft()
                    packed = pickle.dumps((function, task))
                    future = client.submit(entry_point, release(), packed, pure=False)
                    future.add_done_callback(ended.put)
                    running[future] = task
                try:
                    future = ended.get(timeout=_POLL_S)
                except queue.Empty:
                    continue
                answer = future.result()
                future.release()
            yield running.pop(future), _unpack(answer, progress)
