"""How the recorder runs the process that summarises an hour, with other programs in its place."""

import os
import shutil
from contextlib import closing
from pathlib import Path

import psutil
from msgspec.structs import replace

from adsbtui.archive import layout
from adsbtui.archive.summary_folder import SummaryFolder, entry_name
from adsbtui.basics.times import HOUR, SECOND
from adsbtui.config.load import load_settings
from adsbtui.config.recording import RecordingSettings
from adsbtui.config.settings import Settings
from adsbtui.recorder.summariser import Summariser, read_request, request_line
from tests.support import ROOT, eventually
from tests.support.frames import T0, write
from tests.support.lab import is_running


def summariser(script, events, time_limit_s=60, **recording):
    """The script runs in the test's folder once it has its request."""
    recording = RecordingSettings(**{"warn_free_mb": 0} | recording)
    settings = Settings(data_dir=Path.cwd(), recording=recording)
    command = ["sh", "-c", f'read -r request; cd "$0"; {script}', str(Path.cwd())]
    return closing(Summariser(settings, events.append, command, time_limit_s))


def started():
    path = Path("pids")
    return list(map(int, path.read_text().split())) if path.exists() else []


def test_the_settings_arrive_unchanged():
    settings = load_settings(ROOT / "config.yaml", Path(os.fsdecode(b"/not utf-8 \xff")))
    settings = replace(settings, profiles={"mine": settings.all_profiles["rad-tma"]})
    assert read_request(request_line(HOUR, settings)) == (HOUR, settings)


def test_one_process_runs_at_the_lowest_priority_and_ends_with_the_recorder():
    events = []
    with summariser("echo $$ >> pids; exec sleep 60", events) as running:
        running.add(0)
        running.add(HOUR)
        pid = eventually(started)[0]
        assert psutil.Process(pid).nice() == 19
        assert Path(f"/proc/{pid}/oom_score_adj").read_text() == "1000\n"
        if shutil.which("ionice"):
            assert psutil.Process(pid).ionice().ioclass == psutil.IOPRIO_CLASS_IDLE
    assert not is_running(pid)
    assert started() == [pid]
    assert events == []


def test_a_process_that_hangs_is_ended():
    events = []
    with summariser("exec sleep 600", events, time_limit_s=0.1) as running:
        running.add(0)
        eventually(lambda: events)
    assert "cannot summarise 1970-01-01T00: it was ended after 0.1 s" in events[0].text


def test_failures_are_logged_but_not_without_end():
    events = []
    with summariser("echo $$ >> pids; echo no memory >&2; exit 1", events) as running:
        for number in range(5):
            running.add(number * HOUR)
        eventually(lambda: len(started()) == 5)
    assert ["no memory" in event.text for event in events] == [True] * 3
    assert "no more of these" in events[-1].text


def test_nothing_runs_on_a_low_disk_or_when_turned_off():
    with (
        summariser("touch ran", [], warn_free_mb=1e12) as low,
        summariser("touch ran", [], summarise=False) as off,
        summariser("echo $$ >> pids", []) as usual,
    ):
        for each in (low, off, usual, usual):
            each.add(0)
        eventually(lambda: len(started()) == 2)
    assert not Path("ran").exists()


def test_nothing_runs_in_the_demo():
    write(layout.SIMULATED_NAME, "")
    with summariser("touch ran", []) as demo:
        os.remove(layout.SIMULATED_NAME)
        with summariser("echo $$ >> pids", []) as usual:
            for each in (demo, usual, usual):
                each.add(0)
            eventually(lambda: len(started()) == 2)
    assert not Path("ran").exists()


def test_retention_takes_the_summaries_of_an_hour_too(lab):
    folder = SummaryFolder(lab.data / layout.SUMMARIES_NAME)
    names = []
    for hour in (T0 * SECOND, T0 * SECOND + HOUR):
        write(layout.compressed_path(layout.hour_path(lab.data, hour)), bytes(1000))
        names.append(entry_name(hour, "archive", "ab"))
        folder.write(names[-1], b"summary")
    lab.configure(lab.port(), keep_gb=0.0000015)
    lab.record()
    eventually(lambda: lab.events("retention"))
    assert [entry.name for entry in folder.survey()] == names[1:]
