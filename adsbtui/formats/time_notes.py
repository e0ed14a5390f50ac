"""What the user is told about the column that was taken for a table's time."""

import re
from collections.abc import Iterator
from datetime import tzinfo

from adsbtui.basics.text import quoted
from adsbtui.basics.times import SECOND, duration, readable, to_datetime
from adsbtui.basics.zones import moments_of
from adsbtui.formats.time_candidates import Candidate
from adsbtui.formats.time_cells import cell_time
from adsbtui.formats.time_neighbours import BARE_OFFSET
from adsbtui.formats.time_readers import CounterReader
from adsbtui.formats.time_spellings import ZONE_NAME, has_weekday

_ZONE_COLUMN = re.compile(r"tz|(?:time.?)?zone|(?:utc|gmt|tz).?offset")
_ZONE_CELL = re.compile(
    r"[+-]\d\d:\d\d|(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific)/[\w/]+"
)


def notes_on(best: Candidate, rival: Candidate | None) -> Iterator[str]:
    """`rival` is a column that could as well be the time."""
    table = best.table
    taken = f"{best.label} is taken for the time"
    if step := best.rounding:
        yield (
            f"the times in {best.label} are rounded to {duration(step / SECOND)}: they "
            "cannot support update intervals, lengths in seconds or interference events, and "
            "positions and the age of a status may be wrong"
        )
    elif best.pace.is_odd and (best.is_counter or not table.is_named(best.columns)):
        yield (
            f"{taken}, as {best.meaning}, though an aircraft's position reports are "
            f"then {best.pace.typical:.3g} s apart, where 0.5 s is usual"
        )
    elif best.pace.stands_still:
        yield (
            f"the times in {best.label} hardly advance, as if rounded: they cannot "
            "support update intervals, lengths in seconds or interference events"
        )
    elif isinstance(best.reader, CounterReader):
        if best.reader.per_second != (table.named_unit(best.columns[0]) or 1):
            yield f"{taken}, as {best.meaning}, by the pace of position reports"
    elif rival:
        yield (
            f"{taken}, as {best.meaning}; {rival.label} could be it too, and "
            f"begins at {readable(rival.first)} UTC. Name the right one 'utc' or 'timestamp'"
        )
    if best.lacks and table.head.start is None:
        yield f"the times have no {best.lacks}: give it with --start to date them"
    elif best.lacks:
        first = readable(best.first)
        yield f"the times have no {best.lacks}: by --start, they begin at {first} UTC"
    yield from _doubts_about_last_column(best)
    if _begins_in_repeated_hour(best):
        yield (
            f"{quoted(best.example)} comes twice, as summer time ends, and is taken for the "
            "first: if it is the second, the times in that hour are early by an hour"
        )
    day = best.columns[:1]
    borrows_date = table.says_utc(best.columns) and not table.says_utc(day)
    if borrows_date and any("local" in name for name in table.header):
        yield (
            f"{taken}, with the date as in UTC: "
            "if it is the local date, times near midnight are a day out"
        )
    if best.has_no_zone and _seems_local(best) and not table.head.zone_given:
        yield f"local times such as {quoted(best.example)} are taken for UTC: give --timezone"


def _doubts_about_last_column(best: Candidate) -> Iterator[str]:
    table = best.table
    if len(best.columns) == 1 or table.names_every_column:
        return
    last = best.example.split()[-1]
    if BARE_OFFSET.fullmatch(last):
        yield f"{quoted(last)} after the time is taken for its offset from UTC, in hours"
    elif table.ends_in_year(best.columns) and not has_weekday(best.example):
        yield f"{quoted(last)} after the time is taken for its year; if it is not, give --start"


def _begins_in_repeated_hour(best: Candidate) -> bool:
    """Whether it does, and the first rows do not show the clock being put back."""
    if best.is_counter or best.lacks or not best.has_no_zone:
        return False
    head = best.table.head
    earlier, later = moments_of(cell_time(best.example, head.day_first), head.zone)
    if earlier >= later:
        return False
    last = max(best.times.values())
    is_put_back = earlier < last < later and not _same_offset(earlier, last, head.zone)
    return not is_put_back


def _same_offset(one: int, other: int, zone: tzinfo) -> bool:
    offsets = {to_datetime(time).astimezone(zone).utcoffset() for time in (one, other)}
    return len(offsets) == 1


def _seems_local(candidate: Candidate) -> bool:
    """Whether the table speaks of a zone, in a way that is not read."""
    table = candidate.table
    if "local" in table.name(candidate.columns) or ZONE_NAME.search(candidate.example):
        return True
    for column, cell in enumerate(table.rows[0]):
        is_zone = _ZONE_COLUMN.fullmatch(table.name((column,))) or _ZONE_CELL.fullmatch(cell)
        if is_zone and cell.strip("+-0:.") not in ("", "Z", "UTC", "GMT"):
            return True
    return False
