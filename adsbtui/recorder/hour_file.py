"""An hour's file while it is being written. It only ever holds whole lines."""

import errno
import os
import time
from contextlib import suppress
from pathlib import Path

from adsbtui.archive.events import EventKind, Log, event
from adsbtui.archive.hours import drop_if_compressed, repair_tail
from adsbtui.basics.files import sync_folder
from adsbtui.basics.text import counted
from adsbtui.formats.compression import DamagedError


class HourFile:
    """Open for appending. The header is written with the first lines, and never alone."""

    def __init__(self, path: Path, header: bytes, log: Log) -> None:
        path.parent.mkdir(exist_ok=True)
        with suppress(DamagedError):
            drop_if_compressed(path)
        if path.exists():
            mend(path, log)
        self.path = path
        self.descriptor = os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o666)
        self.written = time.monotonic()
        self.unsynced = True
        self.is_new = True
        """Whether its name, too, has yet to be synced."""
        self.size = os.fstat(self.descriptor).st_size
        self.header = b"" if self.size else header

    def append(self, lines: bytes | bytearray) -> int:
        """Returns how many bytes of whole lines were written. Raises `OSError` if none were."""
        data = self.header + lines
        done = os.write(self.descriptor, data)
        whole = data.rfind(b"\n", 0, done) + 1
        if whole <= len(self.header):
            whole = 0  # A lone header would make the hour look recorded.
        if whole < done:
            # If this fails too, the tail is mended when the file is next opened.
            with suppress(OSError):
                os.ftruncate(self.descriptor, os.fstat(self.descriptor).st_size - (done - whole))
        if not whole:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        taken = whole - len(self.header)
        self.header = b""
        self.size += whole
        self.written = time.monotonic()
        self.unsynced = True
        return taken

    @property
    def is_in_place(self) -> bool:
        """False once the file has been moved, replaced or deleted."""
        try:
            return os.path.samestat(self.path.stat(), os.fstat(self.descriptor))
        except OSError:
            return False


def mend(path: Path, log: Log) -> None:
    if torn := repair_tail(path):
        text = f"{path.name}: removed a torn last line of {counted(torn, 'byte')}"
        log(event(EventKind.REPAIR, text))


def sync(descriptor: int, new_file: Path | None) -> None:
    """Syncs and closes a descriptor. A new file is safe only once its folders are synced too."""
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
    if new_file is None:
        return
    for folder in new_file.parents[:2]:  # The day's folder may be new as well.
        with suppress(FileNotFoundError):
            sync_folder(folder)
