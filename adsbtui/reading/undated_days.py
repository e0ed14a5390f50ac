"""Files with times of day and no date, one after another below zero, each in time order."""

from collections import Counter
from collections.abc import Iterator
from contextlib import closing

from adsbtui.basics.times import DAY, MINUTE
from adsbtui.formats.days import Days
from adsbtui.formats.messages import MESSAGE, Messages
from adsbtui.reading.merge import Batches, in_time_order
from adsbtui.reading.parsing import SourceParser
from adsbtui.reading.sorting import sorted_runs
from adsbtui.reading.source import Source
from adsbtui.reading.spool import Spool
from adsbtui.reading.timeline.timeline import CAPTURE_MASK

_RUN_LENGTH = 1 << 19
# A file is of the same capture as the one before if it begins within these limits of its end.
_LONGEST_OVERLAP = MINUTE
_LONGEST_PAUSE = 10 * MINUTE


def batches_by_time_of_day(
    sources: list[Source], parser: SourceParser, after: int, capture: int
) -> Batches:
    """They follow the time `after`, in captures with numbers above `capture`."""
    for file, source in enumerate(sources):
        earliest = after - _LONGEST_OVERLAP if file else after
        first = earliest + (source.format.readings[0] - earliest) % DAY
        if not file or first - after > _LONGEST_PAUSE:
            capture += 1
        days = Days(first)
        for batch in _sorted(map(days.place, parser.batches(source)), file):
            batch["capture"] = capture & CAPTURE_MASK
            yield batch
        after = days.now


def _sorted(batches: Iterator[Messages], file: int) -> Batches:
    """Stations whose clocks or delays differ leave a file far out of order."""
    with closing(Spool(MESSAGE)) as spool:
        runs = sorted_runs((batch for batch in batches), file, spool, _RUN_LENGTH)
        yield from in_time_order(runs, Counter(), on_late=lambda _: None)
