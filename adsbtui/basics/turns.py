"""Lets processes take turns, by a lock on a file."""

import fcntl
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

_RETRY_S = 0.02


@contextmanager
def turn_at(path: Path, patience_s: float, on_waiting: Callable[[], None]) -> Iterator[bool]:
    """Yields whether the lock is held. It is not if the wait was too long, or the file unusable.

    The lock belongs to the process: it ends with it, is not handed to a forked child, and does not
    keep threads apart.
    """
    with ExitStack() as stack:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            has_turn = _lock(stack.enter_context(path.open("ab")), patience_s, on_waiting)
        except OSError:
            has_turn = False
        yield has_turn


def _lock(file: BinaryIO, patience_s: float, on_waiting: Callable[[], None]) -> bool:
    deadline = time.monotonic() + patience_s
    while True:
        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            if time.monotonic() >= deadline:
                return False
            on_waiting()
            time.sleep(_RETRY_S)
        else:
            return True
