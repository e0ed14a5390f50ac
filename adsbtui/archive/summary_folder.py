"""A folder of hour summaries, as files: their names, who owns them, and which of them go.

An entry is named `2026-01-31T23.ORIGIN.KEY`, and its modification time is when it was last used.
There is no index and no lock, so any process may add or delete any entry at any time. Files of
other names are not ours, and are never deleted.
"""

import os
import re
import stat
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from adsbtui.basics.files import draft_of
from adsbtui.basics.times import to_datetime

_ENTRY = r"\d{4}-\d\d-\d\dT\d\d\.\w+\.[0-9a-f]+"
_ENTRY_NAME = re.compile(_ENTRY, re.ASCII)
_DRAFT_NAME = re.compile(rf"\.{_ENTRY}\.\w+\.draft", re.ASCII)
_DRAFT_LIFE_S = 3600
"""An older draft was left by a process that was killed."""
_FILE_RIGHTS = 0o664
"""The most that an entry takes over from its folder's mode."""


def hour_label(hour: int) -> str:
    return f"{to_datetime(hour):%Y-%m-%dT%H}"


def entry_name(hour: int, origin: str, key: str) -> str:
    """`origin` is a word for where the hour was read from, and `key` is in hex."""
    return f"{hour_label(hour)}.{origin}.{key}"


class Entry(NamedTuple):
    """Entries sort with the least recently used first."""

    used_ns: int
    name: str
    size: int

    @property
    def hour_label(self) -> str:
        return self.name.split(".")[0]

    @property
    def origin(self) -> str:
        return self.name.split(".")[1]


def _adopt(descriptor: int, parent: os.stat_result, mode: int) -> None:
    """Gives a new file its folder's owner, so that a run under sudo leaves nothing of root's."""
    owner = parent.st_uid if os.geteuid() == 0 else -1
    # Not every file system has owners and modes, and a user may not be in the folder's group.
    with suppress(OSError):
        os.fchown(descriptor, owner, parent.st_gid)
    with suppress(OSError):
        os.fchmod(descriptor, mode)


def _make_folder(path: Path, private: bool) -> None:
    parent = path.parent.stat()
    mode = stat.S_IRWXU if private else stat.S_IMODE(parent.st_mode)
    with suppress(FileExistsError):
        path.mkdir(mode)
        descriptor = os.open(path, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
        try:
            _adopt(descriptor, parent, mode)
        finally:
            os.close(descriptor)


@dataclass(frozen=True)
class SummaryFolder:
    """Only `write` raises. The folder need not exist, and may go at any time."""

    path: Path
    private: bool = False
    """One user's own. Any other is as open as its parent, which is never made for it."""

    def read(self, name: str) -> bytes | None:
        with suppress(OSError):
            # Opening a named pipe would otherwise wait for ever.
            descriptor = os.open(self.path / name, os.O_RDONLY | os.O_NONBLOCK | os.O_NOFOLLOW)
            try:
                if stat.S_ISREG(os.fstat(descriptor).st_mode):
                    with open(descriptor, "rb", closefd=False) as file:
                        return file.read()
            finally:
                os.close(descriptor)
        return None

    def mark_used(self, name: str) -> None:
        with suppress(OSError):
            os.utime(self.path / name, follow_symlinks=False)

    def write(self, name: str, content: bytes) -> None:
        """Replaces the entry in one step, or raises `OSError` and leaves nothing behind."""
        if not self.path.is_dir():
            self._make()
        folder = self.path.stat()
        with draft_of(self.path / name) as (file, draft):
            _adopt(file.fileno(), folder, folder.st_mode & _FILE_RIGHTS)
            file.write(content)
            file.flush()
            draft.replace(self.path / name)

    def _make(self) -> None:
        if self.private:
            for parent in reversed(self.path.parents):
                if not parent.exists():
                    _make_folder(parent, private=True)
        _make_folder(self.path, self.private)

    def survey(self) -> list[Entry]:
        """Lists the entries, and deletes abandoned drafts on the way."""
        entries = []
        with suppress(OSError), os.scandir(self.path) as listing:
            for file in listing:
                try:
                    status = file.stat(follow_symlinks=False)
                except OSError:
                    continue
                is_old = time.time() - status.st_mtime > _DRAFT_LIFE_S
                if _ENTRY_NAME.fullmatch(file.name):
                    entries.append(Entry(status.st_mtime_ns, file.name, status.st_size))
                elif is_old and _DRAFT_NAME.fullmatch(file.name):
                    self.delete(file.name)
        return entries

    def delete(self, name: str) -> bool:
        """Says whether the entry is gone."""
        try:
            (self.path / name).unlink(missing_ok=True)
        except OSError:
            return False
        return True

    def forget(self, hours: Iterable[int]) -> None:
        labels = set(map(hour_label, hours))
        for entry in self.survey():
            if entry.hour_label in labels:
                self.delete(entry.name)

    def shrink(self, entries: list[Entry], limit_bytes: float) -> None:
        """Deletes the least recently used of these until the others fit."""
        total = sum(entry.size for entry in entries)
        for entry in sorted(entries):
            if total <= limit_bytes:
                return
            if self.delete(entry.name):
                total -= entry.size
