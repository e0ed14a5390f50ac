"""Decides whether a reading that fits no clock means another clock, a pause or a restart."""

from adsbtui.basics.jit import inlined
from adsbtui.basics.times import MINUTE, SECOND
from adsbtui.formats.clock import Clock
from adsbtui.formats.messages import Message, Messages
from adsbtui.reading.timeline.capture import (
    CONFIRMING_FRAMES,
    STRAY,
    State,
    add_clock,
    can_follow,
    lateness_allowed,
    receiver_of,
)
from adsbtui.reading.timeline.clocks import NO_CLOCK, Clocks, belongs, reading, time_on
from adsbtui.reading.timeline.lookahead import (
    NO_PAUSE,
    NOT_HEARD,
    kind_by_rate,
    old_clock_goes_on,
    only_rises,
    votes_for,
)

_SPARE_CLOCKS = 16
"""Past this many clocks, a reading that is not seen to recur stays out of the table."""
_SIGN_OF_NOISE = 100
"""After this many jumps in a row, or strays in all, the searches are cut short."""
_SHORT_LOOKAHEAD = 100
_LOOKAHEAD_AMID_STRAYS = 1024
_LONGEST_PAUSE_OF_A_STRAY = MINUTE
# How long a clock may be silent and still go on. After a far jump the wait is longer, because a
# reading is then less likely to fit by chance.
_SHORTEST_WAIT = 30 * SECOND
_LONGEST_WAIT = 10 * MINUTE
# A capture is busy if it has this many frames, and they came at less than this mean interval.
_BUSY_FRAMES = 1000
_BUSY_INTERVAL = SECOND // 10


@inlined
def _paused_clock(ahead: Messages, known: Clocks, receiver: int, state: State) -> int:
    """The clock that best explains the jump as a pause, or `NO_CLOCK`."""
    now = state["now"]
    best = NO_CLOCK
    best_time = 0
    most_votes = 0
    for number in range(len(known)):
        clock = known[number]
        time = time_on(clock, ahead[0]["time"], now)
        if time <= now or not belongs(clock, receiver) or not can_follow(time, state):
            continue
        is_stray = clock["aligned"] and clock["frames"] < CONFIRMING_FRAMES
        if is_stray and time - now > _LONGEST_PAUSE_OF_A_STRAY:
            continue
        # After a long pause a reading is ahead on several clocks. On the right one, all go on.
        votes = votes_for(ahead, known, time) if state["merged"] else 0
        if best == NO_CLOCK or votes > most_votes or (votes == most_votes and time < best_time):
            best = number
            best_time = time
            most_votes = votes
    return best


@inlined
def _is_last_of_a_busy_capture(ahead: Messages, known: Clocks, state: State) -> bool:
    """Nothing can confirm the last reading, and a busy receiver does not pause for one frame."""
    frames = known[0]["frames"]
    busy = frames >= _BUSY_FRAMES and state["now"] - state["began"] < frames * _BUSY_INTERVAL
    return len(ahead) == 1 and busy and not state["at_boundary"]


@inlined
def _align(message: Message, kind: int, doubt: int, clocks: Clocks, state: State) -> int:
    """Adds a clock on which the message's reading is now, and returns its number or `STRAY`."""
    state["strays"] += 1
    if kind == Clock.NONE.value:
        if state["clock_count"] >= _SPARE_CLOCKS:
            return STRAY
        kind = state["kind"]
    offset = state["now"] - reading(kind, message["time"], 0)
    number = add_clock(clocks, state, kind, offset, receiver_of(message))
    clocks[number]["doubt"] = doubt
    clocks[number]["aligned"] = True
    state["merged"] = True
    return number


@inlined
def explain_jump(ahead: Messages, receiver: int, clocks: Clocks, state: State) -> int:
    """The clock of a reading that jumped: a new or a paused one. `NO_CLOCK` is a restart."""
    known = clocks[: state["clock_count"]]
    now = state["now"]
    ticks = ahead[0]["time"]
    state["jumps"] += 1
    if state["jumps"] > _SIGN_OF_NOISE:
        # Readings that are all noise would each cost a full search.
        ahead = ahead[:_SHORT_LOOKAHEAD]
    paused = _paused_clock(ahead, known, receiver, state)
    if paused != NO_CLOCK and not state["merged"] and only_rises(ahead, state["kind"]):
        return paused
    jump = abs(time_on(known[state["current"]], ticks, now) - now)
    wait = min(max(jump // 4, _SHORTEST_WAIT), _LONGEST_WAIT)
    pause = NO_PAUSE
    if paused != NO_CLOCK:
        pause = time_on(known[paused], ticks, now) - now
    sample = ahead[:_LOOKAHEAD_AMID_STRAYS] if state["strays"] > _SIGN_OF_NOISE else ahead
    kind = kind_by_rate(sample, known, now, state["kind"])
    likely = state["kind"] if kind == Clock.NONE.value else kind
    silence = old_clock_goes_on(ahead, likely, known, now, pause, lateness_allowed(state), wait)
    if silence != NOT_HEARD or _is_last_of_a_busy_capture(ahead, known, state):
        return _align(ahead[0], kind, max(silence, 0), clocks, state)
    return paused
