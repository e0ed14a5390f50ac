"""The files that a writer has open: opening, syncing and closing them.

If an hour's own file cannot be opened, a rescued file stands in for it. Its lines are moved back
once the hour's file can be opened.
"""

import errno
import os
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from adsbtui.archive.events import Log
from adsbtui.basics.errors import describe_os_error
from adsbtui.recorder.hour_file import HourFile, sync
from adsbtui.recorder.rescue import Rescue, bring_back

SYNC_EVERY_S = 2.0
IDLE_CLOSE_S = 3.0
_ONE_FILE_ERRORS = {
    errno.EACCES,
    errno.EPERM,
    errno.EISDIR,
    errno.ENOTDIR,
    errno.EEXIST,
    errno.ELOOP,
}


def concerns_one_file(error: OSError) -> bool:
    """Whether the error is about a file or its day's folder, and not about the whole disk."""
    return error.errno in _ONE_FILE_ERRORS


@dataclass(frozen=True)
class Destination:
    """Where and how a writer's files are made."""

    label: Literal["disk", "legacy"]
    """Begins the names of its events."""
    path_for: Callable[[int], Path]
    """The file for an hour."""
    header: bytes
    prepare: Callable[[], None]
    """Makes sure of the folder, or raises `OSError`."""


class OpenHours:
    """At most one open file for each hour. Only one thread at a time may use it."""

    def __init__(self, destination: Destination, log: Log) -> None:
        self.rescue: Rescue | None = None
        self.rescued: dict[Path, str] = {}
        """The rescued files that wait, each with the reason in words."""
        self._destination = destination
        self._log = log
        self._files: dict[int, HourFile] = {}
        # Syncs have a thread of their own, because a slow disk can take seconds over one.
        self._syncer = ThreadPoolExecutor(1, "sync")
        self._syncs: deque[Future[None]] = deque()
        self._last_sync = time.monotonic()

    def __contains__(self, hour: int) -> bool:
        return hour in self._files

    def file_for(self, hour: int) -> HourFile:
        """The hour's own file, or else a rescued one. Raises `OSError` if neither opens."""
        if hour not in self._files:
            self._files[hour] = self._open(hour)
        return self._files[hour]

    def _open_own(self, hour: int) -> HourFile:
        return HourFile(self._destination.path_for(hour), self._destination.header, self._log)

    def _open(self, hour: int) -> HourFile:
        try:
            return self._open_own(hour)
        except OSError as error:
            if self.rescue and concerns_one_file(error):
                path = self.rescue.beside / self.rescue.name_for(hour)
                with suppress(OSError):
                    file = HourFile(path, self._destination.header, self._log)
                    self.rescued[path] = _why_rescued(error, path)
                    return file
            raise

    def bring_back_rescued(self) -> dict[Path, int]:
        """Returns the rescued files that could be moved back, and how many lines each added."""
        if self.rescue is None:
            return {}
        moved = {}
        still_waiting = {}
        for hour, path in self.rescue.waiting():
            try:
                file = self._open_own(hour)
                self.close(hour)
                self._files[hour] = file
                moved[path] = bring_back(path, file)
            except OSError as error:
                still_waiting[path] = _why_rescued(error, path)
            else:
                with suppress(OSError):
                    path.parent.rmdir()
        self.rescued = still_waiting
        return moved

    def sync_if_due(self, moment: float) -> None:
        """Raises `OSError` if an earlier sync has failed."""
        if moment - self._last_sync >= SYNC_EVERY_S and not self._syncs:
            self._last_sync = moment
            for file in self._files.values():
                self._start_sync(file)
        while self._syncs and self._syncs[0].done():
            self._syncs.popleft().result()

    def _start_sync(self, file: HourFile) -> None:
        if not file.unsynced:
            return
        new_file = file.path if file.is_new else None
        self._syncs.append(self._syncer.submit(sync, os.dup(file.descriptor), new_file))
        file.unsynced = False
        file.is_new = False

    def close(self, hour: int) -> None:
        file = self._files.pop(hour, None)
        if file is None:
            return
        with suppress(OSError):
            if file.size:
                self._start_sync(file)
            elif file.is_in_place:
                file.path.unlink()  # An empty file would make the hour look recorded.
        with suppress(OSError):
            os.close(file.descriptor)

    def close_stale(self, moment: float) -> None:
        """Lets go of idle files, which may then be compressed, and of moved or deleted ones."""
        for hour, file in list(self._files.items()):
            if moment - file.written > IDLE_CLOSE_S or not file.is_in_place:
                self.close(hour)

    def close_all(self) -> None:
        for hour in list(self._files):
            self.close(hour)

    def finish_syncs(self) -> None:
        self._syncer.shutdown()


def _why_rescued(error: OSError, rescued: Path) -> str:
    return f"cannot write {describe_os_error(error)}; that hour's messages wait in {rescued}"
