"""What a recorder publishes about itself every second."""

import hashlib
import os
import tempfile
from contextlib import suppress
from pathlib import Path

import msgspec
from msgspec import Struct, field

from adsbtui.archive.layout import STATUS_NAME
from adsbtui.basics.files import write_whole
from adsbtui.feeds.status import ReceiverStatus

_ROOT_UID = 0


class WriterStatus(Struct, kw_only=True):
    """How one writer is doing. Its counts are of messages, since the recorder started."""

    file: str | None = None
    file_bytes: int = 0
    written: int = 0
    last_write_s: float | None = None
    buffered: int = 0
    dropped: int = 0
    problem: str | None = None
    warning: str | None = None
    """An hour's file that cannot be written, while the present messages do reach the disk."""
    rescued: dict[str, int] = field(default_factory=dict)
    """Once stopped: how many messages were saved in each place outside the data folder."""
    lost_at_stop: int = 0
    """Once stopped: how many were lost to the trouble that it stopped in."""


class DiskStatus(Struct, kw_only=True):
    """The room on the data folder's disk, and how long it will last."""

    free_bytes: int | None = None
    archive_bytes: int = 0
    bytes_per_day: float | None = None
    days_left: float | None = None
    """None if it is not known yet, or if retention keeps the disk from filling."""
    low: bool = False
    problem: str | None = None
    """Why finished hours cannot be compressed or deleted."""


class Status(Struct, kw_only=True):
    """The content of `status.json`. Other releases read it too, so new fields need defaults."""

    schema: int = 1
    pid: int
    started: float
    updated: float
    """Unix time."""
    monotonic: float
    """The same instant on a clock that is never set."""
    stopped: bool = False
    receivers: list[ReceiverStatus]
    writer: WriterStatus
    legacy_writer: WriterStatus | None = None
    disk: DiskStatus
    warnings: dict[str, str] = field(default_factory=dict)
    """Trouble beside the recording, by subject: the alert command, the event log, the config."""


def spare_path(folder: Path) -> Path:
    """Where the status goes while the data folder cannot take it: in memory, if possible."""
    name = hashlib.sha256(os.fsencode(folder.resolve())).hexdigest()[:16]
    place = "/dev/shm" if os.path.isdir("/dev/shm") else tempfile.gettempdir()
    return Path(place) / f"adsbtui-{name}.json"


def publish(folder: Path, status: Status, folder_is_there: bool) -> None:
    content = msgspec.json.encode(status)
    spare = spare_path(folder)
    with suppress(OSError):
        if folder_is_there:
            write_whole(folder / STATUS_NAME, content)
            spare.unlink(missing_ok=True)
            return
    with suppress(OSError):
        write_whole(spare, content)  # The last one too: `stop` reads in it what was lost.


def read_status(folder: Path) -> Status | None:
    """The latest status, however old. Raises `PermissionError` if we may not read it."""
    found = []
    with suppress(FileNotFoundError, NotADirectoryError, IsADirectoryError, msgspec.DecodeError):
        found.append(msgspec.json.decode((folder / STATUS_NAME).read_bytes(), type=Status))
    with suppress(OSError, msgspec.DecodeError):
        # Anyone can write to the spare's folder, and `stop` acts on the pid in it.
        nearest = next(path for path in (folder, *folder.parents) if path.exists())
        trusted = {_ROOT_UID, os.getuid(), nearest.stat().st_uid}
        spare = spare_path(folder)
        if spare.lstat().st_uid in trusted:
            found.append(msgspec.json.decode(spare.read_bytes(), type=Status))
    return max(found, key=lambda status: status.updated, default=None)
