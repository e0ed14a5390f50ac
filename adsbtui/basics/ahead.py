"""Runs an iterator in a thread of its own, a few items ahead of its consumer.

The thread hands over parcels through a short queue: each item in a tuple of one, and then either
None for the end, or the exception that ended it. A consumer that leaves early empties the queue,
so that a thread which waits for room wakes up, sees that it is abandoned, and closes the iterator.
"""

import queue
import threading
from collections.abc import Callable, Generator
from contextlib import closing, suppress
from typing import TypeVar

T = TypeVar("T")

_DEPTH = 4
"""More would leave a core idle less often, but each batch that waits takes megabytes."""
_POLL_S = 0.05


def ahead(items: Generator[T, None, None], check: Callable[[], None]) -> Generator[T, None, None]:
    """Yields the same items as `items`, and raises the same exception.

    `check` is called while waiting, and may raise in order to give up.
    """
    handed: queue.Queue[tuple[T] | BaseException | None] = queue.Queue(_DEPTH)
    abandoned = threading.Event()

    def produce() -> None:
        try:
            with closing(items):
                for item in items:
                    handed.put((item,))
                    if abandoned.is_set():
                        return
            handed.put(None)
        except BaseException as error:  # noqa: BLE001 (the consumer raises it)
            handed.put(error)

    threading.Thread(target=produce, name="ahead", daemon=True).start()
    try:
        while True:
            check()
            try:
                parcel = handed.get(timeout=_POLL_S)
            except queue.Empty:
                continue
            if parcel is None:
                return
            if isinstance(parcel, BaseException):
                raise parcel
            yield parcel[0]
    finally:
        abandoned.set()
        with suppress(queue.Empty):
            while True:
                handed.get_nowait()
