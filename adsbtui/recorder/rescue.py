"""Lines that the archive refuses are kept in files elsewhere, and moved into it once it takes them.

A rescued file has its hour's name and the archive's format, so it can be analysed where it lies.
"""

import os
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from adsbtui.archive import layout
from adsbtui.archive.events import Log
from adsbtui.archive.hours import repair_tail
from adsbtui.basics.files import sync_folder
from adsbtui.formats import archive
from adsbtui.recorder.hour_file import HourFile, sync
from adsbtui.recorder.notes import home_of
from adsbtui.recorder.status import spare_path

_RESCUED_NAME = "rescued"
_PIECE_BYTES = 256 * 1024


class Rescue:
    """Where the lines of one data folder may wait."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.beside = folder / _RESCUED_NAME
        """For an hour whose own file cannot be opened."""
        self.away = home_of(folder) / _RESCUED_NAME
        """For what is still in memory when the recorder stops."""

    def name_for(self, hour: int) -> str:
        return layout.hour_path(self._folder, hour).name

    def waiting(self) -> list[tuple[int, Path]]:
        found = []
        for place in (self.beside, self.away):
            with suppress(OSError):
                for path in sorted(place.glob("*.csv")):
                    hour = layout.hour_of(path.name.partition("T")[0], path.name)
                    if hour is not None:
                        found.append((hour, path))
        return found

    def save(self, blocks: Iterable[tuple[int, bytes]], log: Log) -> dict[Path, int]:
        """Saves what it can, away from the data folder. Returns how many lines each place took."""
        left: dict[int, bytearray] = {}
        for hour, block in blocks:
            left.setdefault(hour, bytearray()).extend(block)
        saved: dict[Path, int] = {}
        with suppress(OSError):
            self.away.mkdir(parents=True, exist_ok=True)
            self._save_in(self.away, left, saved, log)
        if any(left.values()):
            # The state folder may be on the very disk that is full.
            with suppress(OSError):
                memory = spare_path(self._folder).parent
                place = Path(tempfile.mkdtemp(prefix="adsbtui-rescued-", dir=memory))
                with suppress(OSError):
                    self._save_in(place, left, saved, log)
                place.rmdir()  # Only if it took nothing.
        return saved

    def _save_in(
        self,
        place: Path,
        left: dict[int, bytearray],
        saved: dict[Path, int],
        log: Log,
    ) -> None:
        for hour, lines in left.items():
            file = HourFile(place / self.name_for(hour), archive.HEADER, log)
            try:
                while lines:
                    taken = file.append(lines)
                    saved[place] = saved.get(place, 0) + lines.count(b"\n", 0, taken)
                    del lines[:taken]
            finally:
                sync(file.descriptor, file.path)
                if not file.size:
                    file.path.unlink()


def bring_back(rescued: Path, file: HourFile) -> int:
    """Moves a rescued file's lines to their hour's file, and returns how many it added."""
    repair_tail(rescued)
    added = 0
    with rescued.open("rb") as source:
        if source.readline() != archive.HEADER:
            source.seek(0)
        _skip_those_in(file.path, source)
        while lines := b"".join(source.readlines(_PIECE_BYTES)):
            added += lines.count(b"\n")
            while lines:
                lines = lines[file.append(lines) :]
    sync(os.dup(file.descriptor), file.path)
    rescued.unlink()
    sync_folder(rescued.parent)
    return added


def _skip_those_in(path: Path, source: BinaryIO) -> None:
    """An earlier attempt may have been cut short, and what it moved must not be doubled."""
    start = source.tell()
    position = start
    wanted = source.readline()
    with path.open("rb") as file:
        for line in file:
            if line == wanted:
                position += len(line)
                wanted = source.readline()
            elif position > start:
                break
    source.seek(position)
