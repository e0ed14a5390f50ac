"""Sorting a file that is out of time order, in bounded memory."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from adsbtui.basics.jit import Array
from adsbtui.basics.records import join
from adsbtui.formats.detect import DISORDER
from adsbtui.reading.merge import Batches, Stream, in_time_order
from adsbtui.reading.order import in_order
from adsbtui.reading.spool import Spool

FEW_STREAMS = 4
"""With more open at once, each is read in small pieces."""


class OutOfOrderError(Exception):
    """A file that began in time order went back in time. Its reader must start again."""


def earliest_if_unordered(batches: Iterable[Array]) -> int | None:
    """The earliest time, if some message is more than `DISORDER` before an earlier one."""
    firsts = []
    latest = 0
    unordered = False
    for batch in filter(len, batches):
        times = batch["time"]
        reached = np.maximum(np.maximum.accumulate(times), latest)
        unordered |= bool((times < reached - DISORDER).any())
        latest = int(reached[-1])
        firsts.append(int(times.min()))
    return min(firsts) if unordered else None


def _pieces(batches: Iterator[Array], length: int) -> Iterator[Array]:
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
    batches: Batches, file: int, spool: Spool, run_length: int, limit: int | None = None
) -> list[Stream]:
    """Sorts the messages in runs, which wait in the spool. Those after `limit` stay as they are."""
    runs: list[Stream] = []
    count = 0
    for piece in _pieces(batches, run_length):
        run = in_order(piece)
        first = int(run["time"][0])
        if limit is not None and count >= limit:
            return [*runs, Stream(first, file, partial(_resume, run, batches))]
        runs.append(Stream(first, file, partial(_replay, spool, spool.length, len(run))))
        spool.append(run)
        count += len(run)
    return runs


def as_one_stream(runs: list[Stream], on_late: Callable[[int], None]) -> Stream:
    first = min(run.first for run in runs)
    return Stream(first, runs[0].file, lambda _: in_time_order(runs, Counter(), on_late))


def _replay(spool: Spool, start: int, length: int, others: int) -> Batches:
    return spool.read(2048 if others >= FEW_STREAMS else 32768, start, start + length)


def _resume(run: Array, rest: Batches, _others: int) -> Batches:
    yield run
    yield from rest
