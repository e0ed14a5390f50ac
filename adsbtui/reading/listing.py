"""Which files some paths stand for."""

import os
import re
import stat
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from adsbtui.archive import layout
from adsbtui.archive.whole_hour import is_plain_hour
from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.times import HOUR

STDIN = Path("-")
_LONGEST_NUMBER = 20


def _natural_key(name: str) -> list[str]:
    """A key that sorts part2 before part10."""
    return [
        part.zfill(_LONGEST_NUMBER) if part.isdigit() else part for part in re.split(r"(\d+)", name)
    ]


def _entries(folder: Path) -> list[os.DirEntry[str]]:
    """Scans twice, as one scan can miss both names of an hour that is compressed meanwhile."""
    found = {entry.name: entry for entry in os.scandir(folder)}
    found |= {entry.name: entry for entry in os.scandir(folder)}
    return list(found.values())


def _status(path: Path) -> tuple[Path, os.stat_result]:
    """A file, or the one that it has been compressed to, and its status."""
    try:
        return path, path.stat()
    except FileNotFoundError:
        if path.name and (finished := layout.compressed_path(path)).exists():
            return finished, finished.stat()
        raise


def _each_hour_once(files: list[Path]) -> list[Path]:
    """An hour's plain file is read together with its compressed one, so it stands for both."""
    real_folder = cache(os.path.realpath)
    chosen: dict[tuple[str, str], Path] = {}
    for path in files:
        folder = real_folder(path.parent)
        if is_plain_hour(path):
            chosen[folder, layout.compressed_path(path).name] = path
        else:
            chosen.setdefault((folder, path.name), path)
    return list(chosen.values())


class Listing:
    """The files under some paths, each once, in the natural order of their names.

    An hour of our archive whose name puts it outside `[since, until)` is left out unopened.
    """

    def __init__(
        self, paths: tuple[Path, ...], since: int | None = None, until: int | None = None
    ) -> None:
        self.problems: list[str] = []
        self.simulated = False
        """Whether any of the files lies in a folder that is marked as simulated."""
        self.hours_left_out: list[int] = []
        self._since = since
        self._until = until
        self._seen: dict[tuple[int, int], Path] = {}
        """Each file and folder so far, by device and inode."""
        self._stand_ins: set[Path] = set()
        """Compressed hours that were taken in place of a plain file that had gone."""
        self.files = _each_hour_once([file for path in paths for file in self._files_under(path)])

    def _files_under(self, path: Path) -> Iterator[Path]:
        if path == STDIN:
            yield path
            return
        try:
            _status(path)
        except OSError as error:
            raise InputError(describe_os_error(error)) from None
        # The mark lies in the data folder, which is one above a day and two above an hour.
        for folder in path.absolute().parents[:2]:
            if (folder / layout.SIMULATED_NAME).exists():
                self.simulated = True
        yield from self._visit(path)

    def _is_repeat(self, path: Path, status: os.stat_result) -> bool:
        key = status.st_dev, status.st_ino
        earlier = self._seen.get(key)
        # The inode of a file that has gone is soon given to a new one, so it proves nothing alone.
        with suppress(OSError):
            if earlier and os.path.samefile(earlier, path):
                return True
        self._seen[key] = path
        return False

    def _visit(self, given: Path) -> Iterator[Path]:
        try:
            path, status = _status(given)
            if self._is_repeat(path, status):
                # An hour that was compressed meanwhile comes up twice of itself: no warning.
                if path == given and path not in self._stand_ins:
                    self.problems.append(f"{path}: given twice; counted once")
                return
            if path != given:
                self._stand_ins.add(path)
            entries = _entries(path) if stat.S_ISDIR(status.st_mode) else None
        except OSError as error:
            self.problems.append(describe_os_error(error))
            return
        if entries is None:
            yield path
            return
        wanted = [entry for entry in entries if self._wanted(path.name, entry)]
        for entry in sorted(wanted, key=lambda entry: _natural_key(entry.name)):
            yield from self._visit(path / entry.name)

    def _wanted(self, folder_name: str, entry: os.DirEntry[str]) -> bool:
        if entry.name == layout.SIMULATED_NAME:
            self.simulated = True
        if entry.name.startswith(".") or entry.name in layout.NOT_RECORDINGS:
            return False
        hour = layout.hour_of(folder_name, entry.name)
        if hour is not None and not overlaps(hour, hour + HOUR - 1, self._since, self._until):
            self.hours_left_out.append(hour)
            return False
        # A dangling link is let through, so that `_visit` reports what is wrong with it.
        if entry.is_file() or entry.is_dir() or not os.path.exists(entry):
            return True
        self.problems.append(f"{entry.path}: not a regular file")
        return False


def overlaps(first: int, last: int, since: int | None, until: int | None) -> bool:
    """Whether `[first, last]` has a moment in `[since, until)`."""
    return (since is None or last >= since) and (until is None or first < until)
