"""Merges streams of messages by time, opening each only when its turn comes.

Each open stream holds the messages that it has read and not yet given. The stream that is furthest
behind is read next. Then whatever lies `DISORDER` before the least time that all have reached is
given out, sorted: no stream that is nearly in order can still bring anything earlier.
"""

import math
from bisect import bisect_left
from collections import Counter, deque
from collections.abc import Callable, Generator
from dataclasses import dataclass
from itertools import count, pairwise

import numpy as np

from adsbtui.basics.jit import Array
from adsbtui.basics.records import join, select
from adsbtui.formats.detect import DISORDER
from adsbtui.formats.messages import MESSAGE, OVERLAP_SHIFT, OVERLAPS
from adsbtui.reading.order import find_repeats, in_order, label_overlaps

Batches = Generator[Array, None, None]

_MOST_HELD = 200_000
"""Messages of one stream that wait for their turn at most, should its time stand still."""


@dataclass(frozen=True)
class Stream:
    """Messages that are in time order, or nearly."""

    first: int
    file: int
    """Which file they are from."""
    open: Callable[[int], Batches]
    """Takes the number of streams that are open already, so that many can read in small pieces."""


class _OpenStream:
    def __init__(self, stream: Stream, others: int, overlap: int) -> None:
        self.file = stream.file
        self.overlap = overlap
        """Tells it apart from the other files that cover the same time."""
        self.streak = 0
        """How many of its last messages in a row only repeated another file's."""
        self.batches = stream.open(others)
        self.held = MESSAGE.empty()
        self.latest = stream.first
        self.ended = False

    @property
    def reached(self) -> float:
        return math.inf if self.ended else self.latest

    def pull(self) -> None:
        batch = next(self.batches, None)
        if batch is None:
            self.ended = True
        elif len(batch):
            self.held = in_order(join([self.held, batch]) if len(self.held) else batch)
            self.latest = int(self.held["time"][-1])

    def take(self, before: float) -> Array:
        times = self.held["time"]
        length = bisect_left(times, before, lo=max(0, len(times) - _MOST_HELD))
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
    streams: list[Stream], repeats: Counter[tuple[int, int]], on_late: Callable[[int], None]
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
            # By then it is known which of the open streams go on beside the next one.
            if laggard is None or (waiting and waiting[0].first + DISORDER < laggard.reached):
                stream = waiting.popleft()
                opened.append(_OpenStream(stream, len(opened), _free_overlap(stream, opened)))
                continue
            laggard.pull()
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


def _interleave(parts: list[tuple[_OpenStream, Array]], repeats: Counter[tuple[int, int]]) -> Array:
    streams = [stream for stream, _ in parts]
    batches = [batch for _, batch in parts]
    if all(earlier["time"][-1] < later["time"][0] for earlier, later in pairwise(batches)):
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

    sources = np.repeat(np.arange(len(streams)), [len(batch) for batch in batches])[order]
    repeated = np.full(len(order), -1)
    find_repeats(messages, sources, repeated)
    overlaps = np.array([stream.overlap for stream in streams])
    streaks = np.array([stream.streak for stream in streams])
    label_overlaps(messages, sources, repeated, overlaps, streaks)
    for stream, overlap, streak in zip(streams, overlaps.tolist(), streaks.tolist(), strict=True):
        stream.overlap = overlap
        stream.streak = streak

    is_repeat = repeated >= 0
    files = np.array([stream.file for stream in streams])
    later = files[sources[is_repeat]].tolist()
    repeats.update(zip(later, files[repeated[is_repeat]].tolist(), strict=True))
    return select(messages, ~is_repeat) if is_repeat.any() else messages
