"""Decides from the beginning of each listed file whether it is worth reading."""

from collections.abc import Callable
from pathlib import Path

from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.text import counted
from adsbtui.basics.times import END_OF_TIME, MINUTE
from adsbtui.formats import legacy
from adsbtui.formats.clock import Clock
from adsbtui.reading.dating import Dating
from adsbtui.reading.day_dating import date_by_day
from adsbtui.reading.listing import overlaps
from adsbtui.reading.problems import Problems
from adsbtui.reading.source import Source
from adsbtui.reading.window import Window

_MARGIN = MINUTE
"""The first and last lines of a file need not be exactly its earliest and latest."""


def probe(
    files: list[Path],
    dating: Dating,
    window: Window,
    problems: Problems,
    progress: Progress,
    make_source: Callable[[Path], Source],
) -> list[Source]:
    """The recordings that may have messages in the window. Every other file is accounted for."""
    sources = []
    for path in files:
        progress.check()
        try:
            source = make_source(path)
        except InputError as error:
            problems.add(str(error))
            continue
        if source.format.empty:
            problems.empty_files.append(source.name)
        elif ends := _ends_if_outside(source, window):
            window.times_left_out += ends
        else:
            sources.append(source)
            for note in source.format.notes:
                problems.add(f"{source.name}: {note}")
    sources = _without_copies(sources, problems)
    problems.general += dating.date(sources)
    by_day = [source for source in sources if source.format.clock == Clock.TIME_OF_DAY]
    problems.general += date_by_day(by_day, dating.zone, dating.start, progress)
    return _without_captures_outside(sources, dating, window)


def _without_captures_outside(
    sources: list[Source], dating: Dating, window: Window
) -> list[Source]:
    """Leaves out the files that their names and counters put outside the window."""
    kept = []
    for source in sources:
        first = source.anchor
        last = dating.ends_by.get(source, END_OF_TIME)
        if first is None or overlaps(first - _MARGIN, last + _MARGIN, window.since, window.until):
            kept.append(source)
        else:
            window.times_left_out += [first, dating.ends_by.get(source, first)]
    return kept


def nothing_to_read(paths: tuple[Path, ...], problems: Problems) -> InputError:
    """The error that says why the paths gave no recording."""
    if len(problems.general) > 1:
        more = counted(len(problems.general) - 1, "more file")
        return InputError(f"{problems.general[0]} (and {more} unread)")
    if problems.general:
        return InputError(problems.general[0])
    if len(problems.empty_files) > 1:
        cause = "the files are empty"
    elif problems.empty_files:
        cause = "the file is empty"
    else:
        cause = "no files"
    return InputError(f"no recordings in {', '.join(map(str, paths))}: {cause}")


def _ends_if_outside(source: Source, window: Window) -> tuple[int, int] | None:
    """When a file begins and ends, if that proves all of it to lie outside the window."""
    if not legacy.is_file_name(source.path.name):
        return None  # It may be several recordings end to end, so its ends prove nothing.
    first = source.format.first
    last = source.last
    if first is None or last is None:
        return None
    if overlaps(first - _MARGIN, last + _MARGIN, window.since, window.until):
        return None
    return first, last


def _without_copies(sources: list[Source], problems: Problems) -> list[Source]:
    """Leaves out each file without dates that is a copy of another, or of its beginning.

    Copies among files with dates are found message by message, in the merge.
    """
    originals: dict[bytes, Source] = {}
    copies = set()
    for source in sources:
        if source.format.first is not None or source.is_pipe:
            continue
        earlier = originals.setdefault(source.fingerprint, source)
        if earlier is source:
            continue
        if source.begins(earlier):
            copy = source
        elif earlier.begins(source):
            copy = earlier
            originals[source.fingerprint] = source
        else:
            continue
        copies.add(copy)
        problems.add(f"{copy.name}: a copy of {originals[source.fingerprint].name}; counted once")
    return [source for source in sources if source not in copies]
