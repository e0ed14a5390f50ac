"""Appends lines to hourly files from a thread of its own, and keeps them while the disk refuses.

Each hour succeeds or fails by itself. If its file cannot be opened, its lines go to a rescued file,
and are moved back when it can. If that fails too they stay in the queue, and other hours pass them.
"""

import errno
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from msgspec.structs import replace

from adsbtui.archive.events import Log, event
from adsbtui.basics.errors import describe_os_error
from adsbtui.basics.text import counted, printable
from adsbtui.basics.times import duration
from adsbtui.recorder.hour_file import HourFile, sync
from adsbtui.recorder.rescue import Rescue, bring_back
from adsbtui.recorder.status import WriterStatus

WRITE_EVERY_S = 0.2
SYNC_EVERY_S = 2.0
IDLE_CLOSE_S = 3.0
BLOCKED_AFTER_S = 5.0
_BLOCK_BYTES = 64 * 1024
_BRING_BACK_EVERY_S = 2.0
_ONE_FILE_ERRORS = {
    errno.EACCES,
    errno.EPERM,
    errno.EISDIR,
    errno.ENOTDIR,
    errno.EEXIST,
    errno.ELOOP,
}
"""These are about a file or its day's folder, not about the disk."""


@dataclass(frozen=True)
class Destination:
    """Where and how a writer's files are made."""

    label: str
    """Begins the names of its events."""
    path_for: Callable[[int], Path]
    """The file for an hour."""
    header: bytes
    prepare: Callable[[], None]
    """Makes sure of the folder, or raises `OSError`."""


class Writer:
    def __init__(self, destination: Destination, buffer_bytes: int, log: Log) -> None:
        self._destination, self._limit, self._log = destination, buffer_bytes, log
        self._status = WriterStatus()
        self._queue: deque[tuple[int, bytearray]] = deque()
        self._queued_bytes = 0
        self._sealed = 0
        """So many of the first blocks are being written, and must not grow."""
        self._queue_lock, self._files_lock = threading.Lock(), threading.Lock()
        self._files: dict[int, HourFile] = {}
        self._syncer, self._syncs = ThreadPoolExecutor(1, "sync"), deque[Future[None]]()
        self._last_write: float | None = None
        self._trouble_since: float | None = None
        self._last_pass = self._last_sync = time.monotonic()
        self._dropping_from: int | None = None
        self._newest_hour = 0
        self._rescue: Rescue | None = None
        self._next_bring_back = 0.0
        self._rescued: dict[Path, str] = {}
        """The rescued files that wait, each with the reason in words."""
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, name=destination.label, daemon=True)
        self._thread.start()

    def use_rescue(self, rescue: Rescue) -> None:
        """Call it before the first `add`."""
        self._rescue = rescue

    def add(self, hour: int, lines: bytes) -> None:
        """Never waits for the disk. When the buffer is full, it is the newest lines that are dropped."""
        with self._queue_lock:
            self._newest_hour = hour
            room = lines.rfind(b"\n", 0, self._limit - self._queued_bytes) + 1
            if room < len(lines):
                if self._dropping_from is None:
                    self._dropping_from = self._status.dropped
                    self._note(
                        "dropping",
                        "the buffer is full; messages are being dropped",
                        cause=self._status.problem,
                    )
                self._status.dropped += lines.count(b"\n", room)
            if not room:
                return
            may_grow = len(self._queue) > self._sealed and len(self._queue[-1][1]) < _BLOCK_BYTES
            if may_grow and self._queue[-1][0] == hour:
                self._queue[-1][1].extend(lines[:room])
            else:
                self._queue.append((hour, bytearray(lines[:room])))
            self._queued_bytes += room
            self._status.buffered += lines.count(b"\n", 0, room)

    def _note(self, kind: str, text: str, **details: str | float | None) -> None:
        label = self._destination.label
        self._log(event(f"{label}_{kind}", f"{label}: {text}", **details))

    def _run(self) -> None:
        stopping = False
        while not stopping:
            stopping = self._stop.wait(WRITE_EVERY_S)
            with self._files_lock:
                try:
                    self._pass()
                except OSError as error:
                    self._trouble(error)
                if stopping or self._status.problem:
                    self._close(list(self._files))
            self._last_pass = time.monotonic()
        self._syncer.shutdown()

    def _pass(self) -> None:
        self._destination.prepare()
        moment = time.monotonic()
        self._close(
            [
                h
                for h, file in self._files.items()
                if moment - file.written > IDLE_CLOSE_S or not file.is_in_place
            ]
        )
        if self._rescue and (moment >= self._next_bring_back or self._stop.is_set()):
            self._next_bring_back = moment + _BRING_BACK_EVERY_S
            self._bring_back(self._rescue)
        failures = self._write_queue()
        if moment - self._last_sync >= SYNC_EVERY_S and not self._syncs:
            self._last_sync = moment
            for file in self._files.values():
                self._start_sync(file)
        while self._syncs and self._syncs[0].done():
            self._syncs.popleft().result()
        stuck = {hour: error for hour, error in failures.items() if self._is_stuck(hour, error)}
        reasons = [f"cannot write {describe_os_error(error)}" for error in stuck.values()]
        self._warn([*self._rescued.values(), *reasons])
        for hour, error in failures.items():
            if hour not in stuck:
                raise error
        self._recovered()

    def _is_stuck(self, hour: int, error: OSError) -> bool:
        """Whether this is an earlier hour's own trouble, which the present one does not share."""
        return hour != self._newest_hour and error.errno in _ONE_FILE_ERRORS

    def _warn(self, texts: list[str]) -> None:
        warning = next(iter(texts), None)
        if warning and warning != self._status.warning:
            self._note("refused", warning)
        self._status.warning = warning

    def _bring_back(self, rescue: Rescue) -> None:
        still_waiting = {}
        for hour, rescued in rescue.waiting():
            try:
                file = self._open_own(hour)
                self._close([hour])
                self._files[hour] = file
                added = bring_back(rescued, file)
            except OSError as error:
                still_waiting[rescued] = _why_rescued(error, rescued)
            else:
                self._note("restored", f"moved {counted(added, 'message')} back from {rescued}")
                with suppress(OSError):
                    rescued.parent.rmdir()
        self._rescued = still_waiting

    def _open_own(self, hour: int) -> HourFile:
        return HourFile(self._destination.path_for(hour), self._destination.header, self._log)

    def _open(self, hour: int) -> HourFile:
        try:
            return self._open_own(hour)
        except OSError as error:
            if self._rescue and error.errno in _ONE_FILE_ERRORS:
                rescued = self._rescue.beside / self._rescue.name_for(hour)
                with suppress(OSError):
                    file = HourFile(rescued, self._destination.header, self._log)
                    self._rescued[rescued] = _why_rescued(error, rescued)
                    return file
            raise

    def _write_queue(self) -> dict[int, OSError]:
        """Writes the blocks that are queued now. Returns why each hour that failed did."""
        failures: dict[int, OSError] = {}
        with self._queue_lock:
            blocks = list(self._queue)
            self._sealed = len(blocks)
        try:
            for hour, block in blocks:
                if hour in failures:
                    continue
                try:
                    self._write_block(hour, block)
                except OSError as error:
                    error.filename = error.filename or str(self._destination.path_for(hour))
                    failures[hour] = error
                    self._close([hour])
        finally:
            with self._queue_lock:
                self._make_room(failures)
                self._queue = deque(entry for entry in self._queue if entry[1])
                self._sealed = 0
        return failures

    def _make_room(self, failures: dict[int, OSError]) -> None:
        """An earlier hour that may never be written must not crowd out the present one."""
        for hour, block in self._queue:
            stuck = hour in failures and self._is_stuck(hour, failures[hour])
            if stuck and self._queued_bytes > self._limit / 2:
                if self._dropping_from is None:
                    self._dropping_from = self._status.dropped
                self._status.dropped += block.count(b"\n")
                self._status.buffered -= block.count(b"\n")
                self._queued_bytes -= len(block)
                block.clear()

    def _write_block(self, hour: int, block: bytearray) -> None:
        while block:
            if hour not in self._files:
                self._files[hour] = self._open(hour)
            file = self._files[hour]
            taken = file.append(block)
            lines = block.count(b"\n", 0, taken)
            with self._queue_lock:
                del block[:taken]
                self._queued_bytes -= taken
                self._status.buffered -= lines
                self._status.written += lines
            self._status.file, self._status.file_bytes, self._last_write = (
                file.path.name,
                file.size,
                file.written,
            )
            if block:
                self._close([hour])

    def _start_sync(self, file: HourFile) -> None:
        """In another thread, because a slow disk can take seconds over it."""
        if file.unsynced:
            self._syncs.append(
                self._syncer.submit(
                    sync, os.dup(file.descriptor), file.path if file.is_new else None
                )
            )
            file.unsynced = file.is_new = False

    def _close(self, hours: list[int]) -> None:
        for file in [self._files.pop(hour) for hour in hours if hour in self._files]:
            with suppress(OSError):
                if file.size:
                    self._start_sync(file)
                elif file.is_in_place:
                    file.path.unlink()
            with suppress(OSError):
                os.close(file.descriptor)

    def _trouble(self, error: OSError) -> None:
        cause = (error.strerror or str(error)).lower()
        self._status.problem = f"{error.filename}: {cause}" if error.filename else cause
        if self._trouble_since is None:
            self._trouble_since = time.monotonic()
            self._note("trouble", f"cannot write: {self._status.problem}", cause=cause)

    def _recovered(self) -> None:
        if self._trouble_since is not None or self._dropping_from is not None:
            seconds = round(time.monotonic() - (self._trouble_since or time.monotonic()), 1)
            dropped = (
                0 if self._dropping_from is None else self._status.dropped - self._dropping_from
            )
            text = f"writing again after {duration(seconds)}; {counted(dropped, 'message')} dropped"
            self._note(
                "recovered", text, seconds=seconds, dropped=dropped, cause=self._status.problem
            )
            self._status.problem = self._trouble_since = self._dropping_from = None

    @contextmanager
    def unless_in_use(self, hour: int) -> Iterator[bool]:
        """Holds the writer still, and says whether it has let go of this hour."""
        with self._files_lock:
            yield hour not in self._files

    def status(self) -> WriterStatus:
        moment = time.monotonic()
        waiting = moment - max(self._last_pass, self._last_write or 0)
        blocked = (
            f"the disk has not answered for {duration(waiting)}"
            if waiting > BLOCKED_AFTER_S
            else None
        )
        with self._queue_lock:
            last_write = None if self._last_write is None else round(moment - self._last_write, 1)
            return replace(
                self._status, last_write_s=last_write, problem=blocked or self._status.problem
            )

    def close(self, patience_s: float = 20) -> None:
        """Writes and syncs what it can, and rescues what it can of the rest."""
        self._stop.set()
        self._thread.join(patience_s)
        with self._queue_lock:
            left = [(hour, bytes(block)) for hour, block in self._queue if block]
        if self._rescue and left:
            saved = self._rescue.save(left, self._log)
            self._status.rescued = {printable(str(place)): lines for place, lines in saved.items()}
            self._status.buffered -= sum(saved.values())
        self._status.lost_at_stop = self._status.buffered
        if self._dropping_from is not None:
            self._status.lost_at_stop += self._status.dropped - self._dropping_from


def _why_rescued(error: OSError, rescued: Path) -> str:
    return f"cannot write {describe_os_error(error)}; that hour's messages wait in {rescued}"
