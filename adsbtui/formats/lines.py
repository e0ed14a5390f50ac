"""What all text formats share: how a line is cleaned, and why one may be bad."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from enum import Enum, auto
from typing import TypeAlias

from adsbtui.modes.frame import Frame

LINE_LIMIT = 64 * 1024

ParseLine: TypeAlias = Callable[[str], list[Frame]]
"""Gives the frames of a cleaned line, which may be none, or raises `BadLineError`."""

_LIKE_FRAME = re.compile(r"[0-9A-Fa-f]{12}|\*0000;")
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
    """A line without what editors and spreadsheets add; empty if it is blank or a comment."""
    line = raw.decode(errors="replace").replace(_BYTE_ORDER_MARK, "").replace(_NO_BREAK_SPACE, " ")
    line = line.strip(" \r\n" + _DOS_END_OF_FILE)
    is_blank = not line.strip(' \t,;|"')
    return "" if is_blank or line.startswith("#") else line


def unify_line_ends(data: bytes, line_end: bytes) -> bytes:
    """Puts a line feed after each line that ends in something else, such as a lone CR."""
    return data if line_end == b"\n" else data.replace(line_end, line_end + b"\n")


def could_hold_frame(line: str) -> bool:
    return bool(_LIKE_FRAME.search(line))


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
