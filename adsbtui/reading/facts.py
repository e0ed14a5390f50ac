"""What is known of a file only once it has been read to its end."""

import numpy as np
from msgspec import Struct, field

from adsbtui.basics.text import counted
from adsbtui.basics.times import HOUR
from adsbtui.formats.messages import Messages
from adsbtui.formats.reader import Flaws
from adsbtui.reading.order import time_range


class FileFacts(Struct):
    earliest: int | None = None
    """With `latest`, the moments of its messages. None if it has none, or none with a date."""
    latest: int | None = None
    hours: set[int] = field(default_factory=set)
    """The start of each hour in which it has messages."""
    bad_lines: int = 0
    remarks: list[str] = field(default_factory=list)
    """Its warnings, each without the file's name at its beginning."""
    is_whole: bool = True
    """False if the reading ended early."""

    def note_flaws(self, flaws: Flaws, damage: Exception | None) -> None:
        """`damage` is what ended the reading early, if anything."""
        self.bad_lines = flaws.bad_lines
        self.remarks += [f", line {number}: {problem}" for number, problem in flaws.examples]
        if flaws.bad_lines > len(flaws.examples):
            self.remarks.append(f": {counted(flaws.bad_lines, 'bad line')} in all")
        if flaws.skipped_bytes:
            skipped = counted(flaws.skipped_bytes, "byte")
            self.remarks.append(f": {skipped} outside any whole Beast frame")
        self.remarks += [f": {remark}" for remark in flaws.remarks]
        if damage:
            self.is_whole = False
            self.remarks.append(f": {damage}; what came before that was read")

    def note_times(self, batch: Messages) -> None:
        if not len(batch):
            return
        earliest, latest = time_range(batch)
        self.earliest = earliest if self.earliest is None else min(self.earliest, earliest)
        self.latest = latest if self.latest is None else max(self.latest, latest)
        if earliest // HOUR == latest // HOUR:
            self.hours.add(earliest // HOUR * HOUR)
        else:
            self.hours.update((np.unique(batch["time"] // HOUR) * HOUR).tolist())
