"""`make bench-recorder`: the recorder's cost, limit and delay, and its memory over a week."""

import time
from pathlib import Path

import psutil
import zstandard

from adsbtui.basics.times import HOUR, MINUTE, SECOND
from benchmarks import inputs
from benchmarks.measure import (
    CHUNK_BYTES,
    cpu_share,
    median_run,
    paced,
    scratch_lab,
    show,
    show_machine,
    wait_for,
)
from tests.support.lab import Lab

RECORDS = inputs.beast_records(
    inputs.TRAFFIC.messages(inputs.START + 12 * HOUR, inputs.START + 12 * HOUR + 3 * MINUTE)
)


def peak_mb(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    kibibytes = int(status.partition("VmHWM:")[2].split()[0])
    return kibibytes * 1024 / 1e6


def lines_in(lab: Lab) -> int:
    """The lines in the archive, without each file's header."""
    count = 0
    for path in lab.data.glob("*/2*"):
        open_file = zstandard.open if path.suffix == ".zst" else open
        with open_file(path, "rb") as file:
            while chunk := file.read(CHUNK_BYTES):
                count += chunk.count(b"\n")
        count -= 1
    return count


def usual_load() -> None:
    with scratch_lab() as lab:
        lab.configure(port := lab.port().open())
        lab.shift_clock(inputs.START / SECOND - time.time())
        recorder = lab.record()
        share = cpu_share(recorder.pid, lambda: paced(port.send, RECORDS, 2000, 30))
        show("2,000 messages/s: processor", f"{share:.1%} of a core", "5 %", share <= 0.05)
        (hour,) = lab.data.glob("*/*.csv")
        delays = []
        for record in RECORDS[:20]:
            time.sleep(0.237)  # An odd pause, so as not to fall into step with the writer.
            size = hour.stat().st_size
            port.send(record)
            delays.append(wait_for(lambda size=size: hour.stat().st_size > size))
        show(
            "From the socket to the file, worst of 20",
            f"{max(delays):.2f} s",
            "1 s",
            max(delays) <= 1,
        )
        status = median_run("status", times=5).seconds
        show("adsbtui status", f"{status:.2f} s", "0.5 s", status <= 0.5)
        lab.shift_clock(inputs.START / SECOND + 3600 - time.time())
        paced(port.send, RECORDS, 2000, 10)
        wait_for(lambda: not hour.exists())
        memory = peak_mb(recorder.pid)
        show(
            "2,000 messages/s: peak memory, with compression",
            f"{memory:.0f} MB",
            "60 MB",
            memory <= 60,
        )


def burst() -> None:
    with scratch_lab() as lab:
        lab.configure(port := lab.port().open())
        recorder = lab.record()
        began = time.perf_counter()
        sent = paced(port.send, RECORDS, 50_000, 60)
        wait_for(lambda: lab.published()["writer"]["written"] >= sent)
        seconds = time.perf_counter() - began
        lab.stop(recorder)
        lost = sent - lines_in(lab)
        show(
            "50,000 messages/s for a minute",
            f"{lost} of {sent:,} lost, {seconds:.0f} s",
            "none",
            lost == 0 and seconds < 63,
        )


def week() -> None:
    """The clock jumps an hour after every 10,000 messages. The link is reset every six hours."""
    with scratch_lab() as lab:
        lab.configure(port := lab.port().open())
        lab.shift_clock(inputs.START / SECOND - time.time())
        recorder = lab.record()
        by_day = []
        for hour in range(7 * 24):
            lab.shift_clock(inputs.START / SECOND + hour * 3600 - time.time())
            port.send(b"".join(RECORDS[:10_000]), connection=hour // 6 + 1)
            wait_for(lambda hour=hour: lab.published()["writer"]["written"] == (hour + 1) * 10_000)
            if hour % 6 == 5:
                port.reset()
            if hour % 24 == 23:
                by_day.append(psutil.Process(recorder.pid).memory_info().rss / 1e6)
        lab.stop(recorder)
        assert lines_in(lab) == 7 * 24 * 10_000
        figures = " ".join(f"{memory:.0f}" for memory in by_day)
        show(
            "Memory after each day of a simulated week",
            f"{figures} MB",
            "flat",
            by_day[-1] <= 1.1 * by_day[0],
        )


if __name__ == "__main__":
    show_machine()
    usual_load()
    burst()
    week()
