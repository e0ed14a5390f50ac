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
_DOS_END_OF_FILE = "\x1a"
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,2})?", re.ASCII)


def printable(text: str) -> str:
    """The text with `?` for control characters and undecodable bytes, safe for a terminal."""
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else "?" for character in text)


def quoted(text: str, limit: int = 60) -> str:
    """Outside text as an error message quotes it."""
    ellipsis = "..." if len(text) > limit else ""
    return f"'{printable(text[:limit])}{ellipsis}'"


def counted(number: int, noun: str) -> str:
    """'1 file', '2,000 files'."""
    ending = "" if number == 1 else "s"
    return f"{number:,} {noun}{ending}"


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of unmarked UTF-16, reveal."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even = head[0:256:2]
    odd = head[1:256:2]
    if _is_utf_16(low_bytes=even, high_bytes=odd):
        return "utf-16-le"
    if _is_utf_16(low_bytes=odd, high_bytes=even):
        return "utf-16-be"
    return None


def _is_utf_16(low_bytes: bytes, high_bytes: bytes) -> bool:
    """In text that is mostly ASCII, nearly every high byte is zero, and no low byte is."""
    if len(high_bytes) < 4 or 0 in low_bytes:
        return False
    return high_bytes.count(0) >= 0.9 * len(high_bytes)


def read_small_text(path: Path, limit: int = SMALL_FILE_LIMIT) -> str:
    """A small text file, however it was saved, with `\\n` line ends.

    Bytes that are not UTF-8 become U+FFFD. That is harmless in a comment, but the caller should
    refuse it in a value.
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
    text = re.sub(r"\r+\n?", "\n", text)
    text = text.replace("\N{BYTE ORDER MARK}", "").replace("\N{NO-BREAK SPACE}", " ")
    return text.rstrip(_DOS_END_OF_FILE)


def parse_number(text: str) -> float:
    """A finite number, with a decimal point or a decimal comma."""
    cleaned = text.strip().replace("\N{MINUS SIGN}", "-")
    if not _NUMBER.fullmatch(cleaned) or len(cleaned) > 100:
        raise InputError(f"{quoted(text)} is not a number")
    return float(cleaned.replace(",", "."))


def size(byte_count: float) -> str:
    """512 B, 98 MB, 1.2 GB."""
    units = ["B", "kB", "MB", "GB", "TB"]
    while byte_count >= 999.5 and len(units) > 1:
        byte_count /= 1000
        units.pop(0)
    unit = units[0]
    decimals = 1 if byte_count < 9.95 and unit != "B" else 0
    return f"{byte_count:.{decimals}f} {unit}"
