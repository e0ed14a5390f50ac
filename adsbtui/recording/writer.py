"""Appends lines to hourly files from a thread of its own, and keeps them while the disk refuses."""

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

from adsbtui.basics.text import counted
from adsbtui.basics.times import duration
from adsbtui.recording.events import Log, event
from adsbtui.recording.hour_file import HourFile, sync
from adsbtui.recording.status import WriterStatus

WRITE_EVERY_S = 0.2
SYNC_EVERY_S = 2.0
IDLE_CLOSE_S = 3.0
BLOCKED_AFTER_S = 5.0
_BLOCK_BYTES = 64 * 1024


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
        self._queue_lock, self._files_lock = threading.Lock(), threading.Lock()
        self._files: dict[int, HourFile] = {}
        self._syncer, self._syncs = ThreadPoolExecutor(1, "sync"), deque[Future[None]]()
        self._last_write: float | None = None
        self._trouble_since: float | None = None
        self._last_pass = self._last_sync = time.monotonic()
        self._dropping_from: int | None = None
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, name=destination.label, daemon=True)
        self._thread.start()

    def add(self, hour: int, lines: bytes) -> None:
        """Never waits for the disk. When the buffer is full, it is the newest lines that are dropped."""
        with self._queue_lock:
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
            # The first block may be being written, so only a later one may grow.
            if len(self._queue) > 1 and self._queue[-1][0] == hour and len(self._queue[-1][1]) < _BLOCK_BYTES:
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
            [h for h, file in self._files.items() if moment - file.written > IDLE_CLOSE_S or not file.is_in_place]
        )
        for _ in range(len(self._queue)):
            self._write_first_block()
        if moment - self._last_sync >= SYNC_EVERY_S and not self._syncs:
            self._last_sync = moment
            for file in self._files.values():
                self._start_sync(file)
        while self._syncs and self._syncs[0].done():
            self._syncs.popleft().result()
        self._recovered()

    def _write_first_block(self) -> None:
        hour, block = self._queue[0]
        while block:
            if hour not in self._files:
                self._files[hour] = HourFile(self._destination.path_for(hour), self._destination.header, self._log)
            file = self._files[hour]
            taken = file.append(block)
            lines = block.count(b"\n", 0, taken)
            del block[:taken]
            with self._queue_lock:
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
        with self._queue_lock:
            self._queue.popleft()

    def _start_sync(self, file: HourFile) -> None:
        """In another thread, because a slow disk can take seconds over it."""
        if file.unsynced:
            self._syncs.append(self._syncer.submit(sync, os.dup(file.descriptor), file.path if file.is_new else None))
            file.unsynced = file.is_new = False

    def _close(self, hours: list[int]) -> None:
        for file in map(self._files.pop, hours):
            with suppress(OSError):
                if file.size:
                    self._start_sync(file)
                elif file.is_in_place:
                    file.path.unlink()
            with suppress(OSError):
                os.close(file.descriptor)

    def _trouble(self, error: OSError) -> None:
        self._status.problem = cause = (error.strerror or str(error)).lower()
        if self._trouble_since is None:
            self._trouble_since = time.monotonic()
            self._note("trouble", f"cannot write: {cause}", cause=cause)

    def _recovered(self) -> None:
        if self._trouble_since is not None or self._dropping_from is not None:
            seconds = round(time.monotonic() - (self._trouble_since or time.monotonic()), 1)
            dropped = 0 if self._dropping_from is None else self._status.dropped - self._dropping_from
            text = f"writing again after {duration(seconds)}; {counted(dropped, 'message')} dropped"
            self._note("recovered", text, seconds=seconds, dropped=dropped, cause=self._status.problem)
            self._status.problem = self._trouble_since = self._dropping_from = None

    @contextmanager
    def unless_in_use(self, hour: int) -> Iterator[bool]:
        """Holds the writer still, and says whether it has let go of this hour."""
        with self._files_lock:
            yield hour not in self._files

    def status(self) -> WriterStatus:
        moment = time.monotonic()
        waiting = moment - max(self._last_pass, self._last_write or 0)
        blocked = f"the disk has not answered for {duration(waiting)}" if waiting > BLOCKED_AFTER_S else None
        with self._queue_lock:
            last_write = None if self._last_write is None else round(moment - self._last_write, 1)
            return replace(self._status, last_write_s=last_write, problem=blocked or self._status.problem)

    def close(self, patience_s: float = 20) -> None:
        """Writes and syncs what it can."""
        self._stop.set()
        self._thread.join(patience_s)
