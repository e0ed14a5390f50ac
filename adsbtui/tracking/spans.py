"""Gathers messages into spans.

A span stands for a run of messages that are all counted alike. Each aircraft has three open spans,
one each for its position reports, status messages and velocities, so that these can alternate
without ending one another. A message extends the open span of its kind if it has the same
condition, map cell, altitude band, capture and hour, and follows without a long pause. Otherwise
that span is closed, which copies it to the output, and the message begins a new one.

For example, an aircraft sends 240 position reports with NIC 8, then 20 with NIC 0, and then 100
with NIC 8 again. Within one cell and hour, these are three spans, with counts of 240, 20 and 100.

One more open span, of the kind `RECORDING`, belongs to no aircraft. Any message extends it, so the
pauses between such spans are the times in which nothing was recorded.
"""

import adsbtui.modes.compilable  # noqa: F401
from adsbtui.basics.jit import inlined, unsigned
from adsbtui.basics.times import HOUR
from adsbtui.formats.messages import UNTIMED, Fate, Message, Messages
from adsbtui.modes.altitude import NO_ALTITUDE
from adsbtui.modes.me import placed
from adsbtui.tracking import condition
from adsbtui.tracking.bands import NO_BAND
from adsbtui.tracking.records import NEVER, NO_CELL, SILENCE, Kind, Output, Span


@inlined
def is_timed(message: Message) -> bool:
    return message["flags"] & UNTIMED == 0


@inlined
def extend(
    span: Span, message: Message, packed: int, cell: int, band: int, gap: int, output: Output
) -> bool:
    """Adds a message's time to an open span, and returns whether it had to begin a new one.

    A pause of more than `gap` microseconds ends a span. The caller adds to the span's count.
    """
    time = message["time"]
    if (
        span["condition"] == packed
        and span["cell"] == cell
        and span["band"] == band
        and span["capture"] == message["capture"]
        and span["hour"] <= time < span["hour"] + HOUR
        and span["first"] - gap <= time <= span["last"] + gap
    ):
        span["first"] = min(span["first"], time)
        span["last"] = max(span["last"], time)
        return False
    if span["first"] != NEVER:
        totals = output.totals
        output.closed[totals["spans"]] = span
        totals["spans"] += 1
    span["first"] = time
    span["last"] = time
    span["hour"] = time - time % HOUR
    span["count"] = 0
    span["condition"] = packed
    span["cell"] = cell
    span["band"] = band
    span["lowest_ft"] = NO_ALTITUDE
    span["capture"] = message["capture"]
    return True


@inlined
def _extend_recording(message: Message, output: Output) -> None:
    packed = placed(Kind.RECORDING.value, condition.KIND)
    if not is_timed(message):
        packed |= placed(1, condition.UNTIMED)
    extend(output.recording, message, packed, NO_CELL, NO_BAND, SILENCE, output)


@inlined
def _is_one_stretch(block: Messages) -> bool:
    """Whether all these messages are sure to fall into the same span of the recording."""
    first = block[0]
    time = first["time"]
    for number in range(len(block)):
        message = block[unsigned(number)]
        if (
            message["time"] < time
            or message["fate"] == Fate.OTHER_RECEIVER.value
            or message["capture"] != first["capture"]
            or is_timed(message) != is_timed(first)
        ):
            return False
        time = message["time"]
    return time - first["time"] <= SILENCE and time // HOUR == first["time"] // HOUR


@inlined
def note_recorded(message: Message, output: Output) -> None:
    """Extends the recording's span over one message, whose fate is decided."""
    if message["fate"] != Fate.OTHER_RECEIVER.value:
        _extend_recording(message, output)
    if message["fate"] == Fate.COUNTED.value:
        recording = output.recording
        recording["count"] += 1


@inlined
def note_recording(block: Messages, counted: int, output: Output) -> None:
    """Extends the recording's span over a block, `counted` of whose messages were counted."""
    recording = output.recording
    if _is_one_stretch(block):
        # This is the usual case, and takes one step for the whole block.
        _extend_recording(block[0], output)
        recording["last"] = max(recording["last"], block[len(block) - 1]["time"])
        recording["count"] += counted
        return
    for number in range(len(block)):
        note_recorded(block[number], output)
