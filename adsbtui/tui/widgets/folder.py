"""What a folder holds, as the picker lists it."""

import os
import re
import stat
from pathlib import Path
from typing import NamedTuple

from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress

_LONGEST_NUMBER = 20


class Entry(NamedTuple):
    """A line of the picker."""

    place: int
    """In the order of the list: folders first, and then by name."""
    name: str
    is_folder: bool
    size: int | None = None
    """None for a folder, and for what cannot be looked at, such as a dangling link."""
    changed_s: float | None = None


def _order(entry: Entry) -> tuple[bool, str]:
    """Sorts part2 before part10."""
    padded = re.sub(r"[0-9]+", lambda number: number[0].zfill(_LONGEST_NUMBER), entry.name)
    return not entry.is_folder, padded.casefold()


def _entry(found: os.DirEntry[str]) -> Entry:
    try:
        status = found.stat()
    except OSError:
        return Entry(0, found.name, is_folder=False)
    is_folder = stat.S_ISDIR(status.st_mode)
    return Entry(0, found.name, is_folder, None if is_folder else status.st_size, status.st_mtime)


def entries_of(folder: Path, progress: Progress) -> list[Entry]:
    """This may take long, on a large folder or a slow disk."""
    entries = []
    try:
        with os.scandir(folder) as scan:
            for found in scan:
                progress.check()
                entries.append(_entry(found))
    except OSError as error:
        raise InputError(f"cannot list this folder: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"cannot list this folder: {error}") from None
    entries.sort(key=_order)
    return [entry._replace(place=place) for place, entry in enumerate(entries)]


def matching(entries: list[Entry], typed: str) -> list[Entry]:
    """The names that begin with the text, or else those that contain it.

    Hidden names are left out unless the text begins with a dot.
    """
    wanted = typed.casefold()
    if not typed.startswith("."):
        entries = [entry for entry in entries if not entry.name.startswith(".")]
    containing = [entry for entry in entries if wanted in entry.name.casefold()]
    beginning = [entry for entry in containing if entry.name.casefold().startswith(wanted)]
    return beginning or containing
