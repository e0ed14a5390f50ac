"""Merges streams of messages by time, opening each only when its turn comes.

A stream is the messages of one file. They may be out of order by up to `DISORDER`. Each open stream
holds the messages that it has read and not yet given out. The merge repeats three steps:

1. Find the open stream that is furthest behind. If it has passed the beginning of the next waiting
   stream, open that one. Otherwise read a batch from it.
2. Take the horizon: the least time that every stream has reached.
3. Give out, sorted, all that lies more than `DISORDER` before the horizon. No stream that is nearly
   in order can still bring anything earlier.

So an archive of thousands of hours has only one or two files open at a time.

Files that cover the same time are either one recording twice, or the recordings of two receivers.
A message that two files hold with the very same time is a repeat, and is given once. For the rest,
each such file gets a small number, its overlap, which goes into the flags of its messages. That is
how later steps tell two receivers apart even if neither has a name.
"""

import math
from bisect import bisect_left
from collections import Counter, deque
from collections.abc import Callable, Generator
from dataclasses import dataclass
from itertools import count, pairwise
from typing import TypeAlias

import numpy as np

from adsbtui.basics.records import join, select
from adsbtui.basics.times import HOUR
from adsbtui.formats.found import DISORDER
from adsbtui.formats.messages import MESSAGE, OVERLAP_SHIFT, OVERLAPS, Messages
from adsbtui.formats.reports import DETAILS
from adsbtui.reading.order import NOT_REPEATED, find_repeats, in_order, label_overlaps

Batches: TypeAlias = Generator[Messages, None, None]
Repeats: TypeAlias = Counter[tuple[int, int, int]]
"""Messages that were left out, by their hour, the file that repeated them and the one before."""

FEW_STREAMS = 4
"""Once this many streams are open, any further one is read in small pieces."""
_MOST_HELD = 200_000
"""A stream holds no more messages than this, even if its time stands still."""


@dataclass(frozen=True)
class Stream:
    """Messages that are in time order, or nearly."""

    first: int
    """The time of the earliest message."""
    file: int
    """Which file they are from."""
    open: Callable[[int], Batches]
    """Takes the number of streams that are open already, so that many can read in small pieces."""


class _OpenStream:
    """A stream that is being read. `held` is sorted, and has what was read but not given out."""

    def __init__(self, stream: Stream, open_streams: int, overlap: int) -> None:
        self.file = stream.file
        self.overlap = overlap
        """Tells it apart from the other files that cover the same time."""
        self.streak = 0
        """How many of its last messages in a row only repeated another file's."""
        self.batches = stream.open(open_streams)
        self.held = MESSAGE.empty()
        self.latest = stream.first
        self.ended = False

    @property
    def reached(self) -> float:
        return math.inf if self.ended else self.latest

    def read_batch(self) -> None:
        batch = next(self.batches, None)
        if batch is None:
            self.ended = True
        elif len(batch):
            self.held = in_order(join([self.held, batch]) if len(self.held) else batch)
            self.latest = int(self.held["time"][-1])

    def take(self, before: float) -> Messages:
        """Gives up the messages before a time, and any that are too many to hold."""
        times = self.held["time"]
        length = bisect_left(times, before, lo=max(0, len(times) - _MOST_HELD))
        if length and not self.ended and self.held[length - 1]["size"] == DETAILS:
            length -= (
                1  # They wait for their report, or another file's messages could come between.
            )
        taken = self.held[:length]
        self.held = self.held[length:]
        return taken


def _free_overlap(stream: Stream, opened: list[_OpenStream]) -> int:
    """The least number that no other file has while this stream runs."""
    taken = {
        other.overlap
        for other in opened
        if other.file != stream.file and other.latest > stream.first + DISORDER
    }
    return next(number for number in count() if number not in taken) % OVERLAPS


def in_time_order(
    streams: list[Stream], repeats: Repeats, on_late: Callable[[int], None]
) -> Batches:
    """All the messages. One that an earlier file holds too is left out, and counted in `repeats`.

    `on_late` gets the file of a stream that brings messages earlier than some that were given.
    """
    waiting = deque(sorted(streams, key=lambda stream: stream.first))
    opened: list[_OpenStream] = []
    given_until = -math.inf
    try:
        while waiting or opened:
            laggard = min(opened, key=lambda stream: stream.reached, default=None)
            # Opening it no sooner lets `_free_overlap` see which streams go on beside it.
            if laggard is None or (waiting and waiting[0].first + DISORDER < laggard.reached):
                stream = waiting.popleft()
                opened.append(_OpenStream(stream, len(opened), _free_overlap(stream, opened)))
                continue
            laggard.read_batch()
            if len(laggard.held) and laggard.held["time"][0] < given_until:
                on_late(laggard.file)
            horizon = min(stream.reached for stream in opened)
            if waiting:
                horizon = min(horizon, waiting[0].first)
            taken = [(stream, stream.take(horizon - DISORDER)) for stream in opened]
            opened = [stream for stream in opened if len(stream.held) or not stream.ended]
            if parts := [(stream, part) for stream, part in taken if len(part)]:
                messages = _interleave(parts, repeats)
                given_until = int(messages["time"][-1])
                yield messages
    finally:
        for open_stream in opened:
            open_stream.batches.close()


def _interleave(parts: list[tuple[_OpenStream, Messages]], repeats: Repeats) -> Messages:
    """Sorted batches of several streams as one, labelled with their overlaps, without repeats."""
    streams = [stream for stream, _ in parts]
    batches = [batch for _, batch in parts]
    # Usually the batches simply follow one another, so there is nothing to sort or to compare.
    if all(one["time"][-1] < after["time"][0] for one, after in pairwise(batches)):
        for stream, batch in parts:
            stream.streak = 0
            if stream.overlap:
                batch["flags"] |= stream.overlap << OVERLAP_SHIFT
        return join(batches)

    messages = join(batches)
    order = np.argsort(messages["time"], kind="stable")
    messages = select(messages, order)
    if len({stream.file for stream in streams}) == 1:
        return messages  # These are the sorted runs of one file.

    stream_of_message = np.repeat(np.arange(len(streams)), [len(batch) for batch in batches])[order]
    repeated = np.full(len(order), NOT_REPEATED)
    find_repeats(messages, stream_of_message, repeated)
    overlaps = np.array([stream.overlap for stream in streams])
    streaks = np.array([stream.streak for stream in streams])
    label_overlaps(messages, stream_of_message, repeated, overlaps, streaks)
    for stream, overlap, streak in zip(streams, overlaps.tolist(), streaks.tolist(), strict=True):
        stream.overlap = overlap
        stream.streak = streak

    is_repeat = repeated != NOT_REPEATED
    files = np.array([stream.file for stream in streams])
    is_counted = is_repeat & (messages["size"] != DETAILS)
    later = files[stream_of_message[is_counted]].tolist()
    earlier = files[repeated[is_counted]].tolist()
    hours = (messages["time"][is_counted] // HOUR * HOUR).tolist()
    repeats.update(zip(hours, later, earlier, strict=True))
    return select(messages, ~is_repeat) if is_repeat.any() else messages
