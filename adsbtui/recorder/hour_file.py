"""An hour's file while it is being written. It only ever holds whole lines."""

import errno
import os
import time
from contextlib import suppress
from pathlib import Path

from adsbtui.archive.events import Log, event
from adsbtui.archive.hours import drop_if_compressed, repair_tail
from adsbtui.basics.files import sync_folder
from adsbtui.basics.text import counted
from adsbtui.formats.compression import DamagedError


class HourFile:
    def __init__(self, path: Path, header: bytes, log: Log) -> None:
        path.parent.mkdir(exist_ok=True)
        with suppress(DamagedError):
            drop_if_compressed(path)
        if path.exists():
            mend(path, log)
        self.path, self.descriptor = (
            path,
            os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o666),
        )
        self.written = time.monotonic()
        self.unsynced = self.is_new = True
        self.size = os.fstat(self.descriptor).st_size
        self.header = b"" if self.size else header

    def append(self, lines: bytes | bytearray) -> int:
        """Writes whole lines, and returns how many bytes of them. Raises `OSError` if that is none."""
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
        taken, self.header = whole - len(self.header), b""
        self.size, self.written, self.unsynced = self.size + whole, time.monotonic(), True
        return taken

    @property
    def is_in_place(self) -> bool:
        try:
            return os.path.samestat(self.path.stat(), os.fstat(self.descriptor))
        except OSError:
            return False


def mend(path: Path, log: Log) -> None:
    if torn := repair_tail(path):
        log(event("repair", f"{path.name}: removed a torn last line of {counted(torn, 'byte')}"))


def sync(descriptor: int, new_file: Path | None) -> None:
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
    for folder in new_file.parents[:2] if new_file else ():
        with suppress(FileNotFoundError):
            sync_folder(folder)
