"""Rows of a table with a frame column and a time column, our archive among them."""

import csv
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from adsbtui.basics.text import printable
from adsbtui.formats import archive, avr
from adsbtui.formats.lines import BadLineError, Reason
from adsbtui.formats.time_cells import cell_time
from adsbtui.modes.frame import FULL_SIGNAL, Frame


def split(line: str, delimiter: str) -> list[str]:
    """A line's cells, without quotes and padding."""
    if delimiter == " ":
        line = " ".join(line.replace("[", " ").replace("]", " ").split())
    if '"' not in line:
        return [cell.strip(" \t'") for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def cell_at(cells: Sequence[str], column: int | None) -> str:
    """Empty if there is no such column."""
    return cells[column] if column is not None and column < len(cells) else ""


def joined_cells(cells: Sequence[str], columns: Sequence[int]) -> str:
    return " ".join(cell_at(cells, column) for column in columns)


def column_name(cell: str) -> str:
    return cell.strip("# ").lower()


@dataclass(frozen=True)
class Layout:
    """Which column holds what. Columns are counted from 0."""

    delimiter: str
    frame: int
    time: tuple[int, ...]
    """No column, one, or several whose cells together are the time."""
    receiver: int | None = None
    signal: int | None = None
    header: tuple[str, ...] = ()
    day_first: bool | None = None
    dated: bool = True
    """False if the times count from some start."""
    read_time: Callable[[str], int] | None = None
    """Reads the times if they need a unit, a zone or a year. It may keep state."""

    @property
    def is_plain(self) -> bool:
        """Whether one column holds Unix times or dates in UTC, with nothing else to apply."""
        return self.dated and len(self.time) == 1 and self.read_time is None

    @property
    def is_archive(self) -> bool:
        """Whether the columns are the archive's, whatever the delimiter and the header."""
        return (
            self.is_plain
            and self.time == ARCHIVE_LAYOUT.time
            and self.frame == ARCHIVE_LAYOUT.frame
            and self.receiver == ARCHIVE_LAYOUT.receiver
            and self.signal == ARCHIVE_LAYOUT.signal
        )

    def parse_line(self, line: str) -> list[Frame]:
        cells = split(line, self.delimiter)
        frame = avr.frame_in_cell(cell_at(cells, self.frame))
        if frame is None:
            # Files that were joined end to end repeat their header.
            if tuple(map(column_name, cells)) in (self.header, archive.COLUMNS):
                return []
            raise BadLineError(Reason.NO_FRAME, f"no frame in column {self.frame + 1}")
        time = None
        if self.read_time:
            time = self.read_time(joined_cells(cells, self.time))
        elif self.time:
            time = cell_time(joined_cells(cells, self.time), self.day_first, self.dated)
        signal = frame.signal
        signal_text = cell_at(cells, self.signal)
        if re.fullmatch(r"[0-9]{1,3}", signal_text) and int(signal_text) <= FULL_SIGNAL:
            signal = int(signal_text)
        receiver = printable(cell_at(cells, self.receiver))
        return [Frame(frame.data, frame.clock, signal, time, receiver)]


ARCHIVE_LAYOUT = Layout(",", frame=1, time=(0,), receiver=2, signal=3, header=archive.COLUMNS)
