"""The rows that read every frame: a first analysis of each kind of input, and `convert`."""

import json
import tempfile
from pathlib import Path
from typing import NamedTuple

from adsbtui.basics.geo import Point
from benchmarks import inputs, long_inputs
from benchmarks.inputs import QUERY
from benchmarks.measure import Run, bytes_in, fill_page_cache, first_pass, run, show, show_ratio
from benchmarks.peers import PeerRates, peer_rates


class Target(NamedTuple):
    """How many times as fast as pyModeS's PipeDecoder we must be, and aim to be."""

    must: int
    aim: int


TARGETS = {
    "archive": Target(200, 500),
    "legacy": Target(250, 500),
    "beast": Target(250, 500),
    "csv": Target(20, 20),
    "jsonl": Target(10, 10),
}
EXPORTS = ("csv", "jsonl")
"""These are bulky and slow to generate, so they have a size of their own."""
_CONVERT = Target(20, 50)
_MOST_MB = 300
_BEAST_START = ["--start", "2026-01-05"]
_REAL_AREA_DEG = 1
"""The area of a query on real traffic reaches this far from the receiver."""


def simulated_peers() -> PeerRates:
    return peer_rates(inputs.recordings("archive", 5_000_000), inputs.REFERENCE)


def message_count(done: Run) -> int:
    return json.loads(done.stdout)["input"]["messages"]


def show_speed(name: str, folder: Path, done: Run, peers: PeerRates, target: Target | None) -> None:
    rate = message_count(done) / done.seconds
    print(f"\n{name}: {message_count(done):,} messages, {bytes_in(folder) / 1e6:,.0f} MB")
    show("  first pass", f"{done.seconds:.2f} s, {rate / 1e6:.1f} M messages/s")
    if target:
        show_ratio("  against PipeDecoder", rate / peers.pymodes, *target)
    else:
        show("  against PipeDecoder", f"{rate / peers.pymodes:.0f}x")
    show("  against rs1090", f"{rate / peers.rs1090:.0f}x")


def show_memory(label: str, *runs: Run) -> None:
    peaks = [done.peak_mb for done in runs]
    figures = ", ".join(f"{peak:.0f} MB" for peak in peaks)
    show(f"  largest process{label}", figures, f"{_MOST_MB} MB", max(peaks) <= _MOST_MB)


def throughput(kind: str, least: int) -> None:
    make = inputs.export if kind in EXPORTS else inputs.recordings
    folder = make(kind, least)
    tenth = make(kind, least // 10)
    peers = simulated_peers()
    query = [*QUERY, *_BEAST_START] if kind == "beast" else QUERY
    small = first_pass("analyze", tenth, *query, times=1)
    if b"compiling" in small.stderr:  # That must not count as the analysis's memory.
        small = first_pass("analyze", tenth, *query, times=1)
    fill_page_cache(folder)
    whole = first_pass("analyze", folder, *query, times=1 if kind in EXPORTS else 3)
    result = json.loads(whole.stdout)
    assert result["trends"]
    assert result["interference"]["events"]
    assert not result["warnings"], result["warnings"]
    show_speed(kind, folder, whole, peers, TARGETS[kind])
    show_memory(": a tenth of the input, all", small, whole)


def real_traffic(source: Path, days: int, receiver: Point) -> None:
    archive = long_inputs.real_archive(source, days)
    peers = peer_rates(archive, receiver)
    lat = receiver.lat
    lon = receiver.lon
    edges = (lon - _REAL_AREA_DEG, lat - _REAL_AREA_DEG, lon + _REAL_AREA_DEG, lat + _REAL_AREA_DEG)
    query = [
        "--config=/dev/null",
        f"--reference={lat},{lon}",
        f"--bbox={','.join(map(str, edges))}",
        "--json",
    ]
    fill_page_cache(archive)
    done = first_pass("analyze", archive, *query)
    show_speed("real traffic, as an archive", archive, done, peers, TARGETS["archive"])
    show_memory("", done)
    # Not repeated, since a capture that is a copy of another is counted once, whatever its name.
    fill_page_cache(source)
    done = first_pass("analyze", source, *query)
    show_speed("real traffic, as it was captured", source, done, peers, None)


def convert(least: int) -> None:
    source = inputs.recordings("beast", least)
    peers = simulated_peers()
    fill_page_cache(source)
    runs = []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as scratch:
            out = Path(scratch) / "archive"
            runs.append(run("convert", source, "--to", "archive", "--out", out, *_BEAST_START))
    done = sorted(runs)[1]
    count = message_count(first_pass("analyze", source, *QUERY, *_BEAST_START, times=1))
    print(f"\nconvert: {count:,} messages, from Beast to the archive")
    show("  whole process", f"{done.seconds:.2f} s")
    show_ratio("  against PipeDecoder", count / done.seconds / peers.pymodes, *_CONVERT)
