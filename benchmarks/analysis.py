"""`make bench`: the whole `analyze` process with everything on, against other decoders in the same run."""

import argparse
import json
import shutil
import tempfile
import time
from pathlib import Path

import pyModeS
import rs1090

from adsbtui.basics.times import HOUR
from adsbtui.simulator.writing import archive_lines
from benchmarks import inputs
from benchmarks.inputs import QUERY
from benchmarks.measure import RECORDINGS, median_run, run, show, show_machine

PEER_MESSAGES = 200_000
MUST_AND_AIM = {"legacy": (200, 500), "archive": (150, 400), "beast": (150, 400)}


def peers() -> tuple[float, float]:
    """Messages a second of each. Their input is already split into frames and times, which favours them."""
    messages = inputs.TRAFFIC.messages(inputs.START + 12 * HOUR, inputs.START + 13 * HOUR)[
        :PEER_MESSAGES
    ]
    rows = [line.split(",") for line in archive_lines(messages, "r").decode().splitlines()]
    frames, times = [row[1] for row in rows], [float(row[0]) for row in rows]
    reference = inputs.REFERENCE.lat, inputs.REFERENCE.lon
    began, decoder = time.perf_counter(), pyModeS.PipeDecoder(surface_ref=reference)
    for frame, when in zip(frames, times, strict=True):
        decoder.decode(frame, timestamp=when)
    between = time.perf_counter()
    rs1090.decode(frames, times, reference=reference)
    return len(frames) / (between - began), len(frames) / (time.perf_counter() - between)


def plain_read(folder: Path) -> tuple[float, int]:
    began, size = time.perf_counter(), 0
    for path in (path for path in folder.rglob("*") if path.is_file()):
        with path.open("rb", buffering=0) as file:
            while chunk := file.read(1 << 20):
                size += len(chunk)
    return time.perf_counter() - began, size


def throughput(kind: str, least: int, pipe_rate: float, rs_rate: float) -> None:
    folder, tenth = inputs.recordings(kind, least), inputs.recordings(kind, least // 10)
    dated = ["--start", "2026-01-05"] * (kind == "beast")
    small = run("analyze", tenth, *QUERY, *dated)
    plain_read(folder)
    (read_s, size), whole = plain_read(folder), median_run("analyze", folder, *QUERY, *dated)
    result = json.loads(whole.stdout)
    assert result["trends"]
    assert result["interference"]["events"]
    assert not result["warnings"]
    count, (must, aim) = result["input"]["messages"], MUST_AND_AIM[kind]
    rate = count / whole.seconds
    print(
        f"\n{kind}: {count:,} messages, {size / 1e6:,.0f} MB, {len(result['aircraft']):,} aircraft in the area"
    )
    show("  whole process", f"{whole.seconds:.2f} s, {rate / 1e6:.1f} M messages/s")
    show(
        "  against PipeDecoder",
        f"{rate / pipe_rate:.0f}x",
        f"{must}x, aim {aim}x",
        rate >= must * pipe_rate,
    )
    show("  against rs1090", f"{rate / rs_rate:.0f}x")
    show("  against a plain read", f"{whole.seconds / read_s:.0f}x the time")
    memory = f"{small.peak_mb:.0f} MB, {whole.peak_mb:.0f} MB"
    show(
        "  peak memory: a tenth of the input, all of it",
        memory,
        "500 MB, aim 300 MB",
        whole.peak_mb <= 500,
    )


def one_day(least: int) -> None:
    months = inputs.six_months(inputs.recordings("archive", least))
    window = ["--from", "2026-01-05", "--to", "2026-01-05", *QUERY]
    pairs = [
        (run("analyze", months, *window), run("analyze", months / "2026-01-05", *window))
        for _ in range(3)
    ]
    assert json.loads(pairs[0][0].stdout)["versions"] == json.loads(pairs[0][1].stdout)["versions"]
    ratio = sorted(within.seconds / alone.seconds for within, alone in pairs)[1]
    show(
        "One day of six months, against that day alone",
        f"{ratio:.2f}x the time",
        "1.2x",
        ratio <= 1.2,
    )


def start_up(scratch: Path) -> None:
    small = scratch / "small.csv"
    small.write_bytes(
        archive_lines(inputs.TRAFFIC.messages(inputs.START, inputs.START + HOUR)[:5000], "strahov")
    )
    first = run("analyze", small, *QUERY, env={"NUMBA_CACHE_DIR": str(scratch / "cache")})
    assert b"compiling" in first.stderr
    show(
        "First ever run, compiling", f"{first.seconds:.1f} s", "30 s, aim 10 s", first.seconds <= 30
    )
    cached = median_run("analyze", small, *QUERY, times=5).seconds
    show("A small file, compiled code cached", f"{cached:.2f} s", "1.5 s, aim 1 s", cached <= 1.5)


def archive_size(scratch: Path) -> None:
    if not (RECORDINGS / "helsinki.beast").exists():
        show("Archive size on helsinki.beast", "skipped: no such recording here")
        return
    out = scratch / "helsinki"
    run(
        "convert",
        RECORDINGS / "helsinki.beast",
        "--to",
        "archive",
        "--out",
        out,
        "--start",
        "2026-01-06 07:30:42",
    )
    each = (
        plain_read(out)[1] / json.loads(run("analyze", out, "--json").stdout)["input"]["messages"]
    )
    show("Archive size on helsinki.beast", f"{each:.1f} bytes a message", "12", each <= 12)
    shutil.rmtree(out)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--messages", type=int, default=50_000_000, help="in each format, at least")
    least = parser.parse_args().messages
    for kind in MUST_AND_AIM:
        inputs.recordings(kind, least)
    show_machine()
    pipe_rate, rs_rate = (
        sorted(rates)[1] for rates in zip(*(peers() for _ in range(3)), strict=True)
    )
    show("pyModeS PipeDecoder", f"{pipe_rate:,.0f} messages/s")
    show("rs1090", f"{rs_rate:,.0f} messages/s")
    for kind in MUST_AND_AIM:
        throughput(kind, least, pipe_rate, rs_rate)
    print()
    one_day(least)
    with tempfile.TemporaryDirectory() as scratch:
        start_up(Path(scratch))
        archive_size(Path(scratch))


if __name__ == "__main__":
    main()
