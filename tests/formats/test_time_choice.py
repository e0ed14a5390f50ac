"""Which column of a table or a log is the time, and what it is read as."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

import adsbtui
from adsbtui.basics.errors import InputError
from adsbtui.basics.times import SECOND, parse_time
from adsbtui.formats.head import Head
from adsbtui.formats.lines import could_hold_frame
from adsbtui.formats.table_layout import recognise

CASES = Path(__file__).parent.parent / "data" / "cases"
FRAMES = [line.split(",")[1] for line in (CASES / "time-ms.csv").read_text().splitlines()[1:]]
FIRST = 1_790_000_000 * SECOND
PRAGUE = ZoneInfo("Europe/Prague")


def read(text, zone=UTC, start=None):
    """The format and the frames of a file."""
    start = start and parse_time(start)
    head = Head(text.encode(), True, zone=zone, zone_given=zone != UTC, start=start)
    found = recognise(head)
    rows = filter(could_hold_frame, head.lines)
    parse_line = found.new_line_parser()
    return found, [frame for line in rows for frame in parse_line(line)]


def table(row, header=""):
    """Six messages, two a second, from 14:13:20 UTC, which is 16:13:20 local time."""
    lines = [header]
    for n, frame in enumerate(FRAMES):
        utc = datetime(2026, 9, 21, 14, 13, 20, tzinfo=UTC) + timedelta(seconds=n / 2)
        utc = utc.replace(tzinfo=None)
        values = {"utc": utc, "local": utc + timedelta(hours=2), "unix": FIRST / SECOND + n / 2}
        counters = {"ms": n * 500, "ticks": 12 * 10**11 + n * 6 * 10**6, "id": 1_500_000_000 + n}
        lines.append(row.format(frame=frame, **values, **counters))
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    "name", ["offset.log", "counter-beside-unix.csv", "sdrangel.csv", "no-year.log"]
)
def test_the_cases_are_dated(name):
    options = {"start": "2026-01-01"} if name == "no-year.log" else {}
    found = adsbtui.analyze(CASES / name, **options)["input"]
    assert (found["first"], found["messages"]) == ("2026-09-21T14:13:20Z", 6)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{local:%F %T} +02:00 *{frame};"),
        ("", "{local:%FT%T} +0200 *{frame};"),
        ("", "{utc:%m/%d/%Y %I:%M:%S %p} *{frame};"),
        ("", "{local:%m/%d/%Y %I:%M:%S %p} +0200 {frame}"),
        ("", "{utc:%F %T} -12 {frame}"),
        ("", "[{utc:%F %T,%f}] INFO *{frame};"),
        ("", "[{unix}] *{frame};"),
        ("", "({utc:%F %T}): *{frame};"),
        ("", "[{local:%d/%b/%Y:%T} +0200] {frame}"),
        ("", "{local:%a %b %d %T} CEST 2026 {frame}"),
        ("", "{local:%a, %d %b %Y %T} +0200 {frame}"),
        ("", "{frame} {utc:%d-%b-%Y %T}"),
        ("", '"{utc:%B %d, %Y %I:%M:%S %p}",{frame}'),
        ("", "1408232560,{unix},{frame}"),
        ("", "{id},{unix},{frame}"),
        ("local_time,utc_time,frame", "{local},{utc},{frame}"),
        ("local_time utc_time frame", "{local} {utc} {frame}"),
        ("", "{utc:%Y%m%d %H%M%S} {frame}"),
        ("date,time,frame", "{utc:%Y%m%d},{utc:%H%M%S},{frame}"),
        ("time,frame", "{utc:%Y%m%d%H%M%S},{frame}"),
        ("", "{utc:%d-%b-%y %T},{frame}"),
        ("", "{utc:%F %I:%M:%S} p.m. {frame}"),
        ("time,frame,date", "{utc:%T},{frame},{utc:%F}"),
        ("date,time,frame", "{utc:%Y%m%d},{utc:%T},{frame}"),
        ("timestamp,frame,at", "{ticks},{frame},{unix}"),
    ],
)
def test_the_time_is_found_with_no_note(header, row):
    found, frames = read(table(row, header))
    assert (frames[0].time, frames[4].time) == (FIRST, FIRST + 2 * SECOND)
    assert (found.layout.dated, found.notes) == (True, ())


@pytest.mark.parametrize(
    ("header", "row", "note"),
    [
        ("time_ms,frame", "{ms},{frame}", ""),
        ("time,frame", "{ms},{frame}", "'time' is taken for the time, as milliseconds"),
        ("", "{ms}000 {frame}", "column 1 is taken for the time, as microseconds"),
        ("mlat_timestamp,frame", "{ticks},{frame}", "12 MHz"),
        ("", "{utc:%b %d %T.%f} pi dump1090[71]: *{frame};", "no year"),
        ("", "{utc:%T.%f} *{frame};", "no date"),
    ],
)
def test_times_without_dates_keep_their_intervals(header, row, note):
    found, frames = read(table(row, header))
    assert frames[-1].time - frames[0].time == 2.5 * SECOND
    assert not found.layout.dated
    assert note in " ".join(found.notes) if note else not found.notes


@pytest.mark.parametrize(
    ("header", "row", "note"),
    [
        ("", "{utc:%F %H:%M},{frame}", "rounded to 1m"),
        ("", "{utc:%F %H:%M}:00,{frame}", "rounded to 1m"),
        ("date,frame", "{utc:%F},{frame}", "rounded to 1d"),
        ("", "1.753828E+09,{frame}", "rounded to 16m 40s"),
        ("a,b,frame", "{local},{utc},{frame}", "column 'b' could be it too"),
        ("local_time,frame", "{local},{frame}", "give --timezone"),
        ("", "{local:%F %T} IST {frame}", "give --timezone"),
        ("", "{local} Europe/Prague {frame}", "give --timezone"),
        ("time,utc_offset,frame", "{local},2,{frame}", "give --timezone"),
        ("date,local_time,utc_time,frame", "{utc:%F},{local:%T},{utc:%T},{frame}", "date utc_time"),
        ("seq,frame", "{id},{frame}", "not taken for the time"),
        ("id,frame", "1408232561,{frame}", "not taken for the time"),
    ],
)
def test_doubts_are_said(header, row, note):
    found, _ = read(table(row, header))
    assert note in " ".join(found.notes)


def test_an_ambiguous_date_is_not_dropped_for_its_time_of_day():
    with pytest.raises(InputError, match="ambiguous"):
        read(table("03/04/2026 {utc:%T} {frame}"))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{local} {frame}"),
        ("", "{local:%d.%m.%Y %T},{frame}"),
        ("", "{unix},{frame}"),
        ("", "{utc:%FT%T}Z,{frame}"),
        ("", "{utc:%Y%m%dT%H%M%S}+0000,{frame}"),
        ("time_utc,frame", "{utc},{frame}"),
    ],
)
def test_only_times_with_no_zone_follow_the_one_given(header, row):
    _, frames = read(table(row, header), PRAGUE)
    assert frames[0].time == FIRST


@pytest.mark.parametrize(
    ("before", "after", "start", "first"),
    [
        ("2026-10-25 02:59:59", "2026-10-25 02:00:00", None, "2026-10-25 00:59:59"),
        ("2026-03-29 01:59:59", "2026-03-29 03:00:00", None, "2026-03-29 00:59:59"),
        ("Dec 31 23:59:59", "Jan  1 00:00:00", "2026-01-01", "2026-12-31 22:59:59"),
        ("Jan  1 00:59:59", "Jan  1 01:00:00", "2026-12-31", "2026-12-31 23:59:59"),
        ("Feb 28 23:59:59", "Feb 29 00:00:00", "2028-02-01", "2028-02-28 22:59:59"),
        ("23:59:59", "00:00:00", "2026-09-21", "2026-09-21 21:59:59"),
    ],
)
def test_times_run_on_where_the_calendar_turns(before, after, start, first):
    _, frames = read(f"{before} {FRAMES[0]}\n{after} {FRAMES[1]}\n", PRAGUE, start)
    assert [frame.time for frame in frames] == [parse_time(first), parse_time(first) + SECOND]


@pytest.mark.parametrize("name", ["sensor_id", "receiver_name", "Station ID", "serialNumber"])
def test_columns_that_name_the_receiver(name):
    _, frames = read(table("1408232560,{unix},{frame}", f"{name},at,frame"))
    assert (frames[0].receiver, frames[0].time) == ("1408232560", FIRST)
