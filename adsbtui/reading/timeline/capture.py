"""The state of the capture that is being placed, and how a new capture or clock begins."""

from typing import Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.basics.jit import inlined, kernel
from adsbtui.basics.records import Bool, Int64, RecordType
from adsbtui.basics.times import DAY, SECOND
from adsbtui.formats.clock import gps_time_of_day, nearest_with_time_of_day
from adsbtui.formats.messages import ANONYMOUS_RECEIVERS, Fate, Message, Messages
from adsbtui.reading.timeline.clocks import LATE, NEAR, Clocks, reading


class State(TypedDict):
    """All that the timeline remembers, apart from its clocks. Times are in microseconds."""

    now: Int64
    """The latest time so far."""
    trusted: Int64
    """The time of the last frame whose parity holds."""
    capture: Int64
    """The number of the present capture."""
    began: Int64
    """When the present capture began."""
    clock_count: Int64
    """How many entries of the table of clocks are in use."""
    current: Int64
    """The number of the last frame's clock."""
    kind: Int64
    """The `Clock` that the file's head shows."""
    main_reading: Int64
    """As in `ClockHints`."""
    gps_near: Int64
    """The moment that gives GPS time its date."""
    gps_lead: Int64
    """How far GPS time is ahead of UTC."""
    file_boundary: Int64
    """When the previous file ended."""
    most_clocks: Int64
    """The most clocks that any one capture has had, for the warning."""
    strays: Int64
    """How many readings were of clocks that were heard only once."""
    jumps: Int64
    """How many readings in a row have fitted no clock."""
    at_boundary: Bool
    """Whether this file has yet to bring a frame with sound parity."""
    follows_pauses: Bool
    """Whether a counter that has run on between two files is followed however long the pause."""
    dates_gps: Bool
    """Whether a capture that begins now takes its time from GPS."""
    merged: Bool
    """Whether this capture has a clock that was aligned to another."""
    restarting: Bool
    """Whether a restart is waiting for a frame with sound parity."""


StateField: TypeAlias = Literal[
    "now",
    "trusted",
    "capture",
    "began",
    "clock_count",
    "current",
    "kind",
    "main_reading",
    "gps_near",
    "gps_lead",
    "file_boundary",
    "most_clocks",
    "strays",
    "jumps",
    "at_boundary",
    "follows_pauses",
    "dates_gps",
    "merged",
    "restarting",
]
STATE = RecordType[State, StateField](State, align=True)

STRAY = ANONYMOUS_RECEIVERS - 1
"""The clock number of a reading that has no place in the table. It is also the table's length."""
CONFIRMING_FRAMES = 2
"""A clock with fewer frames than this may be just a wild reading."""

_LONGEST_PAUSE = DAY
# A file whose clock begins within these limits continues the one before it.
_LEAST_STEP_BETWEEN_FILES = -SECOND // 10
_LONGEST_STEP_BETWEEN_FILES = 10 * SECOND


@inlined
def is_trusted(message: Message) -> bool:
    """Only a frame whose parity holds can show that a clock restarted."""
    return message["fate"] == Fate.COUNTED.value


@inlined
def receiver_of(message: Message) -> int:
    """The receiver as 64 bits, like every other number, so that each kernel is compiled once."""
    return np.int64(message["receiver"])  # type: ignore[return-value]


@inlined
def lateness_allowed(state: State) -> int:
    return LATE if state["merged"] else NEAR


@inlined
def settled_time(state: State) -> int:
    """The time at which the next capture would begin."""
    if state["at_boundary"]:
        return state["file_boundary"]
    return max(state["trusted"], state["now"] - NEAR)


@inlined
def can_follow(time: int, state: State) -> bool:
    """Whether this time can be in the same capture as the frames before it."""
    if not state["at_boundary"]:
        return time - state["now"] <= _LONGEST_PAUSE
    step = time - state["file_boundary"]
    longest = _LONGEST_PAUSE if state["follows_pauses"] else _LONGEST_STEP_BETWEEN_FILES
    return step <= longest and (state["merged"] or step >= _LEAST_STEP_BETWEEN_FILES)


@kernel
def add_clock(clocks: Clocks, state: State, kind: int, offset: int, receiver: int) -> int:
    """Enters a clock in the table. In a full one it replaces the longest silent."""
    number = state["clock_count"]
    if number < len(clocks):
        state["clock_count"] += 1
    else:
        number = 0
        for other in range(len(clocks)):
            if clocks[other]["heard"] < clocks[number]["heard"]:
                number = other
    clock = clocks[number]
    clock["kind"] = kind
    clock["offset"] = offset
    clock["doubt"] = 0
    clock["heard"] = state["now"]
    clock["frames"] = 0
    clock["receiver"] = receiver
    clock["aligned"] = False
    return number


@inlined
def begin_capture(ahead: Messages, clocks: Clocks, state: State) -> None:
    """Starts a capture on the file's main clock, which need not be that of the first frame."""
    first = ahead[0]
    if state["at_boundary"] and state["main_reading"]:
        for message in ahead:
            if message["time"] == state["main_reading"]:
                first = message
                break
    now = settled_time(state)
    if state["dates_gps"]:
        time_of_day = gps_time_of_day(first["time"]) - state["gps_lead"]
        now = nearest_with_time_of_day(time_of_day, state["gps_near"])
    if state["clock_count"]:
        state["capture"] += 1
    state["now"] = now
    state["trusted"] = now
    state["began"] = now
    state["clock_count"] = 0
    state["merged"] = False
    state["at_boundary"] = False
    state["dates_gps"] = False
    state["restarting"] = False
    offset = now - reading(state["kind"], first["time"], 0)
    state["current"] = add_clock(clocks, state, state["kind"], offset, receiver_of(first))
