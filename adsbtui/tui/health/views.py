"""The Health page's texts."""

from rich.text import Text

from adsbtui.archive.events import Event
from adsbtui.basics.text import counted, printable, size
from adsbtui.basics.times import DAY, HOUR, SECOND, duration, readable
from adsbtui.feeds.status import ReceiverStatus
from adsbtui.live.watcher import Situation
from adsbtui.recorder.availability import MOST_DAYS, Availability, Gap
from adsbtui.recorder.health import disk_words
from adsbtui.report.model import percent
from adsbtui.tui.live.panels import state_text, trouble_words
from adsbtui.tui.styles import BAD, DOUBTFUL, FAINT, GOOD, STATE_STYLES, plain, sparkline
from adsbtui.tui.widgets.rows import Field

_MARKS = (
    (0.999, "█", GOOD, "all"),
    (0.5, "▄", DOUBTFUL, "most"),
    (1e-9, "▁", DOUBTFUL, "some"),
    (0, "x", BAD, "nothing"),
)
_TROUBLE = ("outage", "crash", "disk_trouble", "disk_dropping", "legacy_trouble", "housekeeping")

GAP_FIELDS: list[Field[Gap]] = [
    Field("From (UTC)", 19, lambda gap: readable(gap.start), lambda gap: gap.start),
    Field("To", 19, lambda gap: readable(gap.end), lambda gap: gap.end, rank=1),
    Field(
        "Length",
        8,
        lambda gap: duration((gap.end - gap.start) / SECOND),
        lambda gap: gap.end - gap.start,
        right=True,
    ),
    Field("Cause", 44, lambda gap: gap.cause, lambda gap: gap.cause, stretches=True),
]
EVENT_FIELDS: list[Field[tuple[int, Event]]] = [
    Field("Time (UTC)", 19, lambda row: row[1].time[:19].replace("T", " "), lambda row: row[0]),
    Field(
        "Event",
        14,
        lambda row: (row[1].event, BAD * (row[1].event in _TROUBLE)),
        lambda row: row[1].event,
        rank=1,
    ),
    Field("What happened", 60, lambda row: row[1].text, lambda row: row[1].text, stretches=True),
]


def _receiver(receiver: ReceiverStatus) -> list[Text]:
    first = plain(receiver.name, "bold").append(" ").append_text(state_text(receiver))
    state = (
        f"for {duration(receiver.state_s)}"
        if receiver.state == "receiving"
        else trouble_words(receiver)
    )
    feed = f" ({receiver.format})" if receiver.format else ""
    first.append(printable(f" {state}; {receiver.address}{feed}"))
    heard = receiver.messages + receiver.parity_failures
    figures = [
        f"{receiver.rate:,.0f}/s {sparkline(receiver.rates[-12:])}",
        f"parity failures {percent(receiver.parity_failures / heard, 1)}" if heard else "",
        "" if receiver.signal_dbfs is None else f"{receiver.signal_dbfs:.0f} dBFS",
        "no message yet"
        if receiver.last_message_s is None
        else f"last {duration(receiver.last_message_s)} ago",
        "" if receiver.clock_offset_s is None else f"GPS time {receiver.clock_offset_s:+.1f} s",
        f"{receiver.mlat:,} MLAT left out" if receiver.mlat else "",
    ]
    return [first, Text("  " + ", ".join(filter(None, figures)))]


def overview(situation: Situation, free_bytes: int | None) -> Text:
    health = situation.health
    lines = [Text.assemble((health.state.upper(), STATE_STYLES[health.state]), " ", health.summary)]
    for receiver in situation.receivers:
        lines += _receiver(receiver)
    disk = [f"{size(free_bytes)} free" if free_bytes is not None else "no data folder yet"]
    if health.disk and health.writer:
        growth = f", +{size(health.disk.bytes_per_day)} a day" if health.disk.bytes_per_day else ""
        disk = [disk_words(health.disk), f"archive {size(health.disk.archive_bytes)}{growth}"]
        disk.append(f"{health.writer.dropped:,} dropped")
    return Text("\n").join([*lines, Text.assemble(("Disk", "bold"), " ", "; ".join(disk))])


def grid(found: Availability) -> list[Text]:
    """A row for each day, the latest first, and two characters for each hour."""
    if not found.hours:
        return [Text("Nothing has been recorded yet.")]
    total = f"{percent(found.share())} recorded since {readable(found.start)[:16]}, {counted(len(found.gaps), 'gap')}"
    key = Text("  ").join(
        Text.assemble((mark * 2, style), f" {words}") for _, mark, style, words in _MARKS
    )
    lines = [
        Text(total),
        key,
        Text("UTC        " + "".join(f"{hour:02}    " for hour in range(0, 24, 3)), "bold"),
    ]
    for day in range(max(found.hours) // DAY * DAY, found.start - DAY, -DAY)[:MOST_DAYS]:
        line = Text(readable(day)[:11])
        for hour in range(day, day + DAY, HOUR):
            share = found.hours.get(hour)
            mark = (
                (" ", FAINT)
                if share is None
                else next((m, style) for least, m, style, _ in _MARKS if share >= least)
            )
            line.append(mark[0] * 2, mark[1])
        lines.append(line.append(f" {percent(found.share(day, day + DAY), 1):>8}"))
    return lines
