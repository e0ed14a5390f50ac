"""`make bench-stream`: 27.7 GB of legacy lines, like AnalyzeADSB's six months, through a pipe."""

import itertools
import json
import os
import threading
import time

from adsbtui.basics.times import DAY, to_datetime
from benchmarks import inputs
from benchmarks.measure import run, show, show_machine

BYTES = 27_700_000_000
HOURS = 48
DATE_LENGTH = len("2026/01/05")


def main() -> None:
    hours = sorted(inputs.recordings("legacy", 50_000_000).iterdir())[:HOURS]
    line_counts = [path.read_bytes().count(b"\n") for path in hours]
    reading, writing = os.pipe()
    marks = []  # The time at the start, and at the end of each fifth of the input.
    lines = 0

    def write() -> None:
        """The same two days again and again, under later dates."""
        nonlocal lines
        with open(writing, "wb") as pipe:
            sent = 0
            marks.append(time.perf_counter())
            for number in itertools.count():
                text = hours[number % HOURS].read_bytes()
                date = f"{to_datetime(inputs.START + number // 24 * DAY):%Y/%m/%d}".encode()
                sent += pipe.write(text.replace(text[:DATE_LENGTH], date))
                lines += line_counts[number % HOURS]
                if sent >= BYTES * len(marks) / 5:
                    marks.append(time.perf_counter())
                if sent >= BYTES:
                    return

    threading.Thread(target=write, daemon=True).start()
    before = time.process_time()
    done = run("analyze", "-", *inputs.QUERY, stdin=reading)
    summary = json.loads(done.stdout)["input"]
    show_machine()
    exact = summary["messages"] == lines == summary["counted"] + sum(summary["skipped"].values())
    show(
        "Lines written, and messages accounted for",
        f"{lines:,}, {summary['messages']:,}",
        "equal",
        exact,
    )
    show("Whole process", f"{done.seconds:.0f} s, {done.peak_mb:.0f} MB")
    show("Processor time of the writer, on the same cores", f"{time.process_time() - before:.0f} s")
    show(
        "Each fifth of the input",
        " ".join(f"{b - a:.1f}" for a, b in itertools.pairwise(marks)) + " s",
    )


if __name__ == "__main__":
    main()
