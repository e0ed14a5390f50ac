"""Which of a table's columns is the time, and how it is to be read.

`time_search` finds the candidates. Those whose position reports come at a plausible pace go first.
Among them dates beat counters, and then the header decides. `time_notes` tells the user whatever
stays in doubt.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC

from adsbtui.basics.text import quoted
from adsbtui.basics.times import MINUTE
from adsbtui.formats.lines import BadLineError, Reason
from adsbtui.formats.table import cell_at
from adsbtui.formats.time_candidates import TIME_NAMES, Candidate, FirstRows
from adsbtui.formats.time_cells import NUMBER
from adsbtui.formats.time_notes import notes_on
from adsbtui.formats.time_search import TimeSearch

_COUNT_WORDS = {"id", "seq", "sequence", "serial", "index", "row", "count", "number"}
_SPREADSHEET_DAYS = range(36526, 73051)
"""The years 2000 to 2099, in days since 1900."""


@dataclass(frozen=True)
class TimeChoice:
    """The columns that hold the time: none, if the table has no times."""

    columns: tuple[int, ...] = ()
    dated: bool = False
    reader: Callable[[str], int] | None = None
    """None if `cell_time` is enough."""
    notes: tuple[str, ...] = ()


def choose_time(table: FirstRows) -> TimeChoice:
    """Raises `BadLineError` if there is a time column, and it cannot be read."""
    search = TimeSearch(table)
    candidates = search.candidates()
    stills = [each for each in candidates if _is_serial_number(each)]
    candidates = [each for each in candidates if each not in stills]
    if not candidates:
        search.refuse_unreadable(dates_only=False)
        notes = [
            f"{each.label} is not taken for the time, as it does not advance like one"
            for each in stills
        ]
        return TimeChoice(notes=tuple(notes))
    best, *others = sorted(candidates, key=_rank)
    if best.lacks:
        search.refuse_unreadable(dates_only=True)
    if best.is_counter:
        _refuse_day_numbers([cell_at(row, best.columns[0]) for row in table.sample])
    dated = not best.is_counter and (not best.lacks or table.head.start is not None)
    is_utc = best.is_number or table.head.zone == UTC
    is_plain = not best.is_counter and not best.lacks and is_utc
    reader = None if is_plain else best.reader
    rival = next((each for each in others if _is_rival(best, each)), None)
    return TimeChoice(best.columns, dated, reader, tuple(notes_on(best, rival)))


def _is_serial_number(candidate: Candidate) -> bool:
    """Whether whole numbers only have the digits of a Unix time."""
    if candidate.table.is_named(candidate.columns) or not candidate.is_number:
        return False
    if not candidate.example.isdigit():
        return False
    if candidate.table.words(candidate.columns) & _COUNT_WORDS:
        return True
    if not candidate.pace.is_odd or candidate.rounding:
        return False
    return bool(candidate.table.name(candidate.columns)) or candidate.pace.typical == 0


def _rank(candidate: Candidate) -> tuple[int, ...]:
    """Lower is better."""
    name = candidate.table.name(candidate.columns[:1])
    return (
        candidate.pace.is_odd,
        candidate.is_counter,
        bool(candidate.lacks),
        candidate.has_no_zone and "local" in candidate.table.name(candidate.columns),
        not candidate.table.is_named(candidate.columns),
        candidate.has_no_zone,
        TIME_NAMES.index(name) if name in TIME_NAMES else len(TIME_NAMES),
        not candidate.pace.is_usual,
    )


def _is_rival(best: Candidate, other: Candidate) -> bool:
    """Whether another column gives other times, and neither pace nor name rules it out."""
    if other.is_counter or other.lacks or other.pace.is_odd:
        return False
    if abs(best.first - other.first) < MINUTE:
        return False
    if best.has_no_zone and not other.has_no_zone:
        return True
    return _rank(best) == _rank(other)


def _refuse_day_numbers(cells: list[str]) -> None:
    """Read as seconds, a spreadsheet's days would put all these rows within 0.01 s."""
    values = [float(cell.replace(",", ".")) for cell in cells if NUMBER.fullmatch(cell)]
    if len(values) > 5 and int(values[0]) in _SPREADSHEET_DAYS and max(values) - min(values) < 0.01:
        raise BadLineError(
            Reason.BAD_TIME,
            f"{quoted(cells[0])} looks like a spreadsheet's day number: save the column as dates",
        )
