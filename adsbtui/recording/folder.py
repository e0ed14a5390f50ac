"""The data folder: one recorder holds it at a time, and notices when it goes away."""

import errno
import fcntl
import os
import time
from contextlib import suppress
from pathlib import Path

from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.formats.archive import LOCK_NAME

_LOCK_PATIENCE_S = 0.3
"""Whoever asks if the lock is held holds it for an instant."""
_WAIT_FOR_MOVED_S = 60.0


class AlreadyRecordingError(InputError):
    def __init__(self, folder: Path, pid: int | None) -> None:
        super().__init__(f"a recorder (pid {pid or 'unknown'}) is already recording to {folder}")


def lock_holder(folder: Path) -> int | None:
    """The pid of the recorder that holds the folder, or 0 if it could not write that; None if none does.

    The kernel drops the lock when its process ends, so a lock file that is left behind means nothing.
    """
    try:
        with (folder / LOCK_NAME).open("rb") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                text = file.read(20).strip()
                return int(text) if text.isdigit() else 0
    except (FileNotFoundError, NotADirectoryError):
        pass
    return None


class DataFolder:
    """Raises `InputError` if the folder cannot be had."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._missing_since: float | None = None
        try:
            path.mkdir(parents=True, exist_ok=True)
            self._lock = self._take()
        except BlockingIOError:
            raise AlreadyRecordingError(path, lock_holder(path)) from None
        except OSError as error:
            raise InputError(f"cannot record to {describe_os_error(error)}") from None
        self._held = os.fstat(self._lock)

    def _take(self) -> int:
        descriptor = os.open(self.path / LOCK_NAME, os.O_RDWR | os.O_CREAT, 0o666)
        deadline = time.monotonic() + _LOCK_PATIENCE_S
        while True:
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except OSError as error:
                if not isinstance(error, BlockingIOError) or time.monotonic() > deadline:
                    os.close(descriptor)
                    raise
                time.sleep(0.02)
        with suppress(OSError):  # A full disk must not keep the recorder from starting.
            os.pwrite(descriptor, f"{os.getpid():<10}\n".encode(), 0)
            os.ftruncate(descriptor, 11)
        return descriptor

    @property
    def is_there(self) -> bool:
        try:
            return os.path.samestat((self.path / LOCK_NAME).stat(), self._held)
        except OSError:
            return False

    def ensure(self) -> None:
        """Takes the folder again if it went away. Raises `OSError` while that is not possible."""
        if not self.is_there:
            self._missing_since = self._missing_since or time.monotonic()
            if not self._may_take_again(time.monotonic() - self._missing_since):
                raise OSError(errno.ENOENT, "the data folder or its disk has gone")
            self.path.mkdir(parents=True, exist_ok=True)
            try:
                lock = self._take()
            except BlockingIOError:
                raise OSError(errno.EBUSY, "another recorder has taken the data folder") from None
            self.release()
            self._lock, self._held = lock, os.fstat(lock)
        self._missing_since = None

    def _may_take_again(self, missing_s: float) -> bool:
        if (self.path / LOCK_NAME).exists():
            return True
        # Another device means an empty mount point, and writing there would fill the wrong disk.
        nearest = next(path for path in (self.path, *self.path.parents) if path.exists())
        deleted = os.fstat(self._lock).st_nlink == 0
        same_disk = nearest.stat().st_dev == self._held.st_dev
        return same_disk and (deleted or nearest == self.path or missing_s > _WAIT_FOR_MOVED_S)

    def release(self) -> None:
        with suppress(OSError):
            os.close(self._lock)
