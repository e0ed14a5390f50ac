"""Gives each message its clock and its time, by the rules that `timeline` describes.

`follow` is the short loop that places nearly every message. `advance` handles all the other cases,
and hands back to `follow` as soon as a clock runs steadily again.
"""

from adsbtui.basics.jit import inlined, kernel, unsigned, within
from adsbtui.basics.times import SECOND
from adsbtui.formats.clock import Clock
from adsbtui.formats.messages import Message, Messages
from adsbtui.reading.timeline.capture import (
    CONFIRMING_FRAMES,
    STRAY,
    State,
    add_clock,
    begin_capture,
    can_follow,
    is_trusted,
    lateness_allowed,
    receiver_of,
    settled_time,
)
from adsbtui.reading.timeline.clocks import (
    ANY_RECEIVER,
    NEAR,
    NO_CLOCK,
    Clocks,
    reading,
    running_clock,
    time_on,
)
from adsbtui.reading.timeline.jumps import explain_jump
from adsbtui.reading.timeline.lookahead import LOOKAHEAD

_SAME_BURST = SECOND // 5
"""In a merged feed, a longer step than this may already be to another receiver's clock."""
_DRIFT = 2000
"""A clock that lags by over a second gains one part in this many, more than any crystal loses."""


@kernel
def follow(messages: Messages, at: int, stop: int, clocks: Clocks, state: State) -> int:
    """Places messages for as long as they plainly continue the last one's clock: nearly always."""
    number = state["current"]
    clock = clocks[number]
    kind = clock["kind"]
    offset = clock["offset"]
    receiver = clock["receiver"]
    receiver_to_write = receiver if receiver else number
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
        message["receiver"] = receiver_to_write
        heard = time
        now = max(now, time)
        if is_trusted(message):
            trusted = time
        at += 1
    state["now"] = now
    state["trusted"] = trusted
    clock["heard"] = heard
    clock["frames"] += at - first
    if at > first:
        state["jumps"] = 0
    return at


@inlined
def _receiver_to_match(message: Message, known: Clocks) -> int:
    """A receiver that is new may share the clock of another, as those with GPS time do."""
    receiver = receiver_of(message)
    for clock in known:
        if clock["receiver"] == receiver:
            return receiver
    return ANY_RECEIVER


@inlined
def _count_clocks(known: Clocks, state: State) -> None:
    """Counts the first clock and each confirmed one after it, for the warning."""
    count = 1
    for clock in known:
        if clock["aligned"] and clock["frames"] >= CONFIRMING_FRAMES:
            count += 1
    state["most_clocks"] = max(state["most_clocks"], count)


@inlined
def _stamp(message: Message, time: int, number: int, state: State) -> None:
    message["time"] = time
    message["capture"] = state["capture"]
    if message["receiver"] == 0:
        message["receiver"] = number


@inlined
def _place_on(number: int, message: Message, clocks: Clocks, state: State) -> None:
    """Gives a message its time on the clock `number`, and brings the clock and state up to date."""
    clock = clocks[number]
    if clock["receiver"] != message["receiver"]:
        receiver = receiver_of(message)
        number = add_clock(clocks, state, clock["kind"], clock["offset"], receiver)
        clock = clocks[number]
    time = time_on(clock, message["time"], state["now"])
    if state["merged"] and state["now"] - time > SECOND:
        # The clock lags. Its offset catches up by what was in doubt, and by what drift explains.
        lag = state["now"] - time
        doubted = min(lag, clock["doubt"])
        gain = min(lag, doubted + max(time - clock["heard"], 0) // _DRIFT)
        clock["doubt"] -= doubted
        clock["offset"] += gain
        time += gain
    clock["heard"] = time
    clock["frames"] += 1
    if clock["aligned"] and clock["frames"] == CONFIRMING_FRAMES:
        state["strays"] -= 1
        _count_clocks(clocks[: state["clock_count"]], state)
    state["current"] = number
    state["now"] = max(state["now"], time)
    state["restarting"] = False
    if is_trusted(message):
        state["trusted"] = time
        state["at_boundary"] = False
        state["dates_gps"] = False
    _stamp(message, max(time, state["now"] - NEAR), number, state)


@kernel
def advance(
    messages: Messages,
    at: int,
    stop: int,
    ended: bool,
    clocks: Clocks,
    state: State,
) -> int:
    """Places `messages[at:stop]`. Returns `stop`, or where a jump must wait for more."""
    while at < stop:
        message = messages[at]
        ticks = message["time"]
        if ticks <= 0 and state["kind"] != Clock.MICROSECONDS.value:
            _stamp(message, settled_time(state), 0, state)
            at += 1
            continue
        known = clocks[: state["clock_count"]]
        receiver = _receiver_to_match(message, known)
        number = running_clock(known, ticks, receiver, state["now"], lateness_allowed(state))
        if number != NO_CLOCK:
            state["jumps"] = 0
            time = time_on(known[number], ticks, state["now"])
            if not can_follow(time, state):
                number = NO_CLOCK
        # Once a restart is suspected, only a frame with sound parity is worth another search.
        if number == NO_CLOCK and (is_trusted(message) or not state["restarting"]):
            ahead = messages[at : at + LOOKAHEAD]
            if len(ahead) < LOOKAHEAD and not ended and (len(known) or state["main_reading"]):
                break
            if len(known):
                number = explain_jump(ahead, receiver, clocks, state)
            if number == NO_CLOCK and (is_trusted(message) or not len(known)):
                begin_capture(ahead, clocks, state)
                continue
            state["restarting"] = number == NO_CLOCK
        at += 1
        if number == NO_CLOCK:
            _stamp(message, settled_time(state), 0, state)
        elif number == STRAY:
            _stamp(message, state["now"], number, state)
        else:
            _place_on(number, message, clocks, state)
            if not state["at_boundary"] and clocks[state["current"]]["frames"] >= CONFIRMING_FRAMES:
                at = follow(messages, at, stop, clocks, state)
    return at
