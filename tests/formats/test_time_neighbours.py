"""What stands beside a time, and times that used to be misread without a word."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

import adsbtui
from adsbtui.basics.times import iso
from adsbtui.reading.names import times_in_names

CASES = Path(__file__).parent.parent / "data" / "cases"
FRAMES = [line.split(",")[1] for line in (CASES / "time-ms.csv").read_text().splitlines()[1:]]
FIRST = "2025-09-21T14:13:20Z"


def analyse(folder, row, header="", first=FIRST, **options):
    """The first time and the warnings of a file with two messages a second."""
    lines = [header]
    for n, frame in enumerate(FRAMES * 8):
        utc = datetime.fromisoformat(first) + timedelta(seconds=n / 2)
        local = utc.astimezone(ZoneInfo("Europe/Prague"))
        west = utc.astimezone(UTC) - timedelta(hours=5)
        lines.append(row.format(frame=frame, utc=utc, local=local, west=west, n=n % 4 + 1))
    path = folder / "input.txt"
    path.write_text("\n".join(lines) + "\n")
    result = adsbtui.analyze(path, **options)
    return result["input"]["first"], "\n".join(result["warnings"])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{local:%F %T} +2 {frame}"),
        ("", "{local:%F %T} GMT +2 {frame}"),
        ("", "{west:%F %T} -5 {frame}"),
        ("", "{utc:%F %T} +{n} {frame}"),
        ("", "{utc:%F %T} -0{n} {frame}"),
        ("time,tz,frame", "{local:%F %T},+2,{frame}"),
        ("time,rssi,frame", "{utc:%F %T},-05,{frame}"),
        ("", "{utc:%I:%M:%S %p} {utc:%m/%d/%Y} {frame}"),
        ("", "{utc:%F %p %I:%M:%S} {frame}"),
        ("", "{local:%T} +0200 {utc:%F} {frame}"),
        ("", "{utc:%b %d %T %Y} {frame}"),
        ("", "{local:%a %b %d %T} CEST 2025\n*{frame};"),
    ],
)
def test_only_what_belongs_to_the_time_is_read_with_it(tmp_path, header, row):
    assert analyse(tmp_path, row, header)[0] == FIRST


@pytest.mark.parametrize("after", ["2034", "201{n}", "1090", "pi dump1090[2024]:"])
@pytest.mark.parametrize(("start", "first"), [(None, None), ("2025-01-01", FIRST)])
def test_a_number_after_the_time_is_not_its_year(tmp_path, after, start, first):
    row = "{utc:%b %d %T} " + after + " {frame}"
    assert analyse(tmp_path, row, start=start)[0] == first


@pytest.mark.parametrize("time", ["{local:%F %T} CEST", "{local:%Y%m%d%H%M%S}"])
def test_the_zone_is_applied_once_in_json(tmp_path, time):
    row = '{{"time":"' + time + '","frame":"{frame}"}}'
    assert analyse(tmp_path, row, timezone="Europe/Prague")[0] == FIRST


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        ("{west:%F %T} -5 {frame}", "taken for its offset"),
        ("{utc:%b %d %T} 2024 {frame}", "taken for its year"),
        ('{{"time":"{utc:%F %H:%M}","frame":"{frame}"}}', "rounded to 1m"),
        ('{{"time":"{local:%F %T}","utc":"{utc:%F %T}","frame":"{frame}"}}', "give --timezone"),
    ],
)
def test_a_doubt_is_told(tmp_path, row, warning):
    assert warning in analyse(tmp_path, row)[1]


def test_times_that_stand_still_are_told(tmp_path, recordings):
    rows = (recordings / "atlanta.csv").read_text().splitlines()
    path = tmp_path / "float32.csv"
    path.write_text("time,frame\n" + "".join(f"1753827841,{row[-28:]}\n" for row in rows))
    assert "hardly advance" in "\n".join(adsbtui.analyze(path)["warnings"])


@pytest.mark.parametrize(("hour", "is_told"), [("00", False), ("01", True)])
def test_a_beginning_in_the_repeated_hour_is_told(tmp_path, hour, is_told):
    first = f"2025-10-26T{hour}:59:50Z"
    _, warnings = analyse(tmp_path, "{local:%F %T},{frame}", first=first, timezone="Europe/Prague")
    assert ("comes twice" in warnings) == is_told


@pytest.mark.parametrize(
    "time", ["140000_UTC-5", "210000_UTC+2", "210000_+0200", "210000+02", "07PM", "190000Z-01"]
)
def test_offsets_and_pm_in_names(time):
    [named] = times_in_names([Path(f"/captures/raw_20260106_{time}.bin")])
    assert iso(named.time) == "2026-01-06T19:00:00Z"
