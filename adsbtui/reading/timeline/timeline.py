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

`placing` applies these rules. `Timeline` holds back a jump and what follows it until `LOOKAHEAD`
messages have come, or the input ends. Every decision then sees the same frames, wherever the input
was cut.

A new clock's rate is measured against the known ones. That of a capture's first clock comes from
the file's head (`formats.clock`).
"""

from collections import deque

import numpy as np

from adsbtui.basics.jit import Array, record
from adsbtui.basics.records import join
from adsbtui.basics.text import counted
from adsbtui.basics.times import DAY
from adsbtui.formats.clock import NO_HINTS, Clock, Hints
from adsbtui.formats.messages import MESSAGE, UNTIMED
from adsbtui.reading.timeline.clocks import (
    CLOCK,
)
from adsbtui.reading.timeline.lookahead import (
    LOOKAHEAD,
)
from adsbtui.reading.timeline.placing import STATE, STRAY, advance, begin_capture, follow, settled

UNDATED_START = -(1 << 60)
"""Where a timeline without dates begins: far enough below zero to stay there."""


class Timeline:
    """Unrelated captures follow one another on it, each under a number of its own.

    Messages come out in the order in which they went in, but not always at once.
    """

    def __init__(self, start: int | None) -> None:
        self._start = start
        time = UNDATED_START if start is None else start
        self._state = record(STATE, now=time, trusted=time)
        self._clocks = np.zeros(STRAY, CLOCK)
        self._held: list[Array] = []
        self._given = 0
        self._placed = 0
        self._files: deque[tuple[int, Clock, Hints]] = deque()
        """Files that are yet to begin, each after so many messages."""

    @property
    def captures(self) -> int:
        return int(self._state["capture"])

    def begin_file(self, clock: Clock, hints: Hints = NO_HINTS) -> None:
        self._files.append((self._given, clock, hints))

    def place(self, batch: Array) -> Array:
        """Takes messages with clock readings, and returns those that now have their times.

        A message of no named receiver gets the number of its clock as its receiver.
        """
        self._held.append(batch)
        self._given += len(batch)
        is_waiting = len(self._held) > 1 and self._given - self._placed < LOOKAHEAD
        return batch[:0] if is_waiting else self._release(ended=False)

    def finish(self) -> Array:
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

    def _release(self, ended: bool) -> Array:
        messages = join(self._held) if self._held else MESSAGE.empty()
        at = 0
        while True:
            stop = self._files[0][0] - self._placed if self._files else len(messages)
            at = self._place_part(messages, at, stop, ended)
            if at < stop or not self._files:
                break
            _, clock, hints = self._files.popleft()
            self._enter_file(clock, hints)
        self._held = [messages[at:]] if at < len(messages) else []
        self._placed += at
        return messages[:at]

    def _place_part(self, messages: Array, at: int, stop: int, ended: bool) -> int:
        state = self._state
        if state["kind"] == Clock.NONE:
            part = messages[at:stop]
            part["time"] = state["seam"]
            part["capture"] = state["capture"] & 0xFFFF
            part["flags"] |= UNTIMED
            return stop
        # `advance` could do all this, but takes seconds to compile. A steady clock is spared that.
        begins_plainly = not (state["clocks"] or state["main_reading"])
        if begins_plainly and at < stop and messages[at]["time"] > 0:
            begin_capture(messages[at:], self._clocks, state)
        if state["clocks"] and not (state["at_seam"] or state["merged"] or state["restarting"]):
            at = follow(messages, at, stop, self._clocks, state)
        return advance(messages, at, stop, ended, self._clocks, state) if at < stop else stop

    def _enter_file(self, clock: Clock, hints: Hints) -> None:
        state = self._state
        before = Clock(state["kind"])
        state["seam"] = settled(state)
        state["at_seam"] = True
        state["restarting"] = False
        state["kind"] = clock
        state["main_reading"] = hints.main_reading
        # The heads of two parts of a merged feed may show different clocks; the readings decide.
        if clock == Clock.NONE or (clock != before and min(clock, before) < Clock.MHZ_12):
            state["clocks"] = 0
            state["capture"] += 1
        if clock != before:
            state["dates_gps"] = False
            if clock == Clock.GPS and self._start is not None and hints.gps_lead is not None:
                # GPS time needs only a date from `start`.
                state["dates_gps"] = True
                state["gps_lead"] = hints.gps_lead
                state["gps_near"] = self._start if self._start % DAY else self._start + DAY // 2
