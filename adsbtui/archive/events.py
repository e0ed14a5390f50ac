"""The event log: one JSON object a line, only ever appended to."""

import errno
import os
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import TypedDict, Unpack

import msgspec
from msgspec import Struct

from adsbtui.archive.layout import EVENTS_NAME
from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.text import printable
from adsbtui.basics.times import iso, now, parse_time

_MOST_WAITING = 10_000


class EventKind(StrEnum):
    """What happened. The values are stored in users' logs, so they never change."""

    # The recorder.
    START = "start"
    STOP = "stop"
    CRASH = "crash"
    NOTE = "note"
    SIGNAL = "signal"
    ALERT = "alert"
    CLOCK_STEP = "clock_step"

    # One receiver's link.
    UP = "up"
    OUTAGE = "outage"
    FAILOVER = "failover"
    RETURN = "return"
    PAUSE = "pause"
    BACKLOG = "backlog"
    CLOCK = "clock"

    # The writer of the archive.
    DISK_TROUBLE = "disk_trouble"
    DISK_DROPPING = "disk_dropping"
    DISK_RECOVERED = "disk_recovered"
    DISK_REFUSED = "disk_refused"
    DISK_RESTORED = "disk_restored"

    # The writer of legacy files.
    LEGACY_TROUBLE = "legacy_trouble"
    LEGACY_DROPPING = "legacy_dropping"
    LEGACY_RECOVERED = "legacy_recovered"
    LEGACY_REFUSED = "legacy_refused"
    LEGACY_RESTORED = "legacy_restored"

    # The care of files that are already written.
    REPAIR = "repair"
    HOUSEKEEPING = "housekeeping"
    RETENTION = "retention"
    RETENTION_HELD = "retention_held"
    SUMMARY = "summary"

    @property
    def is_trouble(self) -> bool:
        """Whether an operator who reads the log should have this pointed out."""
        return self in _TROUBLE


_TROUBLE = {
    EventKind.CRASH,
    EventKind.OUTAGE,
    EventKind.DISK_TROUBLE,
    EventKind.DISK_DROPPING,
    EventKind.LEGACY_TROUBLE,
    EventKind.HOUSEKEEPING,
}
_KINDS = {kind.value: kind for kind in EventKind}


class Event(Struct, kw_only=True, omit_defaults=True, frozen=True):
    """One line of the log."""

    time: str
    """When it was noticed, in ISO 8601."""
    event: str
    """An `EventKind`, or a kind from another release, which must still be readable."""
    text: str
    """The event in words."""
    receiver: str | None = None
    address: str | None = None
    cause: str | None = None
    since: str | None = None
    """When it really began, if that was before it was noticed."""
    seconds: float | None = None
    dropped: int | None = None

    @property
    def kind(self) -> EventKind | None:
        """None for a kind that this release does not know."""
        return _KINDS.get(self.event)

    @property
    def is_trouble(self) -> bool:
        return self.kind is not None and self.kind.is_trouble

    @property
    def moment(self) -> int:
        """When it began, in microseconds since 1970."""
        return parse_time(self.since or self.time)


class Details(TypedDict, total=False):
    """The fields of an `Event` that only some kinds have."""

    receiver: str | None
    address: str | None
    cause: str | None
    since: str | None
    seconds: float | None
    dropped: int | None


def event(kind: EventKind | str, text: str, **details: Unpack[Details]) -> Event:
    """An event that is noticed now."""
    return Event(time=iso(now()), event=str(kind), text=printable(text), **details)


Log = Callable[[Event], None]


class EventLog:
    """Any thread may add. Events wait in memory until the disk takes them."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / EVENTS_NAME
        self._waiting: deque[Event] = deque(maxlen=_MOST_WAITING)
        self.problem: str | None = None
        """Why the last attempt to write failed."""

    def add(self, entry: Event) -> None:
        self._waiting.append(entry)

    def flush(self) -> None:
        if not self._waiting:
            return
        try:
            self._append_to(self._path)
            self.problem = None
        except OSError as error:
            error.filename = self._path
            self.problem = f"cannot write the event log {describe_os_error(error)}"

    def save_in(self, folder: Path) -> None:
        """Leaves the events that still wait in another folder, for the next recorder."""
        if self._waiting:
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                self._append_to(folder / EVENTS_NAME)

    def take_from(self, folder: Path) -> list[Event]:
        """Takes over what `save_in` left there, and returns it."""
        left = EventReader(folder).read()
        with suppress(OSError):
            (folder / EVENTS_NAME).unlink()
            self._waiting.extend(left)
        return left

    def _append_to(self, path: Path) -> None:
        with path.open("a+b", buffering=0) as file:
            end = file.seek(0, os.SEEK_END)
            # A crash may have torn the last line, which must not swallow the next event.
            is_torn = end > 0 and os.pread(file.fileno(), 1, end - 1) != b"\n"
            lead = b"\n" if is_torn else b""
            while self._waiting:
                line = lead + msgspec.json.encode(self._waiting[0]) + b"\n"
                if file.write(line) != len(line):
                    file.truncate(end)
                    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
                end += len(line)
                lead = b""
                self._waiting.popleft()
            os.fsync(file.fileno())


class EventReader:
    """Reads a log, and after that only what was added. Damaged lines are passed over."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / EVENTS_NAME
        self._offset = 0
        self._events: list[Event] = []

    def read(self) -> list[Event]:
        with suppress(OSError), self._path.open("rb") as file:
            if os.fstat(file.fileno()).st_size < self._offset:
                # The log was cut or replaced.
                self._offset = 0
                self._events = []
            file.seek(self._offset)
            for line in file:
                if line.endswith(b"\n"):
                    self._offset += len(line)
                    if entry := _parse(line):
                        self._events.append(entry)
        return list(self._events)


def _parse(line: bytes) -> Event | None:
    """None if the line is damaged. Its times are checked here, so that no reader fails on them."""
    try:
        entry = msgspec.json.decode(line, type=Event)
        parse_time(entry.time)
        if entry.since:
            parse_time(entry.since)
    except (msgspec.DecodeError, UnicodeDecodeError, InputError):
        return None
    return entry
