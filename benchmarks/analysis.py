"""`make bench`: the whole `analyze` process, with everything on, against other decoders."""

import argparse
import json
import shutil
import statistics
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import pyModeS
import rs1090

from adsbtui.basics.times import HOUR
from adsbtui.simulator.writing import archive_lines
from benchmarks import inputs
from benchmarks.inputs import QUERY
from benchmarks.measure import CHUNK_BYTES, median_run, run, show, show_machine
from tests.support import RECORDINGS

PEER_MESSAGES = 200_000


class Target(NamedTuple):
    """How many times as fast as pyModeS's PipeDecoder we must be, and aim to be."""

    must: int
    aim: int


TARGETS = {
    "legacy": Target(200, 500),
    "archive": Target(150, 400),
    "beast": Target(150, 400),
    "csv": Target(20, 20),
    "jsonl": Target(10, 10),
}
EXPORTS = ("csv", "jsonl")
"""These are bulky and slow to generate, so they have a size of their own."""
ROWS = (*TARGETS, "one-day", "start-up", "archive-size")


class PeerRates(NamedTuple):
    """Messages a second of the other decoders."""

    pymodes: float
    rs1090: float


class PlainRead(NamedTuple):
    """What it takes only to read a folder's files."""

    seconds: float
    byte_count: int


def peer_rates() -> PeerRates:
    """Their input is already split into frames and times, which favours them."""
    noon = inputs.START + 12 * HOUR
    messages = inputs.TRAFFIC.messages(noon, noon + HOUR)[:PEER_MESSAGES]
    rows = [line.split(",") for line in archive_lines(messages, "r").decode().splitlines()]
    times = [float(row[0]) for row in rows]
    frames = [row[1] for row in rows]
    reference = (inputs.REFERENCE.lat, inputs.REFERENCE.lon)
    began = time.perf_counter()
    decoder = pyModeS.PipeDecoder(surface_ref=reference)
    for frame, when in zip(frames, times, strict=True):
        decoder.decode(frame, timestamp=when)
    between = time.perf_counter()
    rs1090.decode(frames, times, reference=reference)
    ended = time.perf_counter()
    return PeerRates(len(frames) / (between - began), len(frames) / (ended - between))


def plain_read(folder: Path) -> PlainRead:
    began = time.perf_counter()
    byte_count = 0
    for path in filter(Path.is_file, folder.rglob("*")):
        with path.open("rb", buffering=0) as file:
            while chunk := file.read(CHUNK_BYTES):
                byte_count += len(chunk)
    return PlainRead(time.perf_counter() - began, byte_count)


def input_folder(kind: str, least: int) -> Path:
    return inputs.export(kind, least) if kind in EXPORTS else inputs.recordings(kind, least)


def throughput(kind: str, least: int, pipe_rate: float, rs_rate: float) -> None:
    folder = input_folder(kind, least)
    tenth = input_folder(kind, least // 10)
    dated = ["--start", "2026-01-05"] if kind == "beast" else []
    run("analyze", tenth, *QUERY, *dated)  # Compiling must not count as the analysis's memory.
    small = run("analyze", tenth, *QUERY, *dated)
    plain_read(folder)  # This fills the page cache.
    read = plain_read(folder)
    whole = median_run("analyze", folder, *QUERY, *dated)
    result = json.loads(whole.stdout)
    assert result["trends"]
    assert result["interference"]["events"]
    assert not result["warnings"]
    count = result["input"]["messages"]
    must, aim = TARGETS[kind]
    rate = count / whole.seconds
    print(
        f"\n{kind}: {count:,} messages, {read.byte_count / 1e6:,.0f} MB, "
        f"{len(result['aircraft']):,} aircraft in the area"
    )
    show("  whole process", f"{whole.seconds:.2f} s, {rate / 1e6:.1f} M messages/s")
    show(
        "  against PipeDecoder",
        f"{rate / pipe_rate:.0f}x",
        f"{must}x, aim {aim}x" if aim > must else f"{must}x",
        rate >= must * pipe_rate,
    )
    show("  against rs1090", f"{rate / rs_rate:.0f}x")
    show("  against a plain read", f"{whole.seconds / read.seconds:.0f}x the time")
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
    ratios = []
    for _ in range(3):
        within = run("analyze", months, *window)
        alone = run("analyze", months / "2026-01-05", *window)
        assert json.loads(within.stdout)["versions"] == json.loads(alone.stdout)["versions"]
        ratios.append(within.seconds / alone.seconds)
    ratio = statistics.median(ratios)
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
    cached = median_run("analyze", small, *QUERY, times=5).seconds
    show("A small file, compiled code cached", f"{cached:.2f} s", "1.5 s, aim 1 s", cached <= 1.5)


def archive_size(scratch: Path) -> None:
    capture = RECORDINGS / "helsinki.beast"
    if not capture.exists():
        show("Archive size on helsinki.beast", "skipped: no such recording here")
        return
    out = scratch / "helsinki"
    run("convert", capture, "--to", "archive", "--out", out, "--start", "2026-01-06 07:30:42")
    result = json.loads(run("analyze", out, "--json").stdout)
    each = plain_read(out).byte_count / result["input"]["messages"]
    show("Archive size on helsinki.beast", f"{each:.1f} bytes a message", "12", each <= 12)
    shutil.rmtree(out)


def against_peers(sizes: dict[str, int]) -> None:
    """`sizes` has the least number of messages for each kind of input."""
    trials = [peer_rates() for _ in range(3)]
    pipe_rate = statistics.median(trial.pymodes for trial in trials)
    rs_rate = statistics.median(trial.rs1090 for trial in trials)
    show("pyModeS PipeDecoder", f"{pipe_rate:,.0f} messages/s")
    show("rs1090", f"{rs_rate:,.0f} messages/s")
    for kind, least in sizes.items():
        throughput(kind, least, pipe_rate, rs_rate)
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)}; by default all")
    parser.add_argument("--messages", type=int, default=50_000_000, help="in each format, at least")
    parser.add_argument("--lines", type=int, default=3_000_000, help="the same for csv and jsonl")
    options = parser.parse_args()
    rows = options.rows or ROWS
    if unknown := [row for row in rows if row not in ROWS]:
        parser.error(f"no row is named {unknown[0]}: choose from {', '.join(ROWS)}")
    sizes = {}
    for kind in [row for row in rows if row in TARGETS]:
        sizes[kind] = options.lines if kind in EXPORTS else options.messages
        input_folder(kind, sizes[kind])
    show_machine()
    if sizes:
        against_peers(sizes)
    if "one-day" in rows:
        one_day(options.messages)
    with tempfile.TemporaryDirectory() as scratch:
        if "start-up" in rows:
            start_up(Path(scratch))
        if "archive-size" in rows:
            archive_size(Path(scratch))


if __name__ == "__main__":
    main()
