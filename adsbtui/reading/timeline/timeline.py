"""Turns the clock readings of captures without dates into one timeline.

A capture may be a merged feed, whose frames alternate between the clocks of several receivers. So
it has a table of clocks, each with the offset that turns its readings into times, and `now`, the
latest time so far. A frame belongs to the clock on which its reading is about now. Where the feed
has receiver ids, only that receiver's clocks are tried.

A reading that is about now on no clock is a jump. It can mean three things, and only the frames
after it can tell which (see `lookahead`):

    a known clock goes on as before        another clock, or a wild reading: its time is now
    none does, and the jump is forward     a pause: now moves on, for all clocks
    none does, and it is back, or too far  a restart: a new capture, with an empty table

`jumps` chooses among the three, `capture` keeps the state, and `placing` writes the times.
`Timeline` holds back a jump and what follows it until `LOOKAHEAD` messages have come, or the input
ends. Every decision then sees the same frames, wherever the input was cut.

A new clock's rate is measured against the known ones. That of a capture's first clock comes from
the file's head (`formats.clock`).
"""

from collections import deque
from typing import NamedTuple

from adsbtui.basics.records import join
from adsbtui.basics.text import counted
from adsbtui.basics.times import DAY
from adsbtui.formats.clock import NO_HINTS, Clock, ClockHints
from adsbtui.formats.messages import MESSAGE, UNTIMED, Messages
from adsbtui.reading.timeline.capture import STATE, STRAY, begin_capture, settled_time
from adsbtui.reading.timeline.clocks import KNOWN_CLOCK
from adsbtui.reading.timeline.lookahead import LOOKAHEAD
from adsbtui.reading.timeline.placing import advance, follow

UNDATED_START = -(1 << 60)
"""Where a timeline without dates begins: far enough below zero to stay there."""
CAPTURE_MASK = 0xFFFF
"""A message has 16 bits for its capture, so the numbers wrap around."""
_RECEIVER_CLOCKS = (Clock.MHZ_12, Clock.MHZ_20, Clock.GPS)
"""The kinds that can alternate within one merged feed."""


class _FileStart(NamedTuple):
    """A file that is yet to begin."""

    after_messages: int
    clock: Clock
    hints: ClockHints


class Timeline:
    """Unrelated captures follow one another on it, each under a number of its own.

    Messages come out in the order in which they went in, but not always at once.
    """

    def __init__(self, start: int | None) -> None:
        self._start = start
        time = UNDATED_START if start is None else start
        self._state = STATE.one()
        self._state["now"] = time
        self._state["trusted"] = time
        self._state["follows_pauses"] = start is not None
        self._clocks = KNOWN_CLOCK.zeros(STRAY)
        self._held: list[Messages] = []
        self._received = 0
        self._placed = 0
        self._files: deque[_FileStart] = deque()

    @property
    def captures(self) -> int:
        return int(self._state["capture"])

    @property
    def latest(self) -> int:
        return int(self._state["now"])

    def begin_file(self, clock: Clock, hints: ClockHints = NO_HINTS) -> None:
        self._files.append(_FileStart(self._received, clock, hints))

    def place(self, batch: Messages) -> Messages:
        """Takes messages with clock readings, and returns those that now have their times.

        A message of no named receiver gets the number of its clock as its receiver.
        """
        self._held.append(batch)
        self._received += len(batch)
        is_waiting = len(self._held) > 1 and self._received - self._placed < LOOKAHEAD
        return batch[:0] if is_waiting else self._release(ended=False)

    def finish(self) -> Messages:
        """The messages that were still held back when the input ended."""
        return self._release(ended=True)

    def warnings(self) -> list[str]:
        clocks = int(self._state["most_clocks"])
        strays = int(self._state["strays"])
        found = []
        if clocks:
            found.append(
                f"a capture has {clocks} clocks, as a feed merged from several receivers does; "
                "each was aligned by taking its first frame to be as old as the frame before it"
            )
        if strays:
            found.append(
                f"{counted(strays, 'frame')} had a clock reading far from all others, and got the "
                "time of the frame before"
            )
        return found

    def _release(self, ended: bool) -> Messages:
        """Places the held messages, file by file, as far as is possible yet, and returns them."""
        messages = join(self._held) if self._held else MESSAGE.empty()
        at = 0
        while True:
            stop = self._files[0].after_messages - self._placed if self._files else len(messages)
            at = self._place_part(messages, at, stop, ended)
            if at < stop or not self._files:
                break
            file = self._files.popleft()
            self._enter_file(file.clock, file.hints)
        self._held = [messages[at:]] if at < len(messages) else []
        self._placed += at
        return messages[:at]

    def _place_part(self, messages: Messages, at: int, stop: int, ended: bool) -> int:
        """Places `messages[at:stop]`, which are of one file. Returns how far it got."""
        state = self._state
        if state["kind"] == Clock.NONE:
            part = messages[at:stop]
            part["time"] = state["file_boundary"]
            part["capture"] = state["capture"] & CAPTURE_MASK
            part["flags"] |= UNTIMED
            return stop
        # `advance` could do all this, but takes seconds to compile. A steady clock is spared that.
        begins_plainly = not (state["clock_count"] or state["main_reading"])
        if begins_plainly and at < stop and messages[at]["time"] > 0:
            begin_capture(messages[at:], self._clocks, state)
        needs_care = state["at_boundary"] or state["merged"] or state["restarting"]
        if state["clock_count"] and not needs_care:
            at = follow(messages, at, stop, self._clocks, state)
        return advance(messages, at, stop, ended, self._clocks, state) if at < stop else stop

    def _enter_file(self, clock: Clock, hints: ClockHints) -> None:
        state = self._state
        before = Clock(state["kind"])
        state["file_boundary"] = settled_time(state)
        state["at_boundary"] = True
        state["restarting"] = False
        state["kind"] = clock
        state["main_reading"] = hints.main_reading
        # The heads of two parts of a merged feed may show different clocks; the readings decide.
        may_be_one_feed = clock in _RECEIVER_CLOCKS and before in _RECEIVER_CLOCKS
        if clock == Clock.NONE or (clock != before and not may_be_one_feed):
            state["clock_count"] = 0
            state["capture"] += 1
        if clock != before:
            state["dates_gps"] = False
            if clock == Clock.GPS and self._start is not None and hints.gps_lead is not None:
                # GPS time needs only a date from `start`. A bare date stands for its noon, so
                # that every time of day falls on that date.
                state["dates_gps"] = True
                state["gps_lead"] = hints.gps_lead
                state["gps_near"] = self._start if self._start % DAY else self._start + DAY // 2
