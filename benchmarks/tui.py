"""`make bench-tui`: the real process on a pseudo-terminal of 120x40.

It shows 1,000 aircraft, which send 2,000 messages a second. The map is measured at 160x45,
where it stands beside the table. Last come the screens of a large result.
"""

import os
import threading
import time
from pathlib import Path

import numpy as np

from adsbtui.basics.times import HOUR, MINUTE
from adsbtui.simulator.schedule import Schedule
from adsbtui.simulator.traffic import Traffic
from benchmarks import inputs
from benchmarks.large_result import AIRCRAFT, EVENTS, write_large_result
from benchmarks.measure import (
    cpu_share,
    empty_cache,
    paced,
    scratch_lab,
    show,
    show_machine,
    wait_for,
)
from tests.support.terminal import Terminal

WATCHED_S = 30
UP = b"\x1b[A"
RIGHT = b"\x1b[C"
ESCAPE = b"\x1b"


def crowded_sky() -> list[bytes]:
    traffic = Traffic(
        Schedule(1, inputs.REFERENCE, flights_per_hour=2600, airframes=9000), reception=0.36
    )
    messages = traffic.messages(inputs.START + 12 * HOUR, inputs.START + 12 * HOUR + 3 * MINUTE)
    addresses, counts = np.unique(messages["head"], return_counts=True)
    busiest = addresses[np.argsort(-counts)[:1000]]
    return inputs.beast_records(messages[np.isin(messages["head"], busiest)])


def answer(terminal: Terminal, keys: bytes, words: str) -> float:
    """From the key until the answer's last byte has arrived. Drawing it is the terminal's work."""
    terminal.text()
    began = time.perf_counter()
    terminal.type(keys)
    wait_for(lambda: words in terminal.text())
    return terminal.arrived - began


def watch(terminal: Terminal, label: str) -> None:
    def read() -> None:
        for _ in range(WATCHED_S * 10):
            terminal.text()
            time.sleep(0.1)

    before = len(terminal.raw)
    began = time.perf_counter()
    share = cpu_share(terminal.process.pid, read)
    rate = (len(terminal.raw) - before) / (time.perf_counter() - began) / 1000
    show(f"{label}: processor", f"{share:.1%} of a core", "15 %", share <= 0.15)
    show(f"{label}: terminal output", f"{rate:.1f} kB/s", "10 kB/s", rate <= 10)


def time_keys(terminal: Terminal, label: str) -> None:
    delays = []
    for profile in ("eu", "faa", "nra-enroute", "nra-tma", "rad-enroute", "rad-tma") * 3:
        time.sleep(0.1)
        delays.append(answer(terminal, b"p", f" {profile}: "))
    figure = f"median {np.median(delays) * 1000:.0f} ms, worst {max(delays) * 1000:.0f} ms"
    show(label, figure, "100 ms", max(delays) <= 0.1)


def with_map(terminal: Terminal) -> None:
    terminal.resize(160, 45)
    terminal.wait_for("lost GNSS")
    watch(terminal, "With the map")
    time_keys(terminal, "A key, with the map")
    terminal.resize(120, 40)
    wait_for(lambda: "lost GNSS" not in terminal.text())


def during_analysis(terminal: Terminal, files: str) -> None:
    answer(terminal, b"3", "Period")
    answer(terminal, UP * 2, "leave the field")
    answer(terminal, files.encode() + b"\r", "MB/s")
    answer(terminal, b"1", "Verdict")
    time_keys(terminal, "A key, while an analysis runs")
    answer(terminal, b"3", "MB/s")
    began = time.perf_counter()
    said = answer(terminal, ESCAPE, "Cancelled")
    wait_for(lambda: cpu_share(terminal.process.pid, lambda: time.sleep(0.1)) < 0.6)
    stopped = time.perf_counter() - began
    show(
        "Cancel: shown, and the work has ended",
        f"{said:.2f} s, within {stopped:.2f} s",
        "0.5 s",
        stopped <= 0.5,
    )


def in_result(terminal: Terminal, saved: Path) -> None:
    answer(terminal, b"3", "Period")
    answer(terminal, b"o", "Open a result")
    opened = answer(terminal, os.fsencode(saved) + b"\r", "Suspected GNSS")
    show(f"Opening {AIRCRAFT:,} aircraft and {EVENTS:,} events", f"{opened:.1f} s")
    steps = {
        "The list of events": (b"\r", "From receiver"),
        "An event": (b"\r", "Its aircraft"),
        "An aircraft": (b"\r", "cannot be shown"),
        "Back to the event": (ESCAPE, "Its aircraft"),
        "Back to the list": (ESCAPE, "From receiver"),
        "Back to the findings": (ESCAPE, "Indicators   Input"),
        "The Requirements tab": (RIGHT, "by profile"),
        "The Aircraft tab": (RIGHT, "Callsign"),
        "Sorting it": (b"S", "▲Failing"),
        "The Map tab": (RIGHT, "Natural Earth"),
    }
    for label, (keys, words) in steps.items():
        time.sleep(0.5)
        delay = answer(terminal, keys, words)
        show(label, f"{delay * 1000:.0f} ms", "500 ms", delay <= 0.5)


def main() -> None:
    files = inputs.recordings("archive", 50_000_000)
    records = crowded_sky()
    show_machine()
    with scratch_lab() as lab, empty_cache():
        lab.configure(port := lab.port().open())
        state = {"size": (120, 40), "XDG_STATE_HOME": str(lab.folder)}
        threading.Thread(
            target=paced, args=(port.broadcast, records, 2000, 170), daemon=True
        ).start()
        paints = []
        for _ in range(5):
            terminal = Terminal(lab, **state)
            paints.append(wait_for(lambda terminal=terminal: "Receivers" in terminal.text()))
            terminal.wait_for("Verdict")
            answer(terminal, b"q", "Not recording")
        show(
            "First paint, median of 5", f"{np.median(paints):.2f} s", "1 s", np.median(paints) <= 1
        )
        terminal = Terminal(lab, **state)
        terminal.wait_for("Aircraft 1000")
        watch(terminal, "Connected itself")
        answer(terminal, b"r", "wrote")
        wait_for(lambda: "goes on" not in terminal.text())
        watch(terminal, "Following the recorder")
        with_map(terminal)
        during_analysis(terminal, str(files))
        terminal.type(b"q")
        terminal = Terminal(lab, **state)
        terminal.wait_for("Receivers")
        in_result(terminal, write_large_result(lab.folder))


if __name__ == "__main__":
    main()
