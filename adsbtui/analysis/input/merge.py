"""Merges streams of messages by time, opening each only when its turn comes."""

import math
from bisect import bisect_left
from collections import Counter, deque
from collections.abc import Callable, Generator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from adsbtui.basics.jit import Array
from adsbtui.formats.compiled.order import find_repeats, settle
from adsbtui.formats.detect import DISORDER
from adsbtui.formats.messages import MESSAGE, join, select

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
    """Takes the number of streams that are open already, so that many at once can read in smaller pieces."""


class _Lane:
    def __init__(self, stream: Stream, others: int) -> None:
        self.file, self.batches = stream.file, stream.open(others)
        self.held = np.empty(0, MESSAGE)
        self.reached: float = stream.first
        self._before_step = 0

    def pull(self) -> None:
        batch = next(self.batches, None)
        if batch is None:
            self.reached = math.inf
        elif len(batch):
            sorted_already = len(self.held)
            self.held = join([self.held, batch]) if sorted_already else batch
            self._before_step = settle(self.held, np.empty(1, MESSAGE), sorted_already)
            self.reached = int(self.held["time"][-1])

    def take(self, before: float) -> Array:
        times = self.held["time"]
        count = bisect_left(times, before, lo=max(self._before_step, len(times) - _MOST_HELD))
        taken, self.held, self._before_step = self.held[:count], self.held[count:], 0
        return taken


def in_time_order(streams: list[Stream], repeats: Counter[tuple[int, int]]) -> Batches:
    """All the messages. One that an earlier file holds too is left out, and counted under the two files."""
    waiting, lanes = deque(sorted(streams, key=lambda stream: stream.first)), list[_Lane]()
    try:
        while waiting or lanes:
            laggard = min(lanes, key=lambda lane: lane.reached, default=None)
            if waiting and (laggard is None or waiting[0].first <= laggard.reached):
                lanes.append(_Lane(waiting.popleft(), len(lanes)))
                continue
            assert laggard
            laggard.pull()
            horizon = min([lane.reached for lane in lanes] + [waiting[0].first if waiting else math.inf])
            parts = [(lane.file, part) for lane in lanes if len(part := lane.take(horizon - DISORDER))]
            lanes = [lane for lane in lanes if len(lane.held) or lane.reached < math.inf]
            if parts:
                yield _interleave(parts, repeats)
    finally:
        for lane in lanes:
            lane.batches.close()


def _interleave(parts: list[tuple[int, Array]], repeats: Counter[tuple[int, int]]) -> Array:
    messages = join([part for _, part in parts])
    if all(earlier["time"][-1] < later["time"][0] for (_, earlier), (_, later) in pairwise(parts)):
        return messages
    order = np.argsort(messages["time"], kind="stable")
    files = np.repeat([file for file, _ in parts], [len(part) for _, part in parts])[order]
    messages, repeated = select(messages, order), np.full(len(order), -1)
    find_repeats(messages, files, repeated)
    is_repeat = repeated >= 0
    repeats.update(zip(files[is_repeat].tolist(), repeated[is_repeat].tolist(), strict=True))
    return select(messages, ~is_repeat) if is_repeat.any() else messages
