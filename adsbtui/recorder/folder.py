"""The data folder: one recorder holds it at a time, and notices when it or its disk goes away."""

import errno
import os
import time
from contextlib import suppress
from pathlib import Path

from adsbtui.archive.layout import LOCK_NAME
from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.recorder import notes
from adsbtui.recorder.lock import lock_holder, take_lock

_WAIT_FOR_MOVED_S = 60.0
"""A folder that was moved may be about to come back, so it is not made again at once."""


class AlreadyRecordingError(InputError):
    def __init__(self, folder: Path, pid: int | None) -> None:
        super().__init__(f"a recorder (pid {pid or 'unknown'}) is already recording to {folder}")


def _mount_of(folder: Path) -> Path:
    real = Path(os.path.realpath(folder))
    return next(path for path in (real, *real.parents) if os.path.ismount(path))


def _has_left(folder: Path, mount: Path) -> bool:
    """Whether the disk at `mount`, which the folder was on, is no longer under it."""
    if _mount_of(folder).is_relative_to(mount):
        return False
    # A link may have been pointed at the archive's new place. But files in a bare mount point are
    # strays, however much they look like an archive.
    in_mount_point = Path(os.path.realpath(folder)).is_relative_to(mount)
    return in_mount_point or not (folder / LOCK_NAME).exists()


def missing_disk(folder: Path) -> str | None:
    """Says what to do if the disk that the folder was last on is not there; None if it is."""
    note = notes.read_note(notes.home_of(folder))
    if note is None or not _has_left(folder, note.mount):
        return None
    return (
        f"the disk that held {folder} (mounted at {note.mount}) is not there: mount it, or if it "
        "has gone for good, start once with `adsbtui record --new-disk`"
    )


def check_free(folder: Path) -> None:
    """Raises `InputError` if a recorder must not start here. Writes nothing."""
    if (pid := notes.home_holder(folder)) is not None:
        raise AlreadyRecordingError(folder, pid)
    if problem := missing_disk(folder):
        raise InputError(problem)


class DataFolder:
    """A data folder whose lock this process holds."""

    def __init__(self, path: Path, config: Path | None = None) -> None:
        """Raises `InputError` if the folder cannot be had. `config` is the file that named it."""
        self.path = path
        self._missing_since: float | None = None
        try:
            check_free(path)
            path.mkdir(parents=True, exist_ok=True)
            self._lock = take_lock(path)
        except BlockingIOError:
            raise AlreadyRecordingError(path, lock_holder(path)) from None
        except OSError as error:
            raise InputError(f"cannot record to {describe_os_error(error)}") from None
        self._held = os.fstat(self._lock)
        self._mount = _mount_of(path)
        self._home_lock: int | None = None
        self.note_problem: str | None = None
        """Why the next start will not know which disk the folder was on."""
        try:
            notes.home_of(path).mkdir(parents=True, exist_ok=True)
            self._home_lock = take_lock(notes.home_of(path))
            notes.write_note(notes.Note(path, self._mount, config.resolve() if config else None))
        except OSError as error:  # An account without a home directory must still record.
            self.note_problem = f"cannot note the data folder's disk: {describe_os_error(error)}"

    @property
    def is_there(self) -> bool:
        try:
            return os.path.samestat((self.path / LOCK_NAME).stat(), self._held)
        except OSError:
            return False

    def ensure(self) -> None:
        """Takes the folder again if it went away. Raises `OSError` while that is not possible."""
        if not self.is_there:
            if self._missing_since is None:
                self._missing_since = time.monotonic()
            if not self._may_take_again(time.monotonic() - self._missing_since):
                raise OSError(errno.ENOENT, "the data folder or its disk has gone")
            self.path.mkdir(parents=True, exist_ok=True)
            try:
                lock = take_lock(self.path)
            except BlockingIOError:
                raise OSError(errno.EBUSY, "another recorder has taken the data folder") from None
            with suppress(OSError):
                os.close(self._lock)
            self._lock = lock
            self._held = os.fstat(lock)
        self._missing_since = None

    def _may_take_again(self, missing_s: float) -> bool:
        if (self.path / LOCK_NAME).exists():
            return not _has_left(self.path, self._mount)
        # Another device means an empty mount point, and writing there would fill the wrong disk.
        nearest = next(path for path in (self.path, *self.path.parents) if path.exists())
        deleted = os.fstat(self._lock).st_nlink == 0
        same_disk = nearest.stat().st_dev == self._held.st_dev
        return same_disk and (deleted or nearest == self.path or missing_s > _WAIT_FOR_MOVED_S)

    def release(self) -> None:
        for lock in (self._lock, self._home_lock):
            if lock is not None:
                with suppress(OSError):
                    os.close(lock)
