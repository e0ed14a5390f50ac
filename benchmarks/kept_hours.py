"""The rows that compare with a first pass over a long archive, or start from its cache."""

import json
import os
from collections.abc import Collection

from adsbtui.basics.times import HOUR, MINUTE, iso
from benchmarks import long_inputs
from benchmarks.first_pass import (
    TARGETS,
    message_count,
    show_memory,
    show_speed,
    simulated_peers,
)
from benchmarks.inputs import QUERY, START
from benchmarks.measure import (
    bytes_in,
    empty_cache,
    files_in,
    fill_page_cache,
    first_pass,
    median_run,
    on_cores,
    run,
    show,
    show_ratio,
)

LONG_ROWS = ("cores", "window", "aircraft", "cache-size")


def _another_query(hours: int) -> list[str]:
    """Another profile, and a window that cuts through the first and the last hour."""
    since = iso(START + 20 * MINUTE)
    until = iso(START + hours * HOUR - 20 * MINUTE)
    return [*QUERY, "--profile", "faa", "--from", since, "--to", until]


def long_archive(rows: Collection[str], least: int) -> None:
    """Those of `LONG_ROWS` that are among `rows`. They share one first pass, on two cores."""
    folder = long_inputs.long_archive(least)
    peers = simulated_peers()
    fill_page_cache(folder)
    with empty_cache() as cache, on_cores(2):
        first = run("analyze", folder, *QUERY)
        show_speed("long archive", folder, first, peers, TARGETS["archive"])
        show_memory("", first)
        if "cache-size" in rows:
            share = bytes_in(cache) / bytes_in(folder)
            show("  cache against the archive", f"{share:.2%}", "5 %, aim 2 %", share <= 0.05)
        if "window" in rows:
            again = median_run("analyze", folder, *_another_query(len(files_in(folder))))
            assert 0 < message_count(again) < message_count(first)
            show("  another window and profile", f"{again.seconds:.2f} s")
            show_ratio("    against the first pass", first.seconds / again.seconds, 10, 50, 1)
        if "aircraft" in rows:
            one = median_run("aircraft", f"{long_inputs.VISITOR:06X}", folder, *QUERY)
            show("  an aircraft with one flight", f"{one.seconds:.2f} s")
            show_ratio("    against the first pass", first.seconds / one.seconds, 10, 50, 1)
    if "cores" in rows and len(os.sched_getaffinity(0)) < 2:
        show("  two cores against one", "skipped: there is only one")
    elif "cores" in rows:
        with on_cores(1):
            alone = first_pass("analyze", folder, *QUERY, times=1)
        assert alone.stdout == first.stdout
        show("  first pass on one core", f"{alone.seconds:.2f} s")
        show_ratio("    two cores against one", alone.seconds / first.seconds, 1.6, 1.9, 2)


def months(hours: int) -> None:
    folder = long_inputs.thin_months(hours)
    with empty_cache():
        first = run("analyze", folder, *QUERY)
        again = run("analyze", folder, *_another_query(hours))
    result = json.loads(again.stdout)
    print(
        f"\n{hours:,} thin hours: {message_count(again):,} messages, "
        f"{len(result['aircraft']):,} aircraft in the area, "
        f"{len(result['interference']['events']):,} events of interference"
    )
    show("  first pass", f"{first.seconds:.1f} s, {first.peak_mb:.0f} MB")
    figure = f"{again.seconds:.1f} s, {again.peak_mb:.0f} MB"
    show("  another window and profile", figure, "aim 10 s", again.seconds <= 10)
