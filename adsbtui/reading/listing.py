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


def _natural(name: str) -> list[str]:
    """Sorts part2 before part10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def _entries(folder: Path) -> list[os.DirEntry[str]]:
    """Looks twice, since one look can miss both names of an hour that is compressed meanwhile."""
    found = {entry.name: entry for _ in range(2) for entry in os.scandir(folder)}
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
    """The files under some paths, each once. Our archive's hours outside the window are never opened."""

    def __init__(
        self, paths: tuple[Path, ...], since: int | None = None, until: int | None = None
    ) -> None:
        self.problems: list[str] = []
        self.simulated = False
        self.hours_left_out: list[int] = []
        self._since, self._until = since, until
        self._seen: dict[tuple[int, int], Path] = {}
        self._stand_ins: set[Path] = set()
        self.files = _each_hour_once([file for path in paths for file in self._given(path)])

    def _given(self, path: Path) -> Iterator[Path]:
        if path == STDIN:
            yield path
            return
        try:
            _status(path)
        except OSError as error:
            raise InputError(describe_os_error(error)) from None
        self.simulated |= any(
            (folder / layout.SIMULATED_NAME).exists() for folder in path.absolute().parents[:2]
        )
        yield from self._visit(path)

    def _is_repeat(self, path: Path, status: os.stat_result) -> bool:
        key = status.st_dev, status.st_ino
        earlier = self._seen.get(key)
        # The number of a file that has gone is soon given to a new one, so it proves nothing alone.
        with suppress(OSError):
            if earlier and os.path.samefile(earlier, path):
                return True
        self._seen[key] = path
        return False

    def _visit(self, given: Path) -> Iterator[Path]:
        try:
            path, status = _status(given)
            if self._is_repeat(path, status):
                # An hour that was compressed meanwhile comes up twice by itself.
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
        for entry in sorted(wanted, key=lambda entry: _natural(entry.name)):
            yield from self._visit(path / entry.name)

    def _wanted(self, folder_name: str, entry: os.DirEntry[str]) -> bool:
        self.simulated |= entry.name == layout.SIMULATED_NAME
        if entry.name.startswith(".") or entry.name in layout.NOT_RECORDINGS:
            return False
        hour = layout.hour_of(folder_name, entry.name)
        if hour is not None and not overlaps(hour, hour + HOUR - 1, self._since, self._until):
            self.hours_left_out.append(hour)
            return False
        if entry.is_file() or entry.is_dir() or not os.path.exists(entry):
            return True
        self.problems.append(f"{entry.path}: not a regular file")
        return False


def overlaps(first: int, last: int, since: int | None, until: int | None) -> bool:
    return (since is None or last >= since) and (until is None or first < until)
