"""How a long job tells its progress, and learns that it should stop."""

import time
from collections.abc import Callable

from adsbtui.basics.errors import CancelledError
from adsbtui.basics.text import size
from adsbtui.basics.times import duration

COMPILING = "compiling the engine; this happens once"


class Progress:
    """Shared between a job and whoever watches it. The watcher reads the fields when it likes."""

    def __init__(self, announce_compiling: Callable[[], None] | None = None) -> None:
        self.done = 0
        """Bytes of input read."""
        self.total: int | None = None
        """Bytes of input in all; None for a pipe, or until the files are listed."""
        self.messages = 0
        self.cancelled = False
        self.compilations = 0
        """How often the job, or one of its workers, has had to compile."""
        self._messages_at_compilation: int | None = None
        self._announce_compiling = announce_compiling
        self._first_seen: tuple[float, int] | None = None
        """The time, and the bytes done, when the watcher first saw messages."""

    @property
    def share(self) -> float | None:
        """The part that is done, from 0 to 1, or None if the total is not known."""
        return min(self.done / self.total, 1) if self.total else None

    @property
    def compiling(self) -> bool:
        """Whether the job has begun to compile, and has read nothing since."""
        return self._messages_at_compilation == self.messages

    def words(self) -> str:
        """How far the job is, how fast it goes, and the time left."""
        if self.compiling:
            return COMPILING
        if not self.messages:
            return "starting"
        rate = self._bytes_per_second()
        parts = [
            f"{self.share:.0%}" if self.share else size(self.done),
            f"{self.messages:,} messages",
        ]
        if rate > 0:
            parts.append(f"{size(rate)}/s")
        if rate > 0 and self.total:
            parts.append(f"{duration((self.total - self.done) / rate)} left")
        return ", ".join(parts)

    def _bytes_per_second(self) -> float:
        """Measured from the first messages on, so that compiling does not count as slow reading."""
        if self._first_seen is None:
            self._first_seen = (time.monotonic(), self.done)
        began, done_before = self._first_seen
        return (self.done - done_before) / max(time.monotonic() - began, 1e-3)

    def go_back_to(self, done: int, messages: int) -> None:
        """For work that has to be done again."""
        self.done = done
        self.messages = messages
        self._first_seen = None

    def note_compiling(self) -> None:
        if self._announce_compiling and not self.compilations:
            self._announce_compiling()
        self.compilations += 1
        self._messages_at_compilation = self.messages
        self._first_seen = None

    def cancel(self) -> None:
        self.cancelled = True

    def check(self) -> None:
        """Raises if the job was cancelled. The job calls this often."""
        if self.cancelled:
            raise CancelledError
