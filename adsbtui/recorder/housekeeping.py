"""Work beside the recording: compressing finished hours, retention, and the disk forecast."""

import shutil
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from adsbtui.archive import layout
from adsbtui.archive.events import EventKind, Log, event
from adsbtui.archive.hours import compress
from adsbtui.archive.summary_folder import SummaryFolder
from adsbtui.basics import times
from adsbtui.basics.errors import CancelledError, describe_os_error
from adsbtui.basics.files import DRAFT_PATTERN
from adsbtui.basics.progress import Progress
from adsbtui.basics.text import counted
from adsbtui.basics.times import DAY, HOUR, SECOND
from adsbtui.config.recording import RecordingSettings
from adsbtui.formats.compression import DamagedError
from adsbtui.recorder.folder import DataFolder
from adsbtui.recorder.forecast import GIGABYTE, forecast
from adsbtui.recorder.hour_file import mend
from adsbtui.recorder.retention import RecordingOrder, WaryClock, expired
from adsbtui.recorder.status import DiskStatus
from adsbtui.recorder.writer import Writer

_EVERY_S = 1.0
_SURVEY_EVERY_S = 300.0
_RETRY_S = 60.0
_CLOSE_PATIENCE_S = 5.0


class Housekeeper:
    """Surveys the archive in a thread of its own, and leaves alone any hour that may still grow."""

    def __init__(
        self,
        folder: DataFolder,
        settings: RecordingSettings,
        writer: Writer,
        current: Callable[[], set[int]],
        log: Log,
        on_compressed: Callable[[int], None],
    ) -> None:
        """`current` gives the hours that may still get lines. `on_compressed` must not block."""
        self._folder = folder
        self._settings = settings
        self._writer = writer
        self._current = current
        self._log = log
        self._on_compressed = on_compressed
        self._began = time.monotonic()
        self._sizes: dict[tuple[int, Path], int] = {}
        """By hour and file. It is replaced and never changed, because another thread reads it."""
        self._clock = WaryClock()
        self._read_clock()  # So that a step before the first survey is noticed too.
        self._order = RecordingOrder()
        self._holding_back = False
        self._problem: str | None = None
        self._free: int | None = None
        self._stop = threading.Event()
        self._progress = Progress()
        self._thread = threading.Thread(target=self._run, name="housekeeping", daemon=True)
        self._thread.start()

    def _read_clock(self) -> int:
        return self._clock.read(times.now(), int(time.monotonic() * SECOND))

    def _run(self) -> None:
        with suppress(OSError):
            self._clear_up_after_crash()
        surveyed_for = None
        next_survey = 0.0
        while True:
            with suppress(OSError):
                self._free = shutil.disk_usage(self._folder.path).free
            current = self._current()
            is_due = current != surveyed_for or time.monotonic() >= next_survey
            if is_due and self._folder.is_there:
                try:
                    self._survey(current)
                except CancelledError:
                    return
                surveyed_for = current
                next_survey = time.monotonic() + self._wait_s(current)
            if self._stop.wait(_EVERY_S):
                return

    def _wait_s(self, current: set[int]) -> float:
        """How soon the next survey is needed."""
        if self._problem:
            return _RETRY_S
        if any(path.suffix == ".csv" and hour not in current for hour, path in self._sizes):
            return _EVERY_S  # A finished hour only waits for the writer to let go of it.
        return _SURVEY_EVERY_S

    def _clear_up_after_crash(self) -> None:
        for hour, path in layout.hour_files(self._folder.path):
            if path.suffix == ".csv":
                for draft in path.parent.glob(DRAFT_PATTERN):
                    draft.unlink()
                with self._writer.unless_in_use(hour) as free:
                    if free:
                        mend(path, self._log)

    def _survey(self, current: set[int]) -> None:
        """Compresses, measures and deletes. Of several problems, the first is reported."""
        problems = []
        try:
            for hour, path in layout.hour_files(self._folder.path):
                is_finished = path.suffix == ".csv" and hour not in current
                if is_finished and (failure := self._compress(hour, path)):
                    problems.append(f"cannot compress {path.name}: {failure}")
            self._sizes = {
                (hour, path): path.stat().st_size
                for hour, path in layout.hour_files(self._folder.path)
            }
            self._retain(current)
        except OSError as error:
            problems.append(f"cannot tidy {describe_os_error(error)}")
        problem = problems[0] if problems else None
        if problem and problem != self._problem:
            self._log(event(EventKind.HOUSEKEEPING, problem))
        self._problem = problem

    def _compress(self, hour: int, path: Path) -> str | None:
        """Returns what went wrong, if anything."""
        try:
            compress(path, partial(self._writer.unless_in_use, hour), self._progress.check)
        except OSError as error:
            return error.strerror or str(error)
        except DamagedError as error:
            return str(error)
        if not path.exists():
            self._on_compressed(hour)
        return None

    def _expired(self, hours: set[int]) -> set[int]:
        days = self._settings.keep_days
        if days is None:
            return set()
        found = expired(hours, self._read_clock(), days)
        # An hour of slack, or one that expires between the two readings of the clock would count.
        limit = times.now() - days * DAY - HOUR
        spared = [hour for hour in hours - found if hour + HOUR <= limit]
        if spared and not self._holding_back:
            text = (
                f"keeping {counted(len(spared), 'hour')} older than keep_days for now: "
                "the clock has jumped, or nothing was recorded for a long time"
            )
            self._log(event(EventKind.RETENTION_HELD, text))
        self._holding_back = bool(spared)
        return found

    def _retain(self, current: set[int]) -> None:
        gigabytes = self._settings.keep_gb
        kept = dict(self._sizes)
        total = sum(kept.values())
        hours = {hour for hour, _ in kept}
        too_old = self._expired(hours)
        finished = {hour: path for hour, path in kept if path.suffix == ".zst"}
        deleted: dict[int, str] = {}
        for hour in self._order.oldest_first(hours, times.now()):
            too_much = gigabytes is not None and total > gigabytes * GIGABYTE
            if hour in finished and hour not in current and (hour in too_old or too_much):
                path = finished[hour]
                path.unlink()
                total -= kept.pop((hour, path))
                deleted[hour] = path.name
                with suppress(OSError):
                    path.parent.rmdir()
        self._sizes = kept
        if deleted:
            SummaryFolder(self._folder.path / layout.SUMMARIES_NAME).forget(deleted)
            last = list(deleted.values())[-1]
            text = f"deleted {counted(len(deleted), 'old hour')}, up to {last}"
            self._log(event(EventKind.RETENTION, text))

    def status(self) -> DiskStatus:
        sizes = self._sizes
        disk = forecast(
            self._settings,
            free_bytes=self._free,
            archive_bytes=sum(sizes.values()),
            finished_hours=[size for (_, path), size in sizes.items() if path.suffix == ".zst"],
            written=self._writer.status().written,
            running_s=time.monotonic() - self._began,
        )
        disk.problem = self._problem
        return disk

    def close(self) -> None:
        self._progress.cancel()
        self._stop.set()
        self._thread.join(_CLOSE_PATIENCE_S)
