"""When the TUI collects garbage. No key is answered while a collection runs."""

import gc
import time
from collections.abc import Callable

from adsbtui.live.watcher import Watcher

_CHECK_S = 1.0
_OBJECTS_PER_COLLECTION = 3000
_YOUNG_PER_MIDDLE = 10
_MIDDLE_PER_FULL = 200
"""So high that Python starts a full collection only if the keys never rest."""
_REST_S = 3.0
_BETWEEN_FULL_S = 60.0


class FullCollections:
    """One takes 0.4 s with a large result open, so they wait for a pause between keys."""

    def __init__(self, now: float) -> None:
        self._last = now

    def run_if_due(self, now: float, last_key: float) -> None:
        if now - last_key >= _REST_S and now - self._last >= _BETWEEN_FULL_S:
            gc.collect()
            self._last = now


def collect_between_keys(watcher: Watcher, last_key: Callable[[], float]) -> None:
    """Runs in a thread, for ever. `last_key` is a time of `time.monotonic`.

    The other commands collect seldom and long, which suits loading the engine. Once that is
    done, its many objects are left out of all collections, and new objects are collected often.
    """
    while not (watcher.sky and watcher.sky.planes):
        time.sleep(_CHECK_S)
    gc.freeze()
    gc.set_threshold(_OBJECTS_PER_COLLECTION, _YOUNG_PER_MIDDLE, _MIDDLE_PER_FULL)
    collections = FullCollections(time.monotonic())
    while True:
        time.sleep(_CHECK_S)
        collections.run_if_due(time.monotonic(), last_key())
