"""Follows the archive as the recorder writes it."""

import os
from collections import deque
from contextlib import suppress
from pathlib import Path

from adsbtui.archive import layout
from adsbtui.archive.hours import content
from adsbtui.basics.times import HOUR, MINUTE
from adsbtui.formats.compression import DamagedError

LOOK_BACK = 10 * MINUTE
MOST_BYTES = 32 << 20
"""Of each file, a viewer that opens or has fallen behind reads only this much of the end."""


class _FollowedFile:
    """An open file that is growing. `_offset` is where its first unread line begins."""

    def __init__(self, path: Path) -> None:
        self._descriptor = os.open(path, os.O_RDONLY)
        self._offset = 0

    def new_lines(self) -> bytes:
        size = os.fstat(self._descriptor).st_size
        start = max(min(self._offset, size), size - MOST_BYTES)
        data = os.pread(self._descriptor, size - start, start)
        whole = data[: data.rfind(b"\n") + 1]
        skipped = start > self._offset
        self._offset = start + len(whole)
        # Skipping ahead lands in the middle of a line, which is then left out.
        return whole.partition(b"\n")[2] if skipped else whole

    def is_at(self, path: Path) -> bool:
        try:
            return os.path.samestat(os.fstat(self._descriptor), path.stat())
        except OSError:
            return False

    def close(self) -> None:
        os.close(self._descriptor)


class Tail:
    """Reads a data folder again and again, giving only whole lines.

    The first read reaches back at least `LOOK_BACK`. Each later one gives the lines that are new.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._files: dict[Path, _FollowedFile] = {}
        self._begun = False

    def read(self, now: int) -> bytes:
        # The recorder's clock may be a little ahead, and so be in the next hour already.
        moments = (now - LOOK_BACK, now, now + MINUTE)
        paths = sorted({layout.hour_path(self._folder, moment) for moment in moments})
        pieces = []
        if not self._begun and now % HOUR < LOOK_BACK:
            # The hour that has just ended may be compressed already.
            pieces.append(_end_of(layout.compressed_path(paths[0])))
        self._begun = True
        for path in paths:
            if path not in self._files:
                with suppress(FileNotFoundError, NotADirectoryError):
                    self._files[path] = _FollowedFile(path)
        # An open file can be read to its end even after the recorder has compressed and removed it.
        for path, file in sorted(self._files.items()):
            finished = path not in paths or not file.is_at(path)
            pieces.append(file.new_lines())
            if finished:
                self._files.pop(path).close()
        return b"".join(pieces)

    def close(self) -> None:
        for file in self._files.values():
            file.close()
        self._files.clear()


def _end_of(compressed: Path) -> bytes:
    """The whole lines in the last `MOST_BYTES` of a compressed hour, as far as it can be read."""
    pieces: deque[bytes] = deque()
    held = 0
    with suppress(OSError, DamagedError):
        for piece in content(compressed):
            pieces.append(piece)
            held += len(piece)
            while held > MOST_BYTES:
                held -= len(pieces.popleft())
    data = b"".join(pieces)
    return data[data.find(b"\n") + 1 : data.rfind(b"\n") + 1]
