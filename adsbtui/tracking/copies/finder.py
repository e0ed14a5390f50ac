"""Cuts a stream of messages into minutes, and marks the copies in each."""

from collections.abc import Generator, Iterable, Iterator

import numpy as np

from adsbtui.basics.records import Ints, join, select
from adsbtui.basics.times import MINUTE
from adsbtui.formats.messages import MESSAGE, Fate, Messages
from adsbtui.formats.reports import has_decoded, is_decoded
from adsbtui.tracking.copies.evidence import HABIT_LIFE, Habit
from adsbtui.tracking.copies.frames import Frames
from adsbtui.tracking.copies.loops import NONE, SCREEN_BITS, WINDOW, first_outside, may_hold_copies
from adsbtui.tracking.copies.matching import find_originals
from adsbtui.tracking.copies.reports import find_report_originals
from adsbtui.tracking.copies.screen import is_free_of_copies
from adsbtui.tracking.copies.totals import CopyTotals

_CONTEXT = 2 * WINDOW
"""Messages this long before and after a minute are looked at with it."""
_MOST_MESSAGES = 200_000
"""In a minute, and in each of its contexts, should time stand still."""


class CopyFinder:
    """Gives copies the fate `DUPLICATE`. How the input is batched changes nothing."""

    def __init__(self, only_receiver: int | None = None, count_from: int | None = None) -> None:
        """With `only_receiver`, the other receivers' messages are as if they were not there.

        Minutes before the moment `count_from` are left out of the totals.
        """
        self._count_from = count_from
        self.totals = CopyTotals()
        self._only_receiver = only_receiver
        self._habits: dict[int, Habit] = {}
        self._scratch = np.zeros(1 << SCREEN_BITS, np.int64)
        self._past = MESSAGE.empty()
        """The last messages that were decided."""
        self._past_originals = np.empty(0, np.int64)
        """For each of them, the index among them of its original; else `NONE`."""

    def marked(self, batches: Iterable[Messages]) -> Generator[Messages, None, None]:
        """The same messages. They must come in time order, or nearly."""
        held: list[Messages] = []
        count = 0
        for batch in filter(len, batches):
            held.append(batch)
            count += len(batch)
            low, high = _minute_of(held[0])
            if count > 2 * _MOST_MESSAGES or not low <= batch["time"][-1] < high + _CONTEXT:
                rest = yield from self._whole_minutes(join(held), at_end=False)
                held = [rest]
                count = len(rest)
        if held:
            yield from self._whole_minutes(join(held), at_end=True)

    def mark_now(self, batch: Messages) -> None:
        """Marks a batch without waiting for what follows it, as the live view must."""
        if len(batch):
            self._decide(batch, len(batch))

    def _whole_minutes(
        self, messages: Messages, at_end: bool
    ) -> Generator[Messages, None, Messages]:
        """Yields what can be decided of these messages, and returns the rest."""
        decided = 0
        for length, with_context in _minutes(messages):
            if decided + with_context == len(messages) and not at_end:
                break
            self._decide(messages[decided : decided + with_context], length)
            decided += length
        if decided:
            yield messages[:decided]
        return messages[decided:]

    def _decide(self, messages: Messages, length: int) -> None:
        """Marks the first `length` messages. The others are what follows them."""
        originals = np.broadcast_to(NONE, length)
        if has_decoded(messages) or self._may_hold_copies(messages):
            originals = self._find(messages, length)
            messages["fate"][:length][originals != NONE] = Fate.DUPLICATE
        self._remember(messages[:length], originals)

    def _may_hold_copies(self, messages: Messages) -> bool:
        now = int(messages["time"][0])
        if any(abs(now - habit.seen) < HABIT_LIFE for habit in self._habits.values()):
            return True
        if not may_hold_copies(messages, self._scratch):
            # The first messages may be the last copies of the minute before.
            seam = join([self._past, messages[: len(self._past) + 1]])
            if not may_hold_copies(seam, self._scratch):
                return False
        with_past = join([self._past, messages])
        if self._habits and self._has_habit_within(with_past["time"]):
            return True
        return not is_free_of_copies(with_past)

    def _has_habit_within(self, times: Ints) -> bool:
        since = times.min() - HABIT_LIFE
        until = times.max() + HABIT_LIFE
        return any(since < habit.seen < until for habit in self._habits.values())

    def _find(self, messages: Messages, length: int) -> Ints:
        """For each of the first `length`, its original's index in the past and these together."""
        start = len(self._past)
        messages = join([self._past, messages])
        is_sound = (messages["fate"] == Fate.COUNTED) | (messages["fate"] == Fate.DUPLICATE)
        if self._only_receiver is not None:
            is_sound &= messages["receiver"] == self._only_receiver
        is_counted = self._count_from is None or messages[start]["time"] >= self._count_from
        totals = self.totals if is_counted else CopyTotals()
        found = np.full(length, NONE)
        # A decoded report is never taken for the copy of a frame, nor the other way round.
        for of_reports in (False, True):
            indexes = np.flatnonzero(is_sound & (is_decoded(messages) == of_reports))
            first, end = np.searchsorted(indexes, [start, start + length]).tolist()
            if first == end:
                continue
            current = slice(first, end)
            originals = np.full(len(indexes), NONE)
            past = self._past_originals[indexes[:first]]
            originals[:first] = np.where(past == NONE, NONE, np.searchsorted(indexes, past))
            if of_reports:
                find_report_originals(messages, indexes, originals, current, totals)
            else:
                frames = Frames(select(messages, indexes))
                find_originals(frames, originals, current, self._habits, totals)
            copies = first + np.flatnonzero(originals[current] != NONE)
            found[indexes[copies] - start] = indexes[originals[copies]]
        return found

    def _remember(self, decided: Messages, originals: Ints) -> None:
        """Keeps the end of what was decided, as the context of the next minute."""
        latest = int(decided["time"][-1])
        backwards = decided[::-1][:_MOST_MESSAGES]
        kept = first_outside(backwards, 0, latest - _CONTEXT, latest + _CONTEXT)
        kept_of_past = 0
        if kept == len(decided):
            backwards = self._past[::-1][: _MOST_MESSAGES - kept]
            kept_of_past = first_outside(backwards, 0, latest - _CONTEXT, latest + _CONTEXT)
        forgotten = len(self._past) + len(decided) - kept - kept_of_past
        from_past = slice(len(self._past) - kept_of_past, None)
        originals = np.concatenate([self._past_originals[from_past], originals[-kept:]])
        # A copy whose original is forgotten points at itself, so that it stays a copy.
        self._past_originals = np.where(
            originals >= forgotten, originals - forgotten, np.arange(len(originals))
        )
        self._past_originals[originals == NONE] = NONE
        # `join` copies, which matters because the tracker goes on to change the messages' fates.
        self._past = join([self._past[from_past], decided[-kept:]])


def _minute_of(messages: Messages) -> tuple[int, int]:
    """The times that go with the first message's minute. Slight disorder does not end it."""
    start = int(messages["time"][0]) // MINUTE * MINUTE
    return start - MINUTE, start + MINUTE


def _minutes(messages: Messages) -> Iterator[tuple[int, int]]:
    """The number of messages in each minute, without and with the context that follows it."""
    while len(messages):
        low, high = _minute_of(messages)
        length = first_outside(messages[:_MOST_MESSAGES], 0, low, high)
        with_context = messages[: length + _MOST_MESSAGES]
        yield length, first_outside(with_context, length, low, high + _CONTEXT)
        messages = messages[length:]
