"""The Health page's views of the past: the grid of hours, the gaps and the events."""

from typing import NamedTuple

from rich.text import Text

from adsbtui.archive.events import Event
from adsbtui.basics.text import counted
from adsbtui.basics.times import DAY, HOUR, SECOND, duration, parse_time, readable, to_datetime
from adsbtui.recorder.availability import MOST_DAYS, Availability
from adsbtui.recorder.gaps import Gap
from adsbtui.report.model import percent
from adsbtui.tui.styles import BAD, DOUBTFUL, FAINT, GOOD
from adsbtui.tui.widgets.table import Cell, TableColumn

_HOURS_PER_LABEL = 3


class _Mark(NamedTuple):
    """How the grid shows an hour of which at least `least_share` was recorded."""

    least_share: float
    symbol: str
    style: str
    meaning: str


_MARKS = (
    _Mark(0.999, "▇▇", GOOD, "all"),
    _Mark(0.5, "▄▄", DOUBTFUL, "most"),
    _Mark(1e-9, "▁▁", DOUBTFUL, "some"),
    _Mark(0, "xx", BAD, "nothing"),
)


class EventRow(NamedTuple):
    """An event with its place in the log, which keeps the order even if the clock was set back."""

    number: int
    event: Event


def event_time(row: EventRow) -> str:
    return readable(parse_time(row.event.time))


def _event_kind(row: EventRow) -> Cell:
    return Cell(row.event.event, BAD if row.event.is_trouble else "")


GAP_COLUMNS: list[TableColumn[Gap]] = [
    TableColumn(
        "From (UTC)", width=19, cell=lambda gap: readable(gap.start), sort_key=lambda gap: gap.start
    ),
    TableColumn(
        "To", width=19, cell=lambda gap: readable(gap.end), sort_key=lambda gap: gap.end, rank=1
    ),
    TableColumn(
        "Length",
        width=8,
        cell=lambda gap: duration((gap.end - gap.start) / SECOND),
        sort_key=lambda gap: gap.end - gap.start,
        align_right=True,
    ),
    TableColumn(
        "Cause",
        width=44,
        cell=lambda gap: gap.cause,
        sort_key=lambda gap: gap.cause,
        stretches=True,
    ),
]
EVENT_COLUMNS: list[TableColumn[EventRow]] = [
    TableColumn("Time (UTC)", width=19, cell=event_time, sort_key=lambda row: row.number),
    TableColumn("Event", width=14, cell=_event_kind, sort_key=lambda row: row.event.event, rank=1),
    TableColumn(
        "What happened",
        width=60,
        cell=lambda row: row.event.text,
        sort_key=lambda row: row.event.text,
        stretches=True,
    ),
]


def _day_line(found: Availability, day: int) -> Text:
    line = Text(f"{to_datetime(day):%F} ")
    for hour in range(day, day + DAY, HOUR):
        share = found.hours.get(hour)
        if share is None:
            line.append("  ", FAINT)
        else:
            mark = next(mark for mark in _MARKS if share >= mark.least_share)
            line.append(mark.symbol, mark.style)
    return line.append(f" {percent(found.share(day, day + DAY), 1):>8}")


def grid(found: Availability) -> list[Text]:
    """A row for each day, the latest first, and two characters for each hour."""
    if not found.hours:
        return [Text("Nothing has been recorded yet.")]
    since = f"{to_datetime(found.start):%F %R}"
    gaps = counted(len(found.gaps), "gap")
    legend = [Text.assemble((mark.symbol, mark.style), f" {mark.meaning}") for mark in _MARKS]
    hour_labels = "".join(f"{hour:02}    " for hour in range(0, 24, _HOURS_PER_LABEL))
    heading = [
        Text(f"{percent(found.share())} recorded since {since}, {gaps}"),
        Text("  ").join(legend),
        Text(f"UTC        {hour_labels}", "bold"),
    ]
    last_day = max(found.hours) // DAY * DAY
    days = range(last_day, found.start - DAY, -DAY)[:MOST_DAYS]
    return heading + [_day_line(found, day) for day in days]
