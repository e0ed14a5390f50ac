"""Gives each message its clock and its time, by the rules that `timeline` describes."""

import numpy as np

from adsbtui.basics.jit import Array, Record, inlined, kernel, unsigned, within
from adsbtui.basics.times import DAY, MINUTE, SECOND
from adsbtui.formats.clock import Clock, gps_time_of_day, nearest_with_time_of_day
from adsbtui.formats.messages import ANONYMOUS_RECEIVERS, Fate
from adsbtui.reading.timeline.clocks import (
    ANY_RECEIVER,
    LATE,
    NEAR,
    NO_CLOCK,
    Clocks,
    belongs,
    reading,
    running_clock,
    time_on,
)
from adsbtui.reading.timeline.lookahead import (
    LOOKAHEAD,
    NO_PAUSE,
    NOT_HEARD,
    kind_by_rate,
    old_clock_goes_on,
    only_rises,
    votes_for,
)

STATE = np.dtype(
    [
        ("now", "i8"),
        ("trusted", "i8"),  # The time of the last frame whose parity holds.
        ("capture", "i8"),
        ("began", "i8"),  # When this capture did.
        ("clocks", "i8"),  # How much of the table is in use.
        ("current", "i8"),  # The last frame's clock.
        ("kind", "i8"),  # The `Clock` that the file's head shows.
        ("main_reading", "i8"),  # See `Hints`.
        ("gps_near", "i8"),  # The moment that gives GPS time its date.
        ("gps_lead", "i8"),
        ("seam", "i8"),  # When the previous file ended.
        ("most_clocks", "i8"),  # Of any one capture, for the warning.
        ("strays", "i8"),  # Readings of clocks that were heard only once.
        ("jumps", "i8"),  # Readings in a row that fitted no clock.
        ("at_seam", "?"),  # No frame with sound parity has come in this file yet.
        ("dates_gps", "?"),  # Whether a capture that begins now takes its time from GPS.
        ("merged", "?"),  # Whether this capture has a clock that was aligned to another.
        ("restarting", "?"),  # A restart is waiting for a frame with sound parity.
    ],
    align=True,
)
STRAY = ANONYMOUS_RECEIVERS - 1
"""The number of a reading that has no place in the table."""
_SPARE_CLOCKS = 16
"""Past this many clocks, a reading that is not seen to recur stays out of the table."""
_SHORT_LOOK = 100
_LOOK_AMID_STRAYS = 1024
_LONGEST_PAUSE = DAY
_LONGEST_PAUSE_OF_A_STRAY = MINUTE
_BETWEEN_FILES = (-SECOND // 10, 10 * SECOND)
"""A file whose clock begins within these limits continues the one before it."""
_WAIT = (30 * SECOND, 10 * MINUTE)
"""How long a clock may be silent and still go on. A far jump makes chance less likely."""
_SAME_BURST = SECOND // 5
_DRIFT = 2000
"""A clock that lags by over a second gains one part in this many, more than any crystal loses."""
_BUSY_FRAMES = 1000
_BUSY_INTERVAL = SECOND // 10


@inlined
def _is_trusted(message: Record) -> bool:
    """Only a frame whose parity holds can show that a clock restarted."""
    return bool(message["fate"] == Fate.COUNTED.value)


@inlined
def _receiver_of(message: Record) -> int:
    """As wide as every other number, so that each kernel is compiled once."""
    return np.int64(message["receiver"])  # type: ignore[return-value]


@inlined
def _late(state: Record) -> int:
    return LATE if state["merged"] else NEAR


@inlined
def settled(state: Record) -> int:
    """The time at which the next capture would begin."""
    time: int = state["seam"] if state["at_seam"] else max(state["trusted"], state["now"] - NEAR)
    return time


@inlined
def _can_follow(time: int, state: Record) -> bool:
    """Whether this time can be in the same capture as the frames before it."""
    if not state["at_seam"]:
        return bool(time - state["now"] <= _LONGEST_PAUSE)
    step: int = time - state["seam"]
    return step <= _BETWEEN_FILES[1] and (state["merged"] or step >= _BETWEEN_FILES[0])


@kernel
def follow(messages: Array, at: int, stop: int, clocks: Clocks, state: Record) -> int:
    """Places messages for as long as they plainly continue the last one's clock: nearly always."""
    number = state["current"]
    clock = clocks[number]
    kind = clock["kind"]
    offset = clock["offset"]
    receiver = clock["receiver"]
    shown = receiver if receiver else number
    reach = _SAME_BURST if state["merged"] else NEAR
    capture = state["capture"]
    now = state["now"]
    trusted = state["trusted"]
    heard = clock["heard"]
    first = at
    while at < stop:
        message = messages[unsigned(at)]
        time = reading(kind, message["time"], now - offset) + offset
        if message["time"] <= 0 or message["receiver"] != receiver or not within(time - now, reach):
            break
        message["time"] = time
        message["capture"] = capture
        message["receiver"] = shown
        heard = time
        now = max(now, time)
        trusted = time if _is_trusted(message) else trusted
        at += 1
    state["now"] = now
    state["trusted"] = trusted
    clock["heard"] = heard
    clock["frames"] += at - first
    if at > first:
        state["jumps"] = 0
    return at


@kernel
def _add_clock(clocks: Clocks, state: Record, kind: int, offset: int, receiver: int) -> int:
    """Enters a clock in the table. In a full one it replaces the longest silent."""
    number: int = state["clocks"]
    if number < len(clocks):
        state["clocks"] += 1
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
def begin_capture(ahead: Array, clocks: Clocks, state: Record) -> None:
    """Begins with the file's main clock, which need not be that of the first frame."""
    first = ahead[0]
    if state["at_seam"] and state["main_reading"]:
        for message in ahead:
            if message["time"] == state["main_reading"]:
                first = message
                break
    now = settled(state)
    if state["dates_gps"]:
        time_of_day = gps_time_of_day(first["time"]) - state["gps_lead"]
        now = nearest_with_time_of_day(time_of_day, state["gps_near"])
    if state["clocks"]:
        state["capture"] += 1
    state["now"] = state["trusted"] = state["began"] = now
    state["clocks"] = 0
    state["merged"] = state["at_seam"] = state["dates_gps"] = state["restarting"] = False
    offset = now - reading(state["kind"], first["time"], 0)
    state["current"] = _add_clock(clocks, state, state["kind"], offset, _receiver_of(first))


@inlined
def _paused_clock(ahead: Array, known: Clocks, receiver: int, state: Record) -> int:
    """The clock that best explains the jump as a pause, or `NO_CLOCK`."""
    now = state["now"]
    best = NO_CLOCK
    best_time = 0
    most_votes = 0
    for number in range(len(known)):
        clock = known[number]
        time = time_on(clock, ahead[0]["time"], now)
        if time <= now or not belongs(clock, receiver) or not _can_follow(time, state):
            continue
        if clock["aligned"] and clock["frames"] < 2 and time - now > _LONGEST_PAUSE_OF_A_STRAY:
            continue
        # After a long pause a reading is ahead on several clocks. On the right one, all go on.
        votes = votes_for(ahead, known, time) if state["merged"] else 0
        if best == NO_CLOCK or votes > most_votes or (votes == most_votes and time < best_time):
            best = number
            best_time = time
            most_votes = votes
    return best


@inlined
def _is_last_of_a_busy_capture(ahead: Array, known: Clocks, state: Record) -> bool:
    """Nothing can confirm the last reading, and a busy receiver does not pause for one frame."""
    frames: int = known[0]["frames"]
    busy = frames >= _BUSY_FRAMES and state["now"] - state["began"] < frames * _BUSY_INTERVAL
    return len(ahead) == 1 and busy and not state["at_seam"]


@inlined
def _align(message: Record, kind: int, doubt: int, clocks: Clocks, state: Record) -> int:
    """Takes the reading for that of another clock, which reads this now."""
    state["strays"] += 1
    if kind == Clock.NONE.value:
        if state["clocks"] >= _SPARE_CLOCKS:
            return STRAY
        kind = state["kind"]
    offset = state["now"] - reading(kind, message["time"], 0)
    number = _add_clock(clocks, state, kind, offset, _receiver_of(message))
    clocks[number]["doubt"] = doubt
    clocks[number]["aligned"] = True
    state["merged"] = True
    return number


@inlined
def _explain_jump(ahead: Array, receiver: int, clocks: Clocks, state: Record) -> int:
    """The clock of a reading that jumped: a new or a paused one. `NO_CLOCK` is a restart."""
    known = clocks[: state["clocks"]]
    now = state["now"]
    ticks = ahead[0]["time"]
    state["jumps"] += 1
    if state["jumps"] > _SHORT_LOOK:
        # Readings that are all noise would each cost a full search.
        ahead = ahead[:_SHORT_LOOK]
    paused = _paused_clock(ahead, known, receiver, state)
    if paused != NO_CLOCK and not state["merged"] and only_rises(ahead, state["kind"]):
        return paused
    jump = abs(time_on(known[state["current"]], ticks, now) - now)
    wait = min(max(jump // 4, _WAIT[0]), _WAIT[1])
    pause = NO_PAUSE
    if paused != NO_CLOCK:
        pause = time_on(known[paused], ticks, now) - now
    sample = ahead[:_LOOK_AMID_STRAYS] if state["strays"] > _SHORT_LOOK else ahead
    kind = kind_by_rate(sample, known, now, state["kind"])
    likely = state["kind"] if kind == Clock.NONE.value else kind
    silence = old_clock_goes_on(ahead, likely, known, now, pause, _late(state), wait)
    if silence != NOT_HEARD or _is_last_of_a_busy_capture(ahead, known, state):
        return _align(ahead[0], kind, max(silence, 0), clocks, state)
    return paused


@inlined
def _receiver_to_match(message: Record, known: Clocks) -> int:
    """A receiver that is new may share the clock of another, as those with GPS time do."""
    receiver = _receiver_of(message)
    for clock in known:
        if clock["receiver"] == receiver:
            return receiver
    return ANY_RECEIVER


@inlined
def _count_clocks(known: Clocks, state: Record) -> None:
    count = 1
    for clock in known:
        if clock["aligned"] and clock["frames"] >= 2:
            count += 1
    state["most_clocks"] = max(state["most_clocks"], count)


@inlined
def _stamp(message: Record, time: int, number: int, state: Record) -> None:
    message["time"] = time
    message["capture"] = state["capture"]
    if message["receiver"] == 0:
        message["receiver"] = number


@inlined
def _place_on(number: int, message: Record, clocks: Clocks, state: Record) -> None:
    clock = clocks[number]
    if clock["receiver"] != message["receiver"]:
        receiver = _receiver_of(message)
        number = _add_clock(clocks, state, clock["kind"], clock["offset"], receiver)
        clock = clocks[number]
    time = time_on(clock, message["time"], state["now"])
    if state["merged"] and state["now"] - time > SECOND:
        lag = state["now"] - time
        doubted = min(lag, clock["doubt"])
        gain = min(lag, doubted + max(time - clock["heard"], 0) // _DRIFT)
        clock["doubt"] -= doubted
        clock["offset"] += gain
        time += gain
    clock["heard"] = time
    clock["frames"] += 1
    if clock["aligned"] and clock["frames"] == 2:
        state["strays"] -= 1
        _count_clocks(clocks[: state["clocks"]], state)
    state["current"] = number
    state["now"] = max(state["now"], time)
    state["restarting"] = False
    if _is_trusted(message):
        state["trusted"] = time
        state["at_seam"] = state["dates_gps"] = False
    _stamp(message, max(time, state["now"] - NEAR), number, state)


@kernel
def advance(
    messages: Array,
    at: int,
    stop: int,
    ended: bool,
    clocks: Clocks,
    state: Record,
) -> int:
    """Places `messages[at:stop]`. Returns `stop`, or where a jump must wait for more."""
    while at < stop:
        message = messages[at]
        ticks = message["time"]
        if ticks <= 0 and state["kind"] != Clock.MICROSECONDS.value:
            _stamp(message, settled(state), 0, state)
            at += 1
            continue
        known = clocks[: state["clocks"]]
        receiver = _receiver_to_match(message, known)
        number = running_clock(known, ticks, receiver, state["now"], _late(state))
        if number != NO_CLOCK:
            state["jumps"] = 0
            time = time_on(known[number], ticks, state["now"])
            number = number if _can_follow(time, state) else NO_CLOCK
        if number == NO_CLOCK and (_is_trusted(message) or not state["restarting"]):
            ahead = messages[at : at + LOOKAHEAD]
            if len(ahead) < LOOKAHEAD and not ended and (len(known) or state["main_reading"]):
                break
            if len(known):
                number = _explain_jump(ahead, receiver, clocks, state)
            if number == NO_CLOCK and (_is_trusted(message) or not len(known)):
                begin_capture(ahead, clocks, state)
                continue
            state["restarting"] = number == NO_CLOCK
        at += 1
        if number == NO_CLOCK:
            _stamp(message, settled(state), 0, state)
        elif number == STRAY:
            _stamp(message, state["now"], number, state)
        else:
            _place_on(number, message, clocks, state)
            if not state["at_seam"] and clocks[state["current"]]["frames"] >= 2:
                at = follow(messages, at, stop, clocks, state)
    return at
