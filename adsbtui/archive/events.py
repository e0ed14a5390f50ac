"""The event log: one JSON object a line, only ever appended to."""

import errno
import os
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import msgspec
from msgspec import Struct

from adsbtui.archive.layout import EVENTS_NAME
from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.text import printable
from adsbtui.basics.times import iso, now, parse_time

_MOST_WAITING = 10_000


class Event(Struct, kw_only=True, omit_defaults=True, frozen=True):
    time: str
    event: str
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
    def moment(self) -> int:
        return parse_time(self.since or self.time)


def event(kind: str, text: str, **details: str | float | None) -> Event:
    return msgspec.convert(
        {"time": iso(now()), "event": kind, "text": printable(text)} | details, Event
    )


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
            lead = b"\n" if end and os.pread(file.fileno(), 1, end - 1) != b"\n" else b""
            while self._waiting:
                line = lead + msgspec.json.encode(self._waiting[0]) + b"\n"
                if file.write(line) != len(line):
                    file.truncate(end)
                    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
                end, lead = end + len(line), b""
                self._waiting.popleft()
            os.fsync(file.fileno())


class EventReader:
    """Reads a log, and after that only what was added. Lines that it cannot read are passed over."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / EVENTS_NAME
        self._offset = 0
        self._events: list[Event] = []

    def read(self) -> list[Event]:
        with suppress(OSError), self._path.open("rb") as file:
            if os.fstat(file.fileno()).st_size < self._offset:
                self._offset, self._events = 0, []
            file.seek(self._offset)
            for line in file:
                if line.endswith(b"\n"):
                    self._offset += len(line)
                    with suppress(msgspec.DecodeError, UnicodeDecodeError, InputError):
                        entry = msgspec.json.decode(line, type=Event)
                        parse_time(entry.time), entry.moment
                        self._events.append(entry)
        return list(self._events)
