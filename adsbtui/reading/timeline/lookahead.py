"""What the frames after a jump say about it.

Each function takes `ahead`: the message that jumped and those after it, still with their readings
in the field `time`. A reading of 0 or less means that the frame has none. A stranger is a reading
that does not fit the clock or clocks being followed.
"""

from adsbtui.basics.jit import inlined, kernel, within
from adsbtui.basics.times import DAY, MINUTE, SECOND
from adsbtui.formats.clock import Clock, could_be_gps
from adsbtui.formats.messages import Message, Messages
from adsbtui.reading.timeline.clocks import (
    LATE,
    NEAR,
    NO_CLOCK,
    Clocks,
    belongs,
    reading,
    running_clock,
    time_on,
)

LOOKAHEAD = 1 << 15
"""No decision rests on more messages than this."""
NOT_HEARD = -1
NO_PAUSE = 2 * DAY
"""The length given for a jump that cannot be a pause. It is longer than any real one."""

inlined(could_be_gps)

_HORIZON = 2 * MINUTE
"""A search ends once the readings have covered this much time."""
_MOST_STRANGERS = 1024
"""A search ends after this many readings that tell it nothing."""
_SHORT_RUN = 3
"""Fewer rising readings in a row than this show clocks that take turns."""
_ONE_COUNTER = 64
"""So many readings in a row that only rise are not those of several clocks."""
_VOTERS = 1024
_MOST_MISSES = 64
"""`votes_for` asks `_VOTERS` readings, but gives up when this many have fitted no clock."""
_ENOUGH_TO_TELL_RATES = 15 * SECOND
_ENOUGH_FRAMES = 20
_CLOSE = SECOND // 4
"""A reading this far from where a rate puts it counts a quarter as much as one that is spot on."""
_BEYOND_CHANCE = 0.1
"""The least agreement that counts as evidence for a kind of clock."""
_USUAL_KIND_ADVANTAGE = 1.5
"""Another kind must agree this many times better than the file's own to be chosen."""


@inlined
def _least_lead(message: Message, clocks: Clocks, now: int, pause: int, wait: int) -> int:
    """How far past `now` a reading is on the known clock that fits it best; or `NOT_HEARD`."""
    least = NOT_HEARD
    for clock in clocks:
        lead = time_on(clock, message["time"], now) - now
        in_time = -LATE - clock["doubt"] <= lead <= wait and lead + clock["doubt"] < pause
        if in_time and belongs(clock, message["receiver"]) and (least == NOT_HEARD or lead < least):
            least = max(lead, 0)
    return least


@inlined
def _fits_a_pause(message: Message, clocks: Clocks, pause: int, now: int) -> bool:
    """After a pause of all, one clock may read what another did before it."""
    if pause == NO_PAUSE:
        return False
    return running_clock(clocks, message["time"], message["receiver"], now, NEAR) != NO_CLOCK


@inlined
def only_rises(ahead: Messages, kind: int) -> bool:
    """Whether the readings rise for minutes, as those of one clock do where traffic is thin."""
    first = reading(kind, ahead[0]["time"], 0)
    previous = first
    for place, message in enumerate(ahead[:_MOST_STRANGERS]):
        if message["time"] <= 0:
            continue
        value = reading(kind, message["time"], previous)
        if value < previous - NEAR:
            return False
        if place > _ONE_COUNTER and value - first > _HORIZON:
            return True
        previous = value
    return False


@kernel
def old_clock_goes_on(
    ahead: Messages,
    kind: int,
    clocks: Clocks,
    now: int,
    pause: int,
    late: int,
    wait: int,
) -> int:
    """How long until a known clock is heard as if there had been no jump; or `NOT_HEARD`.

    The reading that jumped is taken as one of `kind`, and measures the time that passes. A known
    clock may be silent for `wait` beyond that. It must show that less than `pause` has gone by, by
    more than the `late` that a frame may be.
    """
    first = reading(kind, ahead[0]["time"], 0)
    latest = first  # Of the clock that jumped.
    previous = first
    rising_from = first  # Where the present run of rising readings began.
    rising = 0  # How many it has.
    risen = 0  # The time that earlier runs took.
    strangers = 0
    silence = NOT_HEARD
    signs = 0  # Readings that show a known clock to go on.
    for message in ahead[1:]:
        if message["time"] <= 0:
            continue
        value = reading(kind, message["time"], latest)
        if not -NEAR <= value - previous <= DAY:
            # A run that was not short may be time that passed on a single counter.
            risen = 0 if rising < _SHORT_RUN else risen + previous - rising_from
            rising_from = value
            rising = 0
        if within(value - latest, NEAR):
            latest = value
        else:
            strangers += 1
            # A counter that restarted climbs through its old readings, which is no sign of life.
            in_this_run = previous - rising_from if rising else 0
            passed = max(latest - first, risen + in_this_run)
            lead = _least_lead(message, clocks, now + passed, pause - late, wait)
            resumed = now + pause + latest - first
            if (
                lead != NOT_HEARD
                and not within(value - previous, NEAR)
                and not _fits_a_pause(message, clocks, pause, resumed)
            ):
                # The first sign may come from yet another clock, so the nearest of a few counts.
                silence = min(silence, lead) if signs else lead
                signs += 1
                if silence <= NEAR or signs == _ENOUGH_FRAMES:
                    break
        previous = value
        rising += 1
        one_counter = rising > _ONE_COUNTER and value - rising_from > _HORIZON
        if one_counter or latest - first > _HORIZON or strangers > _MOST_STRANGERS:
            break
    return silence


@kernel
def kind_by_rate(ahead: Messages, clocks: Clocks, now: int, usual: int) -> int:
    """The kind of clock that keeps pace with the known ones from here on; else `Clock.NONE`."""
    best = Clock.NONE.value
    to_beat = 0.0
    kinds = (usual, Clock.MHZ_12.value, Clock.MHZ_20.value, Clock.GPS.value)
    for attempt, kind in enumerate(kinds):
        is_alternative = attempt > 0
        # A file that gives microseconds has no other kind of clock.
        if is_alternative and usual in (kind, Clock.MICROSECONDS.value):
            continue
        if kind == Clock.GPS.value and not could_be_gps(ahead[0]["time"]):
            continue
        agreement = _agreement(ahead, kind, clocks, now)
        if agreement > to_beat:
            best = kind
        if not is_alternative:
            agreement *= _USUAL_KIND_ADVANTAGE
        to_beat = max(to_beat, agreement, _BEYOND_CHANCE)
    return best


@kernel
def _agreement(ahead: Messages, kind: int, clocks: Clocks, start: int) -> float:
    """How many readings of no known clock a new one of this kind explains, and how closely."""
    first = reading(kind, ahead[0]["time"], 0)
    latest = first
    now = start
    agreement = 0.0
    explained = 0
    strangers = 0
    interleaved = False
    for message in ahead[1:]:
        ticks = message["time"]
        if ticks <= 0:
            continue
        known = running_clock(clocks, ticks, message["receiver"], now, LATE)
        if known != NO_CLOCK:
            time = time_on(clocks[known], ticks, now)
            if not interleaved and time - start < latest - first - LATE:
                # The known clock stood still, so this is another that passes its readings.
                break
            now = max(now, time)
            interleaved = True
            strangers = 0
        else:
            strangers += 1
            value = reading(kind, ticks, first)
            if within(value - latest, NEAR):
                latest = value
            error = abs(value - first - (now - start))
            # Before some time has passed, any rate would fit.
            if interleaved and error < min(LATE, (now - start) // 2):
                agreement += (_CLOSE / (_CLOSE + error)) ** 2
                explained += 1
        enough = now - start > _ENOUGH_TO_TELL_RATES and explained >= _ENOUGH_FRAMES
        if enough or now - start > _HORIZON or strangers > _MOST_STRANGERS:
            break
    return agreement


@kernel
def votes_for(ahead: Messages, clocks: Clocks, now: int) -> int:
    """How many of the next readings fit a known clock, if a pause has ended at `now`."""
    votes = 0
    misses = 0
    for message in ahead[:_VOTERS]:
        if message["time"] <= 0:
            continue
        known = running_clock(clocks, message["time"], message["receiver"], now, LATE)
        if known == NO_CLOCK:
            misses += 1
            if misses > _MOST_MISSES:
                break
        else:
            votes += 1
            now = max(now, time_on(clocks[known], message["time"], now))
    return votes
