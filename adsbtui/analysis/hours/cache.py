"""Keeps hour summaries from one analysis to the next.

Summaries of the archive's hours lie in a hidden folder of the data folder, where they serve every
user. All others, and those that the data folder does not take, lie in the user's cache folder.

An entry is a checksum, a line with its hour and key, and the summary. So an entry under another's
name counts as damaged too. Trouble with the cache only ever costs time.
"""

import errno
import hashlib
import os
import shutil
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from platformdirs import user_cache_path

from adsbtui.archive import layout
from adsbtui.archive.summary_folder import Entry, SummaryFolder, entry_name, hour_label
from adsbtui.config.settings import Settings

FOLDER_VARIABLE = "ADSBTUI_CACHE_DIR"
"""Names a folder that takes every new summary, also those of the data folder."""

_CHECKSUM_BYTES = 32
_MEGABYTE = 10**6
_GIGABYTE = 10**9
_ARCHIVE = "archive"
"""The origin of an entry that lies in the data folder that it is about."""
_OTHER_INPUT = "other"


def _head(hour: int, key: str) -> bytes:
    return f"adsbtui summary {hour} {key}\n".encode()


def _sealed(hour: int, key: str, data: bytes) -> bytes:
    body = _head(hour, key) + data
    return hashlib.sha256(body).digest() + body


def _unsealed(hour: int, key: str, content: bytes) -> bytes | None:
    head = _head(hour, key)
    body = memoryview(content)[_CHECKSUM_BYTES:]
    if body[: len(head)] != head or hashlib.sha256(body).digest() != content[:_CHECKSUM_BYTES]:
        return None
    return bytes(body[len(head) :])


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _free_bytes(folder: Path) -> int:
    nearest = next(path for path in (folder, *folder.parents) if path.exists())
    return shutil.disk_usage(nearest).free


def _own_folder() -> SummaryFolder | None:
    if named := os.environ.get(FOLDER_VARIABLE):
        return SummaryFolder(Path(named).absolute(), private=True)
    with suppress(RuntimeError):  # The account has no home directory.
        cache = user_cache_path("adsbtui")
        if cache.is_absolute():
            return SummaryFolder(cache / "summaries", private=True)
    return None


class Cache:
    """The summaries that an analysis of these inputs can use. No method raises."""

    def __init__(self, settings: Settings, inputs: Sequence[Path]) -> None:
        self.problem: str | None = None
        """Why a summary could not be kept, if one could not."""
        self._limit_bytes = settings.cache_gb * _GIGABYTE
        self._reserve_bytes = settings.recording.warn_free_mb * _MEGABYTE
        self._own = _own_folder()
        self._archive = _real(settings.data_dir)
        paths = [_real(path) for path in inputs]
        self._reads_archive = all(path.is_relative_to(self._archive) for path in paths)
        is_shared = self._reads_archive and not os.environ.get(FOLDER_VARIABLE)
        if not self._reads_archive and len(paths) == 1:
            # It may be a data folder that these settings do not name. That is only read.
            self._archive = paths[0]
            self._reads_archive = True
        self._beside = SummaryFolder(self._archive / layout.SUMMARIES_NAME)
        self._shared = self._beside if is_shared else None
        self._archive_origin = hashlib.sha256(os.fsencode(self._archive)).hexdigest()[:12]
        """Tells this archive's entries from others in the user's folder."""

    def _list_archived(self) -> set[str]:
        if self._reads_archive:
            with suppress(OSError):
                return {hour_label(hour) for hour, _ in layout.hour_files(self._archive)}
        return set()

    @cached_property
    def _archived(self) -> set[str]:
        """The labels of the hours that the archive held when first asked."""
        return self._list_archived()

    def _places(self, hour: int, key: str) -> list[tuple[SummaryFolder, str]]:
        """Where an entry may lie, and under which name. The best place comes first."""
        places = []
        origin = _OTHER_INPUT
        if hour_label(hour) in self._archived:
            places.append((self._beside, entry_name(hour, _ARCHIVE, key)))
            origin = self._archive_origin
        if self._own:
            places.append((self._own, entry_name(hour, origin, key)))
        return places

    def _may_change(self, folder: SummaryFolder) -> bool:
        return folder in (self._shared, self._own)

    def get(self, hour: int, key: str) -> bytes | None:
        """None if the entry is missing or damaged."""
        for folder, name in self._places(hour, key):
            content = folder.read(name)
            data = None if content is None else _unsealed(hour, key, content)
            if data is not None:
                if self._may_change(folder):
                    folder.mark_used(name)
                return data
        return None

    def put(self, hour: int, key: str, data: bytes) -> None:
        content = _sealed(hour, key, data)
        problem = "there is no folder for the cache"
        for folder, name in self._places(hour, key):
            if self._may_change(folder):
                try:
                    self._check_room(folder, hour, len(content))
                    folder.write(name, content)
                except OSError as error:
                    problem = f"{folder.path}: {error.strerror or error}"
                else:
                    return
        self.problem = problem

    def _check_room(self, folder: SummaryFolder, hour: int, size: int) -> None:
        if folder == self._shared:
            # By now retention may have taken the hour, or its disk may have been unmounted.
            plain = layout.hour_path(self._archive, hour)
            if not (layout.compressed_path(plain).exists() or plain.exists()):
                raise OSError(errno.ENOENT, "the hour has gone")
        if size > self._limit_bytes:
            raise OSError(errno.EFBIG, "one summary is larger than cache_gb")
        # The last of the disk is the recorder's.
        if _free_bytes(folder.path) - size < self._reserve_bytes:
            raise OSError(errno.ENOSPC, "the disk has less room than recording.warn_free_mb")

    def close(self) -> None:
        """Deletes the entries of hours that the archive has lost, and enforces the size limit."""
        for folder, origin in ((self._shared, _ARCHIVE), (self._own, self._archive_origin)):
            if folder:
                entries = folder.survey()
                orphans = self._orphans([entry for entry in entries if entry.origin == origin])
                for entry in orphans:
                    folder.delete(entry.name)
                kept = [entry for entry in entries if entry not in orphans]
                folder.shrink(kept, self._limit_bytes)

    def _orphans(self, entries: list[Entry]) -> set[Entry]:
        if all(entry.hour_label in self._archived for entry in entries):
            return set()
        # Hours may have been recorded during the analysis, so the archive is listed again.
        archived = self._list_archived()
        if not archived:  # Its disk may only be away.
            return set()
        return {entry for entry in entries if entry.hour_label not in archived}
