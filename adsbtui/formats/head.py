"""A file's first bytes, in the forms in which formats look at them."""

import re
from dataclasses import dataclass
from datetime import UTC, tzinfo
from functools import cached_property

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import marked_encoding
from adsbtui.formats.avr import AvrParser
from adsbtui.formats.lines import LINE_LIMIT, clean_line, could_hold_frame, unify_line_ends
from adsbtui.formats.time_cells import YEAR_LAST, order_of_dates

SAMPLE_LINES = 60
_HEADER_LINES = 5
"""A header is looked for within this many lines."""
_TWO_RECORDS_BYTES = 200


class UnknownFormatError(InputError):
    """Nothing in these bytes looks like a recording."""


class HeadTooShortError(InputError):
    """The format is known, but what decides how to read the file lies further on."""


@dataclass(frozen=True)
class Head:
    """The beginning of a file, decompressed. It is read as text only when a format asks."""

    data: bytes
    whole: bool
    """Whether the file ends here."""
    zone: tzinfo = UTC
    """The zone of times that carry none."""
    zone_given: bool = False
    """Whether the user chose `zone`."""
    start: int | None = None
    """When the user says that input without dates began."""
    asterix_edition: str | None = None
    """The edition that the user chose, such as "2.1", instead of the one that is detected."""
    may_grow: bool = False
    """Whether a format may raise `HeadTooShortError`, to be asked again with a longer head."""

    @cached_property
    def encoding(self) -> str | None:
        """None for UTF-8."""
        return marked_encoding(self.data)

    @cached_property
    def _text(self) -> bytes:
        if self.encoding:
            return self.data.decode(self.encoding, errors="replace").encode()
        return self.data

    @cached_property
    def line_end(self) -> bytes:
        for line_end in (b"\n", b"\r"):
            if line_end in self._text.rstrip():
                return line_end
        is_unbroken_avr = len(AvrParser().feed(self._text[:_TWO_RECORDS_BYTES])) > 1
        return b";" if is_unbroken_avr else b"\n"

    @cached_property
    def _raw_lines(self) -> list[bytes]:
        lines = unify_line_ends(self._text, self.line_end).split(b"\n")
        if not self.whole and len(lines) > 1:
            lines.pop()
        if len(lines) == 1 and len(lines[0]) > LINE_LIMIT:
            raise UnknownFormatError(
                f"not a recording: its first line is past the limit of {LINE_LIMIT // 1024} kB"
            )
        return lines

    @cached_property
    def lines(self) -> list[str]:
        """The whole lines, cleaned, without blank ones and comments."""
        cleaned = (clean_line(raw) for raw in self._raw_lines if len(raw) <= LINE_LIMIT)
        return [line for line in cleaned if line]

    @cached_property
    def comments(self) -> list[str]:
        """The comments at the top, one of which may be a table's header."""
        top = self._raw_lines[:_HEADER_LINES]
        return [raw.decode(errors="replace") for raw in top if raw.startswith(b"#")]

    @cached_property
    def sample(self) -> list[str]:
        """Some lines, from shortly before the first that could hold a frame: banners are long."""
        start = next((n for n, line in enumerate(self.lines) if could_hold_frame(line)), 0)
        return self.lines[max(0, start - _HEADER_LINES) : start + SAMPLE_LINES]

    @cached_property
    def day_first(self) -> bool | None:
        """Whether dates such as 03/04/2026 have the day first, if any of them tells."""
        return order_of_dates(self.lines) if self.sample_has(YEAR_LAST) else None

    def sample_has(self, pattern: re.Pattern[str]) -> bool:
        return bool(pattern.search("\n".join(self.sample)))
