"""The time window of a selection, and what falls outside it."""

from dataclasses import dataclass, field

from adsbtui.basics.records import select
from adsbtui.formats.messages import Messages


@dataclass
class Window:
    """The moments in `[since, until)`. An end that is None is open."""

    since: int | None
    until: int | None
    times_left_out: list[int] = field(default_factory=list)
    """Moments outside the window at which there is input, the earliest and latest among them."""

    @property
    def is_open(self) -> bool:
        return self.since is None and self.until is None

    def keep_inside(self, batch: Messages) -> Messages:
        """The messages within the window. The times of the others are noted as left out."""
        if self.is_open or not len(batch):
            return batch
        times = batch["time"]
        # A time below zero has no date, so it lies in no window.
        inside = times >= (0 if self.since is None else self.since)
        if self.until is not None:
            inside &= times < self.until
        if inside.all():
            return batch
        ends = [int(times.min()), int(times.max()), *self.times_left_out]
        self.times_left_out = [min(ends), max(ends)]
        return select(batch, inside)
