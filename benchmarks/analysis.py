"""`make bench`: whole commands, with everything on, against other decoders and each other."""

import argparse
import json
import shutil
import tempfile
from pathlib import Path

from adsbtui.basics.geo import Point
from adsbtui.basics.times import HOUR
from adsbtui.simulator.writing import archive_lines
from benchmarks import asterix, inputs, kept_hours
from benchmarks.border import border
from benchmarks.first_pass import EXPORTS, TARGETS, convert, real_traffic, throughput
from benchmarks.inputs import QUERY
from benchmarks.kept_hours import LONG_ROWS
from benchmarks.measure import (
    bytes_in,
    empty_cache,
    fill_page_cache,
    first_pass,
    run,
    show,
    show_machine,
)
from tests.support import RECORDINGS

ROWS = (
    *TARGETS,
    "asterix",
    "real",
    "convert",
    "border",
    *LONG_ROWS,
    "months",
    "one-day",
    "start-up",
    "archive-size",
)


def one_day(least: int) -> None:
    months = inputs.six_months(inputs.recordings("archive", least))
    window = ["--from", "2026-01-05", "--to", "2026-01-05", *QUERY]
    fill_page_cache(months / "2026-01-05")
    within = first_pass("analyze", months, *window, times=1)
    alone = first_pass("analyze", months / "2026-01-05", *window, times=1)
    assert json.loads(within.stdout)["versions"] == json.loads(alone.stdout)["versions"]
    ratio = within.seconds / alone.seconds
    show(
        "One day of six months, against that day alone",
        f"{ratio:.2f}x the time",
        "1.2x",
        ratio <= 1.2,
    )


def start_up(scratch: Path) -> None:
    small = scratch / "small.csv"
    messages = inputs.TRAFFIC.messages(inputs.START, inputs.START + HOUR)[:5000]
    small.write_bytes(archive_lines(messages, "strahov"))
    first = run("analyze", small, *QUERY, env={"NUMBA_CACHE_DIR": str(scratch / "cache")})
    assert b"compiling" in first.stderr
    show(
        "First ever run, compiling", f"{first.seconds:.1f} s", "30 s, aim 10 s", first.seconds <= 30
    )
    cached = first_pass("analyze", small, *QUERY, times=5).seconds
    show("A small file, compiled code cached", f"{cached:.2f} s", "1.5 s, aim 1 s", cached <= 1.5)


def archive_size(scratch: Path) -> None:
    capture = RECORDINGS / "helsinki.beast"
    if not capture.exists():
        show("Archive size on helsinki.beast", "skipped: no such recording here")
        return
    out = scratch / "helsinki"
    run("convert", capture, "--to", "archive", "--out", out, "--start", "2026-01-06 07:30:42")
    result = json.loads(run("analyze", out, "--json").stdout)
    each = bytes_in(out) / result["input"]["messages"]
    show("Archive size on helsinki.beast", f"{each:.1f} bytes a message", "12", each <= 12)
    shutil.rmtree(out)


def _point(text: str) -> Point:
    lat, lon = text.split(",")
    return Point(float(lat), float(lon))


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)}; by default all")
    parser.add_argument(
        "--messages",
        type=int,
        default=50_000_000,
        help="in each format, at least; the long archive has four times as many",
    )
    parser.add_argument("--lines", type=int, default=3_000_000, help="the same for csv and jsonl")
    parser.add_argument("--records", type=int, default=10_000_000, help="the same for asterix")
    parser.add_argument("--hours", type=int, default=4400, help="of the row months")
    parser.add_argument("--real", type=Path, help="a folder with a day of captures, dated by name")
    parser.add_argument("--days", type=int, default=10, help="on which that day is repeated")
    parser.add_argument(
        "--receiver", type=_point, default="60.32,24.83", help="LAT,LON at which it was captured"
    )
    options = parser.parse_args()
    if unknown := [row for row in options.rows if row not in ROWS]:
        parser.error(f"no row is named {unknown[0]}: choose from {', '.join(ROWS)}")
    if "real" in options.rows and not options.real:
        parser.error("the row real needs --real FOLDER")
    if options.real and not options.real.is_dir():
        parser.error(f"{options.real} is not a folder")
    return options


def main() -> None:
    options = _options()
    rows = options.rows or ROWS
    show_machine()
    for kind in [row for row in rows if row in TARGETS]:
        throughput(kind, options.lines if kind in EXPORTS else options.messages)
    if "asterix" in rows:
        asterix.throughput(options.records)
    if "real" in rows and options.real:
        real_traffic(options.real, options.days, options.receiver)
    if "convert" in rows:
        convert(options.messages // 10)
    if "border" in rows:
        border(options.messages)
    if any(row in LONG_ROWS for row in rows):
        kept_hours.long_archive(rows, options.messages)
    if "months" in rows:
        kept_hours.months(options.hours)
    print()
    if "one-day" in rows:
        one_day(options.messages)
    with tempfile.TemporaryDirectory() as scratch, empty_cache():
        if "start-up" in rows:
            start_up(Path(scratch))
        if "archive-size" in rows:
            archive_size(Path(scratch))


if __name__ == "__main__":
    main()
