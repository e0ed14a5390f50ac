"""How fast other decoders take the same frames."""

import statistics
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pyModeS
import rs1090
import zstandard

from adsbtui.basics.geo import Point
from benchmarks.measure import files_in, show

PEER_MESSAGES = 100_000


class PeerRates(NamedTuple):
    """Messages a second."""

    pymodes: float
    rs1090: float


def _trial(frames: list[str], times: list[float], reference: tuple[float, float]) -> PeerRates:
    began = time.perf_counter()
    decoder = pyModeS.PipeDecoder(surface_ref=reference)
    for frame, when in zip(frames, times, strict=True):
        decoder.decode(frame, timestamp=when)
    between = time.perf_counter()
    rs1090.decode(frames, times, reference=reference)
    ended = time.perf_counter()
    return PeerRates(len(frames) / (between - began), len(frames) / (ended - between))


@cache
def peer_rates(archive: Path, reference: Point) -> PeerRates:
    """The median of three, on the beginning of the archive's largest hour.

    Their input is already split into frames and times, which favours them.
    """
    with zstandard.open(max(files_in(archive), key=lambda path: path.stat().st_size), "rt") as file:
        rows = [line.split(",") for line in file.readlines()[1 : PEER_MESSAGES + 1]]
    times = [float(row[0]) for row in rows]
    frames = [row[1] for row in rows]
    trials = [_trial(frames, times, (reference.lat, reference.lon)) for _ in range(3)]
    rates = PeerRates(*map(statistics.median, zip(*trials, strict=True)))
    show(f"PipeDecoder on {archive.name}", f"{rates.pymodes:,.0f} messages/s")
    show(f"rs1090 on {archive.name}", f"{rates.rs1090:,.0f} messages/s")
    return rates
