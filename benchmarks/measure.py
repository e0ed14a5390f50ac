"""Running and timing whole processes, and printing figures beside their targets."""

import itertools
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import IO, NamedTuple
from unittest import mock

import psutil

from adsbtui.analysis.hours.cache import FOLDER_VARIABLE
from tests.support.lab import ADSBTUI, Lab

WORK = Path(os.environ.get("ADSBTUI_BENCH_DIR") or Path(tempfile.gettempdir()) / "adsbtui-bench")
"""Generated input is kept here between runs."""
CHUNK_BYTES = 1024 * 1024

# A child's peak memory, as the kernel reports it, is never less than its parent's was. So this
# small program is the parent. Its arguments are a file for the figures, and then the command.
_TIMER = """
import os, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
open(sys.argv[1], "w").write(f"{time.perf_counter() - began} {usage.ru_maxrss * 1024 / 1e6}")
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Run(NamedTuple):
    """One finished process. Runs sort by their time."""

    seconds: float
    peak_mb: float
    """Of the largest process: the command itself, or any worker that it has waited for."""
    stdout: bytes
    stderr: bytes


def run(
    *arguments: object, env: dict[str, str] | None = None, stdin: IO[bytes] | int | None = None
) -> Run:
    with tempfile.NamedTemporaryFile("r") as figures:
        command = [sys.executable, "-S", "-c", _TIMER, figures.name, *ADSBTUI, *map(str, arguments)]
        done = subprocess.run(
            command, stdin=stdin, capture_output=True, env=os.environ | (env or {}), check=False
        )
        if done.returncode and arguments[0] != "status":
            sys.exit(done.stderr.decode())
        seconds, peak_mb = map(float, figures.read().split())
    return Run(seconds, peak_mb, done.stdout, done.stderr)


def median_run(*arguments: object, times: int = 3) -> Run:
    return sorted(run(*arguments) for _ in range(times))[times // 2]


@contextmanager
def empty_cache() -> Iterator[Path]:
    """Until this ends, commands keep their summaries in a new folder, and find no others."""
    with (
        tempfile.TemporaryDirectory() as folder,
        mock.patch.dict(os.environ, {FOLDER_VARIABLE: folder}),
    ):
        yield Path(folder)


def first_pass(*arguments: object, times: int = 3) -> Run:
    """The median run of a command that finds the cache empty each time, and fills it."""
    runs = []
    for _ in range(times):
        with empty_cache():
            runs.append(run(*arguments))
    return sorted(runs)[times // 2]


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    """Confines this process, and those that it starts, to so many cores."""
    usable = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(usable)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, usable)


def files_in(folder: Path) -> list[Path]:
    return [path for path in folder.rglob("*") if path.is_file()]


def bytes_in(folder: Path) -> int:
    return sum(path.stat().st_size for path in files_in(folder))


def fill_page_cache(folder: Path) -> None:
    for path in files_in(folder):
        with path.open("rb", buffering=0) as file:
            while file.read(CHUNK_BYTES):
                pass


def show(name: str, figure: str, target: str = "", met: bool | None = None) -> None:
    verdict = {None: "", True: "met", False: "MISSED"}[met]
    print(f"{name:<50} {figure:>34}  {target:<22} {verdict}".rstrip(), flush=True)


def show_ratio(name: str, ratio: float, must: float, aim: float, digits: int = 0) -> None:
    target = f"{must}x, aim {aim}x" if aim > must else f"{must}x"
    show(name, f"{ratio:.{digits}f}x", target, ratio >= must)


def _processor() -> str:
    for line in Path("/proc/cpuinfo").read_text().splitlines():
        if "model name" in line:
            return line.partition(": ")[2]
    return platform.machine()


def show_machine() -> None:
    print(f"{_processor()}, {os.cpu_count()} cores, Python {platform.python_version()}")


def wait_for(condition: Callable[[], object], seconds: float = 60) -> float:
    """How long it took to become true."""
    began = time.perf_counter()
    while not condition():
        if time.perf_counter() - began > seconds:
            raise TimeoutError
        time.sleep(0.002)
    return time.perf_counter() - began


@contextmanager
def scratch_lab() -> Iterator[Lab]:
    with (
        tempfile.TemporaryDirectory() as folder,
        chdir(folder),
        mock.patch.dict(os.environ, XDG_STATE_HOME=folder),
        Lab(Path(folder)) as lab,
    ):
        yield lab


def paced(
    send: Callable[[bytes], None], records: Sequence[bytes], rate: int, seconds: float
) -> int:
    """Sends the records round and round, a packet about every millisecond. Returns how many."""
    began = time.perf_counter()
    sent = 0
    endless = itertools.cycle(records)
    while sent < rate * seconds:
        due = int(min(time.perf_counter() - began, seconds) * rate)
        send(b"".join(itertools.islice(endless, due - sent)))
        sent = due
        time.sleep(0.001)
    return sent


def cpu_share(pid: int, work: Callable[[], object]) -> float:
    """The share of one core that a process uses while `work` runs."""
    process = psutil.Process(pid)

    def cpu_seconds() -> float:
        times = process.cpu_times()
        return times.user + times.system

    began = time.perf_counter()
    before = cpu_seconds()
    work()
    return (cpu_seconds() - before) / (time.perf_counter() - began)
