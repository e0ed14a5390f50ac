"""Worker processes, both forked and fresh."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from adsbtui.analysis.hours.workers import run_tasks
from adsbtui.analysis.query import build_query
from adsbtui.basics.errors import CancelledError, InputError
from adsbtui.basics.progress import Progress
from adsbtui.cli import output
from adsbtui.config.settings import Settings
from adsbtui.tui.analysis import draft
from tests.support import ROOT, eventually, tasks

PRELUDE = """
import signal, threading
from adsbtui.analysis.hours.workers import run_tasks
from adsbtui.basics.forking import can_fork
from adsbtui.cli import output
from tests.support import tasks
print("started")
output.end_at_once_on_interrupt()
if {threaded}:
    threading.Thread(target=threading.Event().wait, daemon=True).start()
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
with output.showing_progress() as progress:
    assert can_fork() != {threaded}
"""


@pytest.fixture(params=[False, True], ids=["forked", "fresh"])
def script(request):
    """Starts a script that has no `if __name__` guard."""
    started = []

    def start(line):
        Path("script.py").write_text(PRELUDE.format(threaded=request.param) + f"    {line}\n")
        process = subprocess.Popen(
            [sys.executable, "script.py"],
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        started.append(process)
        return process

    yield start
    for process in started:
        process.kill()
        process.communicate()


def exist(*marks):
    return all(Path(mark).exists() for mark in marks)


def workers_at(*marks):
    eventually(lambda: exist(*marks))
    return [int(Path(mark).read_text()) for mark in marks]


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_results_and_progress_arrive_and_workers_print_nothing(script):
    process = script(
        "print(sorted(run_tasks(tasks.square, range(5), progress, 2, None)), "
        "progress.done, progress.messages)"
    )
    expected = "started\n[(0, 0), (1, 1), (2, 4), (3, 9), (4, 16)] 10 5\n"
    assert process.communicate(timeout=60) == (expected, "")


def test_compiling_is_announced_once(script):
    process = script("list(run_tasks(tasks.compile_a_kernel, [1, 2], progress, 2, None))")
    assert process.communicate(timeout=60)[1].count("compiling") == 1


def test_progress_starts_no_thread_where_it_draws_no_bar(monkeypatch, capsys):
    """The kernel lists a thread for a moment after its end, and workers are not forked then."""
    started = []
    start = threading.Thread.start

    def note_and_start(thread):
        started.append(thread)
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", note_and_start)
    with output.showing_progress():
        assert started == []


@pytest.mark.parametrize("ending", ["kill -9", "ctrl-c", "worker ended"])
def test_no_worker_outlives_its_parent(script, ending):
    process = script("list(run_tasks(tasks.endless, 'ab', progress, 2, None))")
    eventually(lambda: exist("a", "b") or process.poll() is not None)
    assert process.poll() is None, process.communicate(timeout=60)[1]
    workers = workers_at("a", "b")
    if ending == "kill -9":
        process.kill()
    elif ending == "ctrl-c":
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=60)[1] == "adsbtui: interrupted\n"
    else:
        os.kill(workers[0], signal.SIGTERM)
        assert "InputError: a worker died (Terminated)" in process.communicate(timeout=60)[1]
    eventually(lambda: all(map(has_ended, workers)))


@pytest.mark.parametrize(
    ("how", "kind", "words"),
    [
        ("input", InputError, "^a.csv is no recording$"),
        ("setting", InputError, "^a wrong setting$"),
        ("memory", InputError, "out of memory"),
        ("killed", InputError, "killed, perhaps for lack of memory"),
        ("exit", InputError, "exit code 3"),
        ("fault", KeyError, "in fail"),
    ],
)
def test_a_failure_in_a_worker_is_raised(how, kind, words):
    with pytest.raises(kind, match=words):
        list(run_tasks(tasks.fail, [how, how], Progress(), 2, None))


def test_progress_shows_during_a_task_and_cancel_ends_the_workers():
    progress = Progress()
    with ThreadPoolExecutor(1) as thread:
        job = thread.submit(list, run_tasks(tasks.endless, "abc", progress, 2, None))
        try:
            eventually(lambda: progress.messages == 2)
        finally:
            progress.cancel()
        with pytest.raises(CancelledError):
            job.result()
    assert not any(map(psutil.pid_exists, workers_at("a", "b")))
    assert not Path("c").exists()


@pytest.mark.parametrize("jobs", [0, -1, 1.5, True, "many", ""])
def test_a_wrong_number_of_jobs_is_refused(jobs):
    with pytest.raises(InputError, match="not a number of jobs"):
        build_query(Settings(), jobs=jobs)


def test_the_form_says_how_the_work_is_done_and_the_result_does_not():
    usual = draft.recall(Path("none"), Settings(), 0)
    changed = usual | {"jobs": "3", "cache": "off", "scheduler": " tcp://127.0.0.1:1 "}
    query = draft.query_of(changed, Settings())
    assert (query.jobs, query.use_cache, query.scheduler) == (3, False, "tcp://127.0.0.1:1")
    assert query.describe() == draft.query_of(usual, Settings()).describe()
    assert list(draft.problems(usual | {"jobs": "0"})) == ["jobs"]
