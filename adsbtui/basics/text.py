"""Text that comes from outside: decoding it, reading numbers from it, and showing it safely."""

import codecs
import re
from pathlib import Path

from adsbtui.basics.errors import InputError, describe_os_error

SMALL_FILE_LIMIT = 256 * 1024

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,2})?", re.ASCII)


def printable(text: str) -> str:
    """The text with control characters and undecodable bytes replaced, safe for a terminal or a log."""
    return text if text.isprintable() else "".join(c if c.isprintable() else "?" for c in text)


def quoted(text: str, limit: int = 60) -> str:
    """Outside text as an error message quotes it."""
    return f"'{printable(text[:limit])}{'...' if len(text) > limit else ''}'"


def counted(number: int, noun: str) -> str:
    """'1 file', '2,000 files'."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of unmarked UTF-16, reveal."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:256:2], head[1:256:2]
    for text, zeros, encoding in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if len(zeros) >= 4 and 0 not in text and zeros.count(0) >= 0.9 * len(zeros):
            return encoding
    return None


def read_small_text(path: Path, limit: int = SMALL_FILE_LIMIT) -> str:
    """A small text file, however it was saved, with `\\n` line ends.

    Bytes that are not UTF-8 become U+FFFD: harmless in a comment, and for the caller to refuse in a value.
    """
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(describe_os_error(error)) from None
    if len(data) > limit:
        raise InputError(
            f"{path}: larger than the limit of {limit // 1024:,} kB for this kind of file"
        )
    text = data.decode(marked_encoding(data) or "utf-8", errors="replace")
    return re.sub(r"\r+\n?", "\n", text).replace("\ufeff", "").replace("\xa0", " ").rstrip("\x1a")


def parse_number(text: str) -> float:
    """A finite number, with a decimal point or a decimal comma."""
    cleaned = text.strip().replace("\u2212", "-")
    if not _NUMBER.fullmatch(cleaned) or len(cleaned) > 100:
        raise InputError(f"{quoted(text)} is not a number")
    return float(cleaned.replace(",", "."))


def size(byte_count: float) -> str:
    """512 B, 98 MB, 1.2 GB."""
    units = ["B", "kB", "MB", "GB", "TB"]
    while byte_count >= 999.5 and len(units) > 1:
        byte_count /= 1000
        units.pop(0)
    return f"{byte_count:.{1 if byte_count < 9.95 and units[0] != 'B' else 0}f} {units[0]}"
