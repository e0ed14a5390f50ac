"""Work beside the recording: compressing finished hours, retention, and the disk forecast."""

import shutil
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from adsbtui.archive import layout
from adsbtui.archive.events import Log, event
from adsbtui.archive.hours import compress
from adsbtui.basics import times
from adsbtui.basics.errors import CancelledError, describe_os_error
from adsbtui.basics.files import DRAFT_PATTERN
from adsbtui.basics.progress import Progress
from adsbtui.basics.text import counted
from adsbtui.basics.times import DAY, HOUR, SECOND
from adsbtui.config.recording import RecordingSettings
from adsbtui.formats.compression import DamagedError
from adsbtui.recorder.folder import DataFolder
from adsbtui.recorder.hour_file import mend
from adsbtui.recorder.retention import RecordingOrder, WaryClock, expired
from adsbtui.recorder.status import DiskStatus
from adsbtui.recorder.writer import Writer

_EVERY_S = 1.0
_SURVEY_EVERY_S = 300.0
_RETRY_S = 60.0
_HOURS_AVERAGED = 7 * 24
_BYTES_PER_MESSAGE = 12
_SURE_AFTER_S = 600.0
"""A forecast from less recording than this is shown, but raises no warning."""


class Housekeeper:
    def __init__(
        self,
        folder: DataFolder,
        settings: RecordingSettings,
        writer: Writer,
        current: Callable[[], set[int]],
        log: Log,
    ) -> None:
        """`current` gives the hours that may still get lines."""
        self._folder, self._settings, self._writer, self._current, self._log = (
            folder,
            settings,
            writer,
            current,
            log,
        )
        self._began = time.monotonic()
        self._sizes: dict[tuple[int, Path], int] = {}
        self._clock = WaryClock()
        self._read_clock()  # So that a step before the first survey is noticed too.
        self._order = RecordingOrder()
        self._holding_back = False
        self._problem: str | None = None
        self._free: int | None = None
        self._stop, self._progress = threading.Event(), Progress()
        self._thread = threading.Thread(target=self._run, name="housekeeping", daemon=True)
        self._thread.start()

    def _read_clock(self) -> int:
        return self._clock.read(times.now(), int(time.monotonic() * SECOND))

    def _run(self) -> None:
        with suppress(OSError):
            self._clear_up_after_crash()
        surveyed_for, next_survey = None, 0.0
        while True:
            with suppress(OSError):
                self._free = shutil.disk_usage(self._folder.path).free
            current = self._current()
            if self._folder.is_there and (
                current != surveyed_for or time.monotonic() >= next_survey
            ):
                try:
                    unfinished = self._survey(current)
                except CancelledError:
                    return
                wait = _RETRY_S if self._problem else _EVERY_S if unfinished else _SURVEY_EVERY_S
                surveyed_for, next_survey = current, time.monotonic() + wait
            if self._stop.wait(_EVERY_S):
                return

    def _clear_up_after_crash(self) -> None:
        for hour, path in layout.hour_files(self._folder.path):
            if path.suffix == ".csv":
                for draft in path.parent.glob(DRAFT_PATTERN):
                    draft.unlink()
                with self._writer.unless_in_use(hour) as free:
                    if free:
                        mend(path, self._log)

    def _survey(self, current: set[int]) -> bool:
        """Returns whether a finished hour still waits for the writer to let go of it."""
        problems = []
        try:
            for hour, path in layout.hour_files(self._folder.path):
                try:
                    if path.suffix == ".csv" and hour not in current:
                        compress(
                            path, partial(self._writer.unless_in_use, hour), self._progress.check
                        )
                except (OSError, DamagedError) as error:
                    problems.append(
                        f"cannot compress {path.name}: {getattr(error, 'strerror', None) or error}"
                    )
            self._sizes = {
                (hour, path): path.stat().st_size
                for hour, path in layout.hour_files(self._folder.path)
            }
            self._retain(current)
        except OSError as error:
            problems.append(f"cannot tidy {describe_os_error(error)}")
        problem = next(iter(problems), None)
        if problem and problem != self._problem:
            self._log(event("housekeeping", problem))
        self._problem = problem
        return any(path.suffix == ".csv" and hour not in current for hour, path in self._sizes)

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
            self._log(event("retention_held", text))
        self._holding_back = bool(spared)
        return found

    def _retain(self, current: set[int]) -> None:
        gigabytes = self._settings.keep_gb
        kept = dict(self._sizes)
        total = sum(kept.values())
        hours = {hour for hour, _ in kept}
        too_old = self._expired(hours)
        finished = {hour: path for hour, path in kept if path.suffix == ".zst"}
        deleted = []
        for hour in self._order.oldest_first(hours, times.now()):
            too_much = gigabytes is not None and total > gigabytes * 1e9
            if hour in finished and hour not in current and (hour in too_old or too_much):
                path = finished[hour]
                path.unlink()
                total -= kept.pop((hour, path))
                deleted.append(path.name)
                with suppress(OSError):
                    path.parent.rmdir()
        self._sizes = kept
        if deleted:
            self._log(
                event(
                    "retention", f"deleted {counted(len(deleted), 'old hour')}, up to {deleted[-1]}"
                )
            )

    def status(self) -> DiskStatus:
        sizes, settings, running_s = self._sizes, self._settings, time.monotonic() - self._began
        used = sum(sizes.values())
        finished = [size for (_, path), size in sizes.items() if path.suffix == ".zst"][
            -_HOURS_AVERAGED:
        ]
        if finished:
            per_day = sum(finished) / len(finished) * (DAY / HOUR)
        else:
            per_day = (
                self._writer.status().written
                * _BYTES_PER_MESSAGE
                / max(running_s, 1)
                * (DAY / SECOND)
            )
        ceilings = [
            limit * unit
            for limit, unit in ((settings.keep_days, per_day), (settings.keep_gb, 1e9))
            if limit
        ]
        free = self._free
        fills = (
            free is not None
            and per_day > 0
            and not any(ceiling - used < free for ceiling in ceilings)
        )
        days_left = round(free / per_day, 1) if fills and free is not None else None
        soon = (
            days_left is not None
            and days_left < settings.warn_days_left
            and bool(finished or running_s > _SURE_AFTER_S)
        )
        return DiskStatus(
            free_bytes=free,
            archive_bytes=used,
            bytes_per_day=round(per_day) or None,
            days_left=days_left,
            low=soon or (free is not None and free < settings.warn_free_mb * 1e6),
            problem=self._problem,
        )

    def close(self) -> None:
        self._progress.cancel()
        self._stop.set()
        self._thread.join(5)
