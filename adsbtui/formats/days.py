"""Moments for messages that have only their time since UTC midnight: `Clock.TIME_OF_DAY`.

Each message goes on the day that puts it nearest to those before it. So midnight passes unnoticed,
even if messages are out of order around it or come from stations whose clocks differ. A wild time
must not carry the rest off to another day, so a jump is followed only once others confirm it.
"""

from dataclasses import replace
from statistics import median_low
from typing import Literal, TypeAlias, TypedDict

from adsbtui.basics.jit import kernel, within
from adsbtui.basics.records import Int64, Ints, RecordType
from adsbtui.basics.text import counted
from adsbtui.basics.times import DAY, HOUR
from adsbtui.formats import scanning  # noqa: F401  (makes clock.py compilable)
from adsbtui.formats.clock import Clock, nearest_with_time_of_day
from adsbtui.formats.found import Format
from adsbtui.formats.messages import Messages

_LONGEST_STEP = HOUR
"""A longer one, either way, is a jump."""
_CONFIRMING_ROWS = 8
_OPENING_ROWS = 15


class _Count(TypedDict):
    now: Int64
    """The time of the last message that was no stray."""
    stray: Int64
    """The time of the last message that was."""
    strays_in_a_row: Int64
    """How many of the last messages were strays that agree with each other."""
    jumps: Int64


_CountField: TypeAlias = Literal["now", "stray", "strays_in_a_row", "jumps"]
_COUNT = RecordType[_Count, _CountField](_Count)


@kernel
def _place(messages: Messages, count: _Count) -> None:
    for message in messages:
        time = nearest_with_time_of_day(message["time"], count["now"])
        message["time"] = time
        if not within(time - count["now"], _LONGEST_STEP):
            if not within(time - count["stray"], _LONGEST_STEP):
                count["strays_in_a_row"] = 0
            count["stray"] = time
            count["strays_in_a_row"] += 1
            if count["strays_in_a_row"] < _CONFIRMING_ROWS:
                continue
            count["jumps"] += 1
        count["now"] = time
        count["strays_in_a_row"] = 0


class Days:
    """Counts the days of one file, whose first message is at about `first`."""

    def __init__(self, first: int) -> None:
        self._count = _COUNT.one()
        self._count["now"] = first

    @property
    def now(self) -> int:
        return int(self._count["now"])

    def place(self, batch: Messages) -> Messages:
        """Turns the batch's times of day into moments, and returns it."""
        _place(batch, self._count)
        return batch

    def warnings(self) -> list[str]:
        jumps = int(self._count["jumps"])
        if not jumps:
            return []
        return [
            f"the time of day jumps by over an hour, {counted(jumps, 'time')}; each jump was taken "
            "to be under 12 hours, forward or back, so what follows may be dated a day too early"
        ]


def with_times_of_day(found: Format, times: Ints) -> Format:
    """The format of a file without dates, whose first messages have these times of day."""
    opening = median_low(times[:_OPENING_ROWS].tolist()) if len(times) else 0
    steps = (times - opening + DAY // 2) % DAY - DAY // 2
    steps = steps[abs(steps) <= _LONGEST_STEP]
    earliest = int(steps.min(initial=0))
    first = (opening + earliest) % DAY
    length = int(steps.max(initial=0)) - earliest
    return replace(found, clock=Clock.TIME_OF_DAY, readings=(first, first + length))
