"""Which files a query's paths stand for."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.times import HOUR
from adsbtui.formats import archive

STDIN = Path("-")


def _natural(name: str) -> list[str]:
    """Sorts part2 before part10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


class Listing:
    """The files under some paths, each once. Our archive's hours outside the window are never opened."""

    def __init__(self, paths: tuple[Path, ...], since: int | None = None, until: int | None = None) -> None:
        self.problems: list[str] = []
        self.simulated = False
        self.hours_left_out: list[int] = []
        self._since, self._until = since, until
        self._seen: set[tuple[int, int]] = set()
        self.files = [file for path in paths for file in self._given(path)]

    def _given(self, path: Path) -> Iterator[Path]:
        if path == STDIN:
            yield path
            return
        try:
            path.stat()
        except OSError as error:
            raise InputError(describe_os_error(error)) from None
        self.simulated |= any((folder / archive.SIMULATED_NAME).exists() for folder in path.absolute().parents[:2])
        yield from self._visit(path)

    def _visit(self, path: Path) -> Iterator[Path]:
        try:
            status = path.stat()
            if (status.st_dev, status.st_ino) in self._seen:
                self.problems.append(f"{path}: given twice; counted once")
                return
            self._seen.add((status.st_dev, status.st_ino))
            entries = list(os.scandir(path)) if path.is_dir() else None
        except OSError as error:
            finished = archive.compressed_path(path)
            if isinstance(error, FileNotFoundError) and finished.exists():
                yield from self._visit(finished)
            else:
                self.problems.append(describe_os_error(error))
            return
        if entries is None:
            yield path
            return
        wanted = [entry for entry in entries if self._wanted(path.name, entry)]
        for entry in sorted(wanted, key=lambda entry: _natural(entry.name)):
            yield from self._visit(path / entry.name)

    def _wanted(self, folder_name: str, entry: os.DirEntry[str]) -> bool:
        self.simulated |= entry.name == archive.SIMULATED_NAME
        if entry.name.startswith(".") or entry.name in archive.NOT_RECORDINGS:
            return False
        hour = archive.hour_of(folder_name, entry.name)
        if hour is not None and not overlaps(hour, hour + HOUR - 1, self._since, self._until):
            self.hours_left_out.append(hour)
            return False
        if entry.is_file() or entry.is_dir() or (entry.is_symlink() and not os.path.exists(entry)):
            return True
        self.problems.append(f"{entry.path}: not a regular file")
        return False


def overlaps(first: int, last: int, since: int | None, until: int | None) -> bool:
    return (since is None or last >= since) and (until is None or first < until)
