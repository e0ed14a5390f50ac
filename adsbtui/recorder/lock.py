"""A folder's lock. The kernel drops it when its process ends, so a leftover file means nothing."""

import fcntl
import os
import time
from contextlib import suppress
from pathlib import Path

from adsbtui.archive.layout import LOCK_NAME

_PATIENCE_S = 0.3
"""Whoever asks if the lock is held holds it for an instant."""


def lock_holder(folder: Path) -> int | None:
    """The pid of the recorder that holds the folder, 0 if it could not write that, or None."""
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


def take_lock(folder: Path) -> int:
    """Returns the descriptor that holds it. Raises `BlockingIOError` if another process does."""
    descriptor = os.open(folder / LOCK_NAME, os.O_RDWR | os.O_CREAT, 0o666)
    deadline = time.monotonic() + _PATIENCE_S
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
        # Padded, so that one write covers an earlier pid and no reader sees a mixture.
        line = f"{os.getpid():<10}\n".encode()
        os.pwrite(descriptor, line, 0)
        os.ftruncate(descriptor, len(line))
    return descriptor
