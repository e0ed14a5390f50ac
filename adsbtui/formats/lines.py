"""What all text formats share: how a line is cleaned, and why one may be bad."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from enum import Enum, auto
from typing import Protocol, TypeAlias, runtime_checkable

from adsbtui.modes.frame import Frame

LINE_LIMIT = 64 * 1024

ParseLine: TypeAlias = Callable[[str], list[Frame]]
"""Gives the frames of a cleaned line, which may be none, or raises `BadLineError`."""

_LIKE_FRAME = re.compile(r"[0-9A-Fa-f]{12}|\*0000;")
_WHOLE_FRAME = re.compile(
    r"""(?<![0-9A-F]) (?!\d{28}) [0-9A-F]{28} (?![0-9A-F])    # a long frame
      | [*@%<] [-+]? [0-9A-F]{14,} ;                          # a record, of Mode S or UAT
    """,
    re.ASCII | re.IGNORECASE | re.VERBOSE,
)
_LIKE_DATA = re.compile(
    r"""\d{9}                                # a Unix time
      | [0-9A-Fa-f]{12}                      # part of a frame
      | ^["\s]*\{                            # a JSON object
      | ^["\s]*\d+[-/.]\d+[-/.]\d+\W+\d+:    # a date and a time of day
    """,
    re.ASCII | re.VERBOSE,
)
_BYTE_ORDER_MARK = "\ufeff"
_NO_BREAK_SPACE = "\xa0"
_DOS_END_OF_FILE = "\x1a"


@runtime_checkable
class HoldsFrames(Protocol):
    """A `ParseLine` that keeps a frame back until a later line tells more of it."""

    def release(self) -> list[Frame]:
        """The frames that still wait when the file ends."""


class Reason(Enum):
    """Why a line is bad."""

    WRONG_SHAPE = auto()
    NO_FRAME = auto()
    BAD_FIELD = auto()
    BAD_TIME = auto()
    ROUNDED_TIME = auto()


class BadLineError(ValueError):
    """A line that is not a message of its format. Code reads `reason`; people read the text."""

    def __init__(self, reason: Reason, message: str) -> None:
        super().__init__(message)
        self.reason = reason


def clean_line(raw: bytes) -> str:
    """A line without what editors and spreadsheets add; empty if it is blank or a comment.

    A line with a frame in it is no comment: it is either read or reported.
    """
    line = raw.decode(errors="replace").replace(_BYTE_ORDER_MARK, "").replace(_NO_BREAK_SPACE, " ")
    line = line.strip(" \r\n" + _DOS_END_OF_FILE)
    is_blank = not line.strip(' \t,;|"')
    is_comment = line.startswith("#") and not holds_frame(line)
    return "" if is_blank or is_comment else line


def unify_line_ends(data: bytes, line_end: bytes) -> bytes:
    """Puts a line feed after each line that ends in something else, such as a lone CR."""
    return data if line_end == b"\n" else data.replace(line_end, line_end + b"\n")


def could_hold_frame(line: str) -> bool:
    return bool(_LIKE_FRAME.search(line))


def holds_frame(text: str) -> bool:
    """Stricter than `could_hold_frame`: a long number or a checksum does not pass."""
    return bool(_WHOLE_FRAME.search(text))


def looks_like_data(line: str) -> bool:
    """Tells a damaged first row, which must be reported, from a title or a banner."""
    return bool(_LIKE_DATA.search(line))


def count_frames(parse_line: ParseLine, lines: Iterable[str]) -> int:
    """How many frames a parser finds in these lines."""
    count = 0
    for line in lines:
        with suppress(BadLineError):
            count += len(parse_line(line))
    return count
