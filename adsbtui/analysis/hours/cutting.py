"""Cuts a stream of messages into hours, each with its lead-in."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from adsbtui.basics.records import select
from adsbtui.basics.times import HOUR, MINUTE
from adsbtui.formats.messages import UNTIMED, Fate, Messages
from adsbtui.tracking.copies.loops import first_outside
from adsbtui.tracking.records import FIX_LIFE

LEAD_IN = FIX_LIFE + MINUTE
"""A fix lives for ten minutes, and the minute before that is for the pair that gave it."""


class Hour(NamedTuple):
    """`batches` must be read before the next hour is asked for, or not at all."""

    start: int
    lead_in: list[Messages]
    """The sound ADS-B frames of the last minutes before it."""
    batches: Iterator[Messages]


def by_hour(batches: Iterable[Messages]) -> Iterator[Hour]:
    """The messages must be in time order, or nearly. A slightly late one stays where it is."""
    previous = None
    ending: list[Messages] = []
    for start, parts in groupby(_labelled(batches), key=lambda labelled: labelled[0]):
        lead_in = ending if previous == start - HOUR else []
        ending = []
        hour_batches = _keeping_end((part for _, part in parts), start + HOUR - LEAD_IN, ending)
        yield Hour(start, lead_in, hour_batches)
        # An hour that nobody wanted is still the lead-in of the next.
        for _ in hour_batches:
            pass
        previous = start


def _labelled(batches: Iterable[Messages]) -> Iterator[tuple[int, Messages]]:
    """The batches, cut where an hour ends, each part with the start of its hour."""
    start = None
    for batch in batches:
        while len(batch):
            time = int(batch[0]["time"])
            if start is None or not start - HOUR <= time < start + HOUR:
                start = time - time % HOUR
            length = first_outside(batch, 0, start - HOUR, start + HOUR)
            yield start, batch[:length]
            batch = batch[length:]


def _keeping_end(
    batches: Iterable[Messages], since: int, kept: list[Messages]
) -> Iterator[Messages]:
    """Passes the batches on, after copying what the next hour needs: tracking changes them."""
    for batch in batches:
        times = batch["time"]
        if times.max() >= since:
            is_needed = (times >= since) & (batch["fate"] == Fate.COUNTED)
            kept.append(select(batch, is_needed & (batch["flags"] & UNTIMED == 0)))
        yield batch
