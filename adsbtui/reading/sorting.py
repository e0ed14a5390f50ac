"""Sorting a file that is out of time order, in bounded memory.

The file is cut into runs that fit in memory. Each run is sorted and set aside in a spool, and the
merge then treats the runs as it would several files.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeAlias

import numpy as np

from adsbtui.basics.records import join
from adsbtui.formats.found import DISORDER
from adsbtui.formats.messages import Message, MessageField, Messages
from adsbtui.reading.merge import FEW_STREAMS, Batches, Stream, in_time_order
from adsbtui.reading.order import in_order
from adsbtui.reading.spool import Spool

MessageSpool: TypeAlias = Spool[Message, MessageField]

_BATCH_MESSAGES = 32768
_SMALL_BATCH_MESSAGES = 2048


class OutOfOrderError(Exception):
    """A file that began in time order went back in time. Its reader must start again."""


def earliest_if_unordered(batches: Iterable[Messages]) -> int | None:
    """The earliest time, if some message is more than `DISORDER` before an earlier one."""
    firsts = []
    latest = 0
    unordered = False
    for batch in filter(len, batches):
        times = batch["time"]
        reached = np.maximum(np.maximum.accumulate(times), latest)
        if (times < reached - DISORDER).any():
            unordered = True
        latest = int(reached[-1])
        firsts.append(int(times.min()))
    return min(firsts) if unordered else None


def _pieces(batches: Iterator[Messages], length: int) -> Iterator[Messages]:
    """The batches joined into pieces of at least `length` messages, except for the last."""
    held = []
    count = 0
    for batch in batches:
        held.append(batch)
        count += len(batch)
        if count >= length:
            yield join(held)
            held = []
            count = 0
    if count:
        yield join(held)


def sorted_runs(
    batches: Batches, file: int, spool: MessageSpool, run_length: int, limit: int | None = None
) -> list[Stream]:
    """Sorts the messages in runs, which wait in the spool. Those after `limit` stay as they are."""
    runs: list[Stream] = []
    count = 0
    for piece in _pieces(batches, run_length):
        run = in_order(piece)
        first = int(run["time"][0])
        if limit is not None and count >= limit:
            return [*runs, Stream(first, file, partial(_resume, run, batches))]
        runs.append(Stream(first, file, partial(_read_run, spool, spool.length, len(run))))
        spool.append(run)
        count += len(run)
    return runs


def as_one_stream(runs: list[Stream], on_late: Callable[[int], None]) -> Stream:
    first = min(run.first for run in runs)
    return Stream(first, runs[0].file, lambda _: in_time_order(runs, Counter(), on_late))


def _read_run(spool: MessageSpool, start: int, length: int, open_streams: int) -> Batches:
    block = _SMALL_BATCH_MESSAGES if open_streams >= FEW_STREAMS else _BATCH_MESSAGES
    return spool.read(block, start, start + length)


def _resume(run: Messages, rest: Batches, _open_streams: int) -> Batches:
    yield run
    yield from rest
