"""A real Dask cluster on loopback, in processes and a folder of its own."""

import json
import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

import adsbtui
from adsbtui.analysis.hours import cluster
from adsbtui.analysis.hours.workers import run_tasks
from adsbtui.basics.errors import CancelledError, InputError
from adsbtui.basics.files import json_bytes
from adsbtui.basics.progress import Progress
from tests.support import ROOT, eventually, tasks
from tests.support.frames import archive_text, mixed_rows, write

LOOPBACK = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]


@contextmanager
def dask(folder, program, *arguments):
    process = subprocess.Popen(
        [sys.executable, "-m", f"distributed.cli.dask_{program}", *LOOPBACK, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "DASK_TEMPORARY_DIRECTORY": str(folder)},
        stderr=subprocess.DEVNULL,
    )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@contextmanager
def scheduler(folder):
    file = folder / "scheduler.json"
    with dask(folder, "scheduler", "--port=0", f"--scheduler-file={file}") as process:
        eventually(lambda: file.exists() and file.read_text().endswith("}"))
        yield json.loads(file.read_text())["address"], process


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    from distributed import Client

    folder = tmp_path_factory.mktemp("cluster")
    with (
        scheduler(folder) as (address, _),
        dask(folder, "worker", address, "--no-nanny", "--nthreads=2"),
    ):
        with Client(address) as client:
            client.wait_for_workers(1, timeout=60)
        yield address


def squares(address, progress=None):
    return dict(run_tasks(tasks.square, range(9), progress or Progress(), 1, address))


def test_results_and_progress_arrive(address):
    progress = Progress()
    assert squares(address, progress) == {number: number**2 for number in range(9)}
    assert (progress.done, progress.messages) == (36, 9)


@pytest.fixture
def hours():
    """Six files of an hour each, with a bad line, in a folder that is named relatively."""
    Path("hours").mkdir()
    for hour in range(6):
        rows = [(time + 3600 * hour, *rest) for time, *rest in mixed_rows(40 + hour)]
        write(f"hours/{hour}.csv", archive_text(rows) + "bad line\n")
    return "hours"


def test_the_result_is_the_same_wherever_it_is_made(address, hours):
    alone = adsbtui.analyze(hours, jobs=1, no_cache=True)
    assert alone["input"]["bad_lines"] == 6
    for how in ({"jobs": 3}, {"scheduler": address}):
        assert json_bytes(adsbtui.analyze(hours, no_cache=True, **how)) == json_bytes(alone)


def test_a_path_that_the_workers_cannot_see_is_named(address, hours):
    # In each process, this link leads to that process's own working folder.
    with pytest.raises(InputError, match=r"worker on .* cannot read /proc/self/cwd/hours/\d"):
        adsbtui.analyze(f"/proc/self/cwd/{hours}", scheduler=address, no_cache=True)


def test_an_input_error_arrives_as_it_is(address):
    with pytest.raises(InputError, match=r"^a\.csv is no recording$"):
        list(run_tasks(tasks.fail, ["input"], Progress(), 1, address))


def test_cancel_reaches_a_running_task(address, tmp_path):
    progress = Progress()
    mark = tmp_path / "task"
    with ThreadPoolExecutor(1) as thread:
        job = thread.submit(list, run_tasks(tasks.endless, [mark], progress, 1, address))
        try:
            eventually(mark.exists)
        finally:
            progress.cancel()
        with pytest.raises(CancelledError):
            job.result()
    eventually(Path(f"{mark}.cancelled").exists)


def test_another_release_is_refused(address, monkeypatch):
    monkeypatch.setattr(cluster, "release", lambda: "adsbtui 9")
    with pytest.raises(InputError, match=r"has adsbtui \d.*; each needs adsbtui 9"):
        squares(address)


def test_a_cluster_without_workers_and_a_lost_scheduler(tmp_path, monkeypatch, capfd):
    monkeypatch.setattr(cluster, "PATIENCE_S", 2)
    with scheduler(tmp_path) as (address, process):
        with pytest.raises(InputError, match="has no workers"):
            squares(address)

        class Killing(Progress):
            def check(self):
                process.kill()
                process.wait()

        with pytest.raises(InputError, match="lost the Dask scheduler"):
            squares(address, Killing())
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("form", ["tcp://127.0.0.1:{}", "odd://127.0.0.1:{}", "127.0.0.1:x{}"])
def test_a_scheduler_that_cannot_be_reached(form, monkeypatch, capfd):
    monkeypatch.setattr(cluster, "PATIENCE_S", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            squares(form.format(closed.getsockname()[1]))
    assert capfd.readouterr() == ("", "")


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"adsbtui\[dask\]"):
        squares("unused")
