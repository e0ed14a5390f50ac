"""What the archive or the chosen files hold, as far as names and sizes tell."""

import os
import stat
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from adsbtui.archive import layout
from adsbtui.basics.progress import Progress
from adsbtui.basics.text import counted, size
from adsbtui.basics.times import DAY, HOUR, to_datetime
from adsbtui.reading.names import times_in_names

_MOST_FILES = 20_000
"""Over two years of hours. A path that is half typed may be the root of a whole disk."""
_LONGEST_BY_HOUR = DAY


@dataclass(frozen=True)
class Holdings:
    """Sizes are bytes as stored."""

    files: int
    size: int
    is_whole: bool
    """False if there were too many files to count."""
    named: tuple[int, int] | None
    """The earliest and the latest time in the files' names."""
    parts: list[tuple[str, int]]
    """Sizes by hour or by day, latest first; by file, if the names have no times."""

    def words(self) -> str:
        if not self.is_whole:
            return f"over {counted(self.files, 'file')}"
        return f"{counted(self.files, 'file')}, {size(self.size)}"

    def dates(self) -> str:
        if not self.named:
            return ""
        first, last = (f"{to_datetime(time):%F}" for time in self.named)
        return first if first == last else f"{first} to {last}"


def _files(paths: Sequence[Path], progress: Progress) -> Iterator[tuple[Path, int]]:
    """No file is opened, since it may be a pipe. A folder is entered once, despite any links."""
    waiting = list(paths)
    entered = set()
    while waiting:
        progress.check()
        path = waiting.pop()
        with suppress(OSError):
            status = path.stat()
            if not stat.S_ISDIR(status.st_mode):
                yield path, status.st_size
            elif (status.st_dev, status.st_ino) not in entered:
                entered.add((status.st_dev, status.st_ino))
                names = set(os.listdir(path)) - layout.NOT_RECORDINGS
                waiting += [path / name for name in sorted(names) if not name.startswith(".")]


def _times(paths: list[Path]) -> dict[Path, int]:
    # The archive's own names are much quicker to read than names in general.
    hours = {path: layout.hour_of(path.parent.name, path.name) for path in paths}
    times = {path: hour for path, hour in hours.items() if hour is not None}
    others = [path for path in paths if path not in times]
    for path, named in zip(others, times_in_names(others), strict=True):
        if named and not named.may_be_serial:
            times[path] = named.time
    return times


def _parts(sizes: dict[Path, int], times: dict[Path, int]) -> list[tuple[str, int]]:
    if not times:
        return [(path.name, sizes[path]) for path in sorted(sizes)]
    by_hour = max(times.values()) - min(times.values()) <= _LONGEST_BY_HOUR
    step = HOUR if by_hour else DAY
    spelling = "%F %R" if by_hour else "%F"
    totals: Counter[int] = Counter()
    for path, time in times.items():
        totals[time // step * step] += sizes[path]
    parts = [
        (to_datetime(start).strftime(spelling), totals[start])
        for start in sorted(totals, reverse=True)
    ]
    if undated := sizes.keys() - times.keys():
        parts.append(("no date", sum(sizes[path] for path in undated)))
    return parts


def survey(paths: Sequence[Path], progress: Progress) -> Holdings:
    found = _files(paths, progress)
    sizes = dict(islice(found, _MOST_FILES))
    if next(found, None):
        return Holdings(len(sizes), sum(sizes.values()), is_whole=False, named=None, parts=[])
    times = _times(list(sizes))
    named = (min(times.values()), max(times.values())) if times else None
    return Holdings(len(sizes), sum(sizes.values()), True, named, _parts(sizes, times))


def archive_extent(folder: Path, _: Progress) -> str:
    """Unlike a survey, this opens the files whose names have no dates."""
    # This brings Numba, which the form must not wait for.
    from adsbtui.reading.source import covered

    ends = covered(folder)
    if not ends:
        return "the archive is empty"
    start, end = ends
    return f"archive: {to_datetime(start):%F} to {to_datetime(end - 1):%F}"
