"""What a reader and a text kernel must do."""

from dataclasses import dataclass, field
from typing import Protocol

from adsbtui.basics.records import Bytes
from adsbtui.formats.messages import Messages

_MOST_EXAMPLES = 3


@dataclass
class Flaws:
    """What a reader could not make sense of."""

    bad_lines: int = 0
    examples: list[tuple[int, str]] = field(default_factory=list)
    """The first few bad lines' numbers, and what is wrong with each."""
    skipped_bytes: int = 0
    remarks: list[str] = field(default_factory=list)
    """Warnings in the format's own words, each to follow the file's name."""

    def bad_line(self, number: int, problem: str) -> None:
        self.bad_lines += 1
        if len(self.examples) < _MOST_EXAMPLES:
            self.examples.append((number, problem))


class Reader(Protocol):
    """Turns a file's bytes into messages. How the bytes are split makes no difference."""

    flaws: Flaws
    """Complete after `finish`."""

    def feed(self, chunk: bytes) -> Messages: ...

    def finish(self, cut: bool = False) -> Messages:
        """Ends the file. It was `cut` if it stopped being readable before its end."""


class Kernel(Protocol):
    """Reads the lines of `data[at:end]` into `out[count:]`, one message for each.

    It stops before the first line that it is not sure of, and returns `at` and `count` as they then
    stand. `scanning.PADDING` bytes follow `end`.
    """

    def __call__(
        self, data: Bytes, at: int, end: int, out: Messages, count: int, /
    ) -> tuple[int, int]: ...
