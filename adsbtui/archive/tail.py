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


class _Followed:
    def __init__(self, path: Path) -> None:
        self.descriptor, self._offset = os.open(path, os.O_RDONLY), 0

    def new_lines(self) -> bytes:
        size = os.fstat(self.descriptor).st_size
        start = max(min(self._offset, size), size - MOST_BYTES)
        data = os.pread(self.descriptor, size - start, start)
        whole = data[: data.rfind(b"\n") + 1]
        skipped, self._offset = start > self._offset, start + len(whole)
        return whole.partition(b"\n")[2] if skipped else whole

    def is_at(self, path: Path) -> bool:
        try:
            return os.path.samestat(os.fstat(self.descriptor), path.stat())
        except OSError:
            return False


class Tail:
    """Its first read gives the last minutes; each later one, the lines that are new."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._files: dict[Path, _Followed] = {}
        self._begun = False

    def read(self, now: int) -> bytes:
        hours = sorted(
            {
                layout.hour_start(now - LOOK_BACK),
                layout.hour_start(now),
                layout.hour_start(now + MINUTE),
            }
        )
        paths = [layout.hour_path(self._folder, hour) for hour in hours]
        just_finished = not self._begun and now % HOUR < LOOK_BACK
        pieces = [_end_of(layout.compressed_path(paths[0]))] if just_finished else []
        self._begun = True
        for path in paths:
            if path not in self._files:
                with suppress(FileNotFoundError, NotADirectoryError):
                    self._files[path] = _Followed(path)
        # An open file can be read to its end even after the recorder has compressed and removed it.
        for path, file in sorted(self._files.items()):
            finished = path not in paths or not file.is_at(path)
            pieces.append(file.new_lines())
            if finished:
                os.close(self._files.pop(path).descriptor)
        return b"".join(pieces)

    def close(self) -> None:
        while self._files:
            os.close(self._files.popitem()[1].descriptor)


def _end_of(compressed: Path) -> bytes:
    pieces, held = deque[bytes](), 0
    with suppress(OSError, DamagedError):
        for piece in content(compressed):
            pieces.append(piece)
            held += len(piece)
            while held > MOST_BYTES:
                held -= len(pieces.popleft())
    data = b"".join(pieces)
    return data[data.find(b"\n") + 1 : data.rfind(b"\n") + 1]
