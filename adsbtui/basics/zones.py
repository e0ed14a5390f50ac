"""Time zones, for times that were written without one.

A *local time* is what a wall clock shows, counted in microseconds as if it were UTC.
"""

import re
from dataclasses import dataclass, field
from datetime import UTC, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted
from adsbtui.basics.times import from_datetime, to_datetime

_OFFSET = re.compile(r"(?:UTC|GMT)?\s*([+-])(\d\d?)(?::?([0-5]\d))?", re.IGNORECASE | re.ASCII)
_LARGEST_OFFSET = timedelta(hours=14)


def parse_zone(text: str) -> tzinfo:
    """The zone that an IANA name or an offset stands for. Its `str` can be parsed again."""
    text = text.strip()
    if text.upper() in ("UTC", "GMT", "Z"):
        return UTC
    if match := _OFFSET.fullmatch(text):
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        if offset <= _LARGEST_OFFSET:
            return timezone(-offset if match[1] == "-" else offset)
    try:
        return ZoneInfo(text)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        for name in available_timezones():
            if name.lower() == text.lower():
                return ZoneInfo(name)
    raise InputError(
        f"{quoted(text)} is not a time zone: write a name such as Europe/Prague, "
        "or an offset such as +02:00"
    )


def moments_of(local: int, zone: tzinfo) -> tuple[int, int]:
    """The earlier and the later moment at which clocks show a local time.

    They differ only in the hour that is repeated at the end of summer time. A time in the hour that
    is skipped is read as by a clock that has not been put forward yet.
    """
    shown = to_datetime(local).replace(tzinfo=zone)
    earlier = from_datetime(shown)
    return earlier, max(earlier, from_datetime(shown.replace(fold=1)))


@dataclass
class LocalTimes:
    """Converts the local times of one file, which must be given in the file's order."""

    zone: tzinfo
    _previous: int | None = field(default=None, init=False)
    _in_second_pass: bool = field(default=False, init=False)

    def moment(self, local: int) -> int:
        """In the repeated hour, the second pass begins where the times step back."""
        if self.zone is UTC:
            return local
        earlier, later = moments_of(local, self.zone)
        # Rows may be a little out of order, so a small step back is not the change of the clocks.
        tolerance = 0 if self._in_second_pass else (later - earlier) // 12
        has_stepped_back = self._previous is not None and earlier < self._previous - tolerance
        self._in_second_pass = has_stepped_back and later > earlier
        self._previous = later if has_stepped_back else earlier
        return self._previous
