"""Moves lines from memory to hourly files in a thread of its own, and reports when it cannot.

`add` puts lines in a `LineBuffer`, and never waits for the disk. Five times a second the thread
makes a pass, in which it appends whatever waits to the files of `OpenHours`. Lines leave the buffer
only once they are written, so a failed pass loses nothing, and the next one simply tries again.

Each hour succeeds or fails by itself, and there are two grades of failure:

- A *problem* means that the present messages do not reach the disk.
- A *warning* means that they do, but that some hour's own file is refused. That hour's lines wait
  in a rescued file, or else in the buffer, where other hours pass them.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, Unpack

from msgspec.structs import replace

from adsbtui.archive.events import Details, EventKind, Log, event
from adsbtui.basics.errors import describe_os_error
from adsbtui.basics.text import counted, printable
from adsbtui.basics.times import duration
from adsbtui.recorder.line_buffer import Block, LineBuffer
from adsbtui.recorder.open_hours import Destination, OpenHours, concerns_one_file
from adsbtui.recorder.rescue import Rescue
from adsbtui.recorder.status import WriterStatus

WRITE_EVERY_S = 0.2
BLOCKED_AFTER_S = 5.0
_BRING_BACK_EVERY_S = 2.0

_Happening = Literal["trouble", "dropping", "recovered", "refused", "restored"]
"""After a destination's label, each of these is an `EventKind`."""


class Writer:
    """Every line that it is given is counted as written, waiting, rescued or dropped."""

    def __init__(self, destination: Destination, buffer_bytes: int, log: Log) -> None:
        self._destination = destination
        self._log = log
        self._buffer = LineBuffer(buffer_bytes)
        self._files = OpenHours(destination, log)
        self._files_lock = threading.Lock()
        self._status = WriterStatus()
        self._newest_hour = 0
        self._last_write: float | None = None
        self._last_pass = time.monotonic()
        self._next_bring_back = 0.0
        self._trouble_since: float | None = None
        self._dropping_lock = threading.Lock()
        self._dropped_before = 0
        """How many lines had been dropped when the writer last recovered."""
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, name=destination.label, daemon=True)
        self._thread.start()

    def use_rescue(self, rescue: Rescue) -> None:
        """Call it before the first `add`."""
        self._files.rescue = rescue

    def add(self, hour: int, lines: bytes) -> None:
        """Never waits for the disk. When the buffer is full, the newest lines are dropped."""
        self._newest_hour = hour
        with self._dropping_lock:
            dropped = self._buffer.add(hour, lines)
            # Only the first loss since the writer last recovered is logged.
            if dropped and dropped == self._dropped_lately():
                text = "the buffer is full; messages are being dropped"
                self._note("dropping", text, cause=self._status.problem)

    @contextmanager
    def unless_in_use(self, hour: int) -> Iterator[bool]:
        """Holds the writer still, and says whether it has let go of this hour."""
        with self._files_lock:
            yield hour not in self._files

    def status(self) -> WriterStatus:
        moment = time.monotonic()
        counts = self._buffer.counts()
        status = replace(self._status, written=counts.written, dropped=counts.dropped)
        status.buffered = counts.buffered - sum(status.rescued.values())
        last_progress = self._last_pass
        if self._last_write is not None:
            status.last_write_s = round(moment - self._last_write, 1)
            last_progress = max(last_progress, self._last_write)
        if moment - last_progress > BLOCKED_AFTER_S:
            status.problem = f"the disk has not answered for {duration(moment - last_progress)}"
        return status

    def close(self, patience_s: float = 20) -> None:
        """Writes and syncs what it can, and rescues what it can of the rest."""
        self._stop.set()
        self._thread.join(patience_s)
        left = self._buffer.remaining()
        if self._files.rescue and left:
            saved = self._files.rescue.save(left, self._log)
            self._status.rescued = {printable(str(place)): lines for place, lines in saved.items()}
        self._status.lost_at_stop = self.status().buffered + self._dropped_lately()

    def _run(self) -> None:
        stopping = False
        while not stopping:
            stopping = self._stop.wait(WRITE_EVERY_S)
            with self._files_lock:
                try:
                    self._make_pass()
                except OSError as error:
                    self._note_trouble(error)
                else:
                    self._note_recovery()
                if stopping or self._status.problem:
                    self._files.close_all()
            self._last_pass = time.monotonic()
        self._files.finish_syncs()

    def _make_pass(self) -> None:
        """Raises `OSError` if the present messages do not reach the disk."""
        self._destination.prepare()
        moment = time.monotonic()
        self._files.close_stale(moment)
        if moment >= self._next_bring_back or self._stop.is_set():
            self._next_bring_back = moment + _BRING_BACK_EVERY_S
            for path, lines in self._files.bring_back_rescued().items():
                self._note("restored", f"moved {counted(lines, 'message')} back from {path}")

        failures = self._write_waiting()
        # An earlier hour's own trouble must neither fail the present hour nor crowd it out.
        stuck = {
            hour: error
            for hour, error in failures.items()
            if hour != self._newest_hour and concerns_one_file(error)
        }
        if stuck:
            self._buffer.make_room(set(stuck))
        self._files.sync_if_due(moment)

        warnings = list(self._files.rescued.values())
        warnings += [f"cannot write {describe_os_error(error)}" for error in stuck.values()]
        self._note_warning(warnings[0] if warnings else None)
        for hour, error in failures.items():
            if hour not in stuck:
                raise error

    def _write_waiting(self) -> dict[int, OSError]:
        """Writes the blocks that wait now. Returns the error of each hour that failed."""
        failures: dict[int, OSError] = {}
        with self._buffer.lend() as blocks:
            for block in blocks:
                if block.hour in failures:
                    continue  # Its lines must not overtake those that failed.
                try:
                    self._write_block(block)
                except OSError as error:
                    error.filename = error.filename or str(self._destination.path_for(block.hour))
                    failures[block.hour] = error
                    self._files.close(block.hour)
        return failures

    def _write_block(self, block: Block) -> None:
        while block.lines:
            file = self._files.file_for(block.hour)
            self._buffer.mark_written(block, file.append(block.lines))
            self._status.file = file.path.name
            self._status.file_bytes = file.size
            self._last_write = file.written
            if block.lines:
                # A short write may have torn a line, which opening the file again mends.
                self._files.close(block.hour)

    def _dropped_lately(self) -> int:
        return self._buffer.counts().dropped - self._dropped_before

    def _note(self, happening: _Happening, text: str, **details: Unpack[Details]) -> None:
        label = self._destination.label
        self._log(event(EventKind(f"{label}_{happening}"), f"{label}: {text}", **details))

    def _note_warning(self, warning: str | None) -> None:
        if warning and warning != self._status.warning:
            self._note("refused", warning)
        self._status.warning = warning

    def _note_trouble(self, error: OSError) -> None:
        cause = (error.strerror or str(error)).lower()
        self._status.problem = f"{error.filename}: {cause}" if error.filename else cause
        if self._trouble_since is None:
            self._trouble_since = time.monotonic()
            self._note("trouble", f"cannot write: {self._status.problem}", cause=cause)

    def _note_recovery(self) -> None:
        # Under the lock, so that the log never ends in "dropping" once the dropping is over.
        with self._dropping_lock:
            dropped = self._dropped_lately()
            if self._trouble_since is None and not dropped:
                return
            seconds = 0.0
            if self._trouble_since is not None:
                seconds = round(time.monotonic() - self._trouble_since, 1)
            text = f"writing again after {duration(seconds)}; {counted(dropped, 'message')} dropped"
            cause = self._status.problem
            self._note("recovered", text, seconds=seconds, dropped=dropped, cause=cause)
            self._status.problem = None
            self._trouble_since = None
            self._dropped_before += dropped
