"""An hour's file that cannot be opened, and a disk that is unmounted."""

import json
import resource
import shutil
import subprocess
import sys
import time

import pytest

from adsbtui import analyze
from adsbtui.basics.times import HOUR
from adsbtui.formats.archive import HEADER
from adsbtui.recorder.hour_file import HourFile
from adsbtui.recorder.open_hours import Destination
from adsbtui.recorder.rescue import bring_back
from adsbtui.recorder.writer import Writer
from tests.support import eventually
from tests.support.frames import T0, write
from tests.support.lab import as_beast, command, numbered
from tests.tui.test_app import operating


def test_an_unwritable_hour_is_named_kept_and_holds_up_no_other(lab):
    # A folder in the file's place refuses root as well.
    blocked = lab.data / "2026-01-01" / "2026-01-01T00.csv"
    blocked.mkdir(parents=True)
    lab.shift_clock(T0 + 600 - time.time())
    lab.configure(port := lab.port().open(as_beast(numbered(0, 10))))
    lab.record()
    found = lab.status_when(lambda found: f"cannot write {blocked}" in found["summary"])
    assert found["exit"] == 1
    lab.shift_clock(T0 + 4200 - time.time())
    port.send(as_beast(numbered(10, 10)))
    later = blocked.with_name("2026-01-01T01.csv")
    eventually(lambda: later.exists() and later.read_text().count("\n") == 11)
    assert analyze()["input"]["counted"] == 20
    blocked.rmdir()
    eventually(lambda: not (lab.data / "rescued").exists())
    lab.holds(numbered(0, 20))
    lab.status_when(lambda found: found["writer"]["warning"] is None)


def test_an_hour_with_nowhere_to_go_does_not_crowd_out_the_next(tmp_path):
    (tmp_path / "0").mkdir()
    destination = Destination("legacy", lambda hour: tmp_path / str(hour), b"", lambda: None)
    writer = Writer(destination, 100, lambda event: None)
    writer.add(0, b"old\n" * 25)
    eventually(lambda: str(tmp_path / "0") in (writer.status().problem or ""))

    def next_hour_is_written():
        writer.add(HOUR, b"new\n")
        return writer.status().written

    eventually(next_hour_is_written)
    writer.close()
    assert (tmp_path / str(HOUR)).read_text().startswith("new\n")
    assert writer.status().dropped >= 25


def test_a_failing_disk_is_not_taken_for_mended_when_the_hour_turns(tmp_path):
    gone = tmp_path / "gone" / "day"
    destination = Destination("disk", lambda hour: gone / str(hour), b"", lambda: None)
    events = []
    writer = Writer(destination, 100, events.append)
    writer.add(0, b"old\n" * 25)
    eventually(lambda: writer.status().problem)
    writer.add(HOUR, b"new\n")
    writer.close()
    assert [event.event for event in events] == ["disk_trouble", "disk_dropping"]
    assert writer.status().lost_at_stop == 26


@pytest.mark.parametrize("moved", [b"", b"b\n", b"b\nb\nc\n"])
def test_a_move_that_was_cut_short_doubles_nothing(moved):
    hour = write("day/hour.csv", HEADER + b"a\n" + moved)
    rescued = write("rescued/hour.csv", HEADER + b"b\nb\nc\n")
    bring_back(rescued, HourFile(hour, HEADER, lambda event: None))
    assert (hour.read_bytes(), rescued.exists()) == (HEADER + b"a\nb\nb\nc\n", False)


def unmounted_while_recording(lab, **settings):
    """Five messages are on the disk, and a hundred came after it had gone."""
    lab.mount()
    lab.configure(port := lab.port().open(), **settings)
    recorder = lab.record()
    port.send(as_beast(numbered(0, 5)))
    lab.holds(numbered(0, 5))
    lab.unmount()
    port.send(as_beast(numbered(5, 100)))

    def counted(found):
        writer = found["writer"]
        return writer and writer["written"] + writer["buffered"] + writer["dropped"] == 105

    assert lab.status_when(counted)["writer"]["written"] == 5
    assert list(lab.data.iterdir()) == []
    return recorder


def test_an_unmounted_disk_loses_nothing_through_a_stop_and_a_restart(lab):
    recorder = unmounted_while_recording(lab)
    done = command("stop")
    assert (done.returncode, recorder.wait()) == (0, 0)
    assert "100 messages saved in" in done.stderr
    for arguments in (["record", "--detach"], ["record"]):
        refused = command(*arguments)
        assert (refused.returncode, "--new-disk" in refused.stderr) == (2, True)
    assert "is not there" in lab.status()["summary"]
    assert list(lab.data.iterdir()) == []
    lab.mount()
    lab.stop(lab.record())
    assert lab.frames() == numbered(0, 105)
    kinds = [event["event"] for event in lab.events("start", "stop", "crash", "disk_trouble")]
    assert kinds == ["start", "disk_trouble", "stop", "start", "stop"]


def test_a_stray_lock_in_the_mount_point_is_not_taken_for_the_archive(lab):
    # A real mount, in a namespace of its own so that it needs no privilege.
    if subprocess.run(["unshare", "-rm", "true"]).returncode:
        pytest.skip("this machine allows no mount namespace")
    write("Data/recorder.lock", "")
    program = """
import pathlib, subprocess
from adsbtui.recorder.folder import DataFolder
from adsbtui.recorder.folder import missing_disk
subprocess.run("mount -t tmpfs disk Data".split(), check=True)
folder = DataFolder(pathlib.Path("Data").absolute())
subprocess.run("umount --lazy Data".split(), check=True)
print(missing_disk(folder.path))
folder.ensure()
"""
    arguments = ["unshare", "-rm", sys.executable, "-c", program]
    done = subprocess.run(arguments, capture_output=True, text=True)
    assert f"(mounted at {lab.data}) is not there" in done.stdout
    assert "the data folder or its disk has gone" in done.stderr


def test_a_disk_that_has_gone_for_good(lab):
    lab.stop(unmounted_while_recording(lab))
    assert command("record", "--detach", "--new-disk").returncode == 0
    lab.holds(numbered(5, 100))
    assert command("stop").returncode == 0
    lab.stop(lab.record())


def test_stop_fails_if_the_buffer_has_overflowed(lab):
    recorder = unmounted_while_recording(lab, buffer_mb=0.001)
    dropped = lab.status()["writer"]["dropped"]
    done = command("stop")
    assert (done.returncode, recorder.wait()) == (4, 4)
    assert f"{dropped} messages lost" in done.stderr


def test_stop_fails_if_no_disk_takes_anything(lab):
    recorder = unmounted_while_recording(lab)
    resource.prlimit(recorder.pid, resource.RLIMIT_FSIZE, (0, 0))
    done = command("stop")
    assert (done.returncode, recorder.wait()) == (4, 4)
    assert "100 waiting messages may be lost" in done.stderr


def test_lines_are_saved_in_memory_if_the_state_folder_refuses(lab, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(write("a-file", "").absolute()))
    unmounted_while_recording(lab)
    done = command("stop")
    place = done.stderr.partition("100 messages saved in ")[2].partition(";")[0]
    assert place.startswith("/dev/shm/adsbtui-rescued-")
    lab.callback(shutil.rmtree, place)
    assert json.loads(command("analyze", place, "--json").stdout)["input"]["messages"] == 100


async def test_the_tui_tells_of_a_loss(lab):
    unmounted_while_recording(lab, buffer_mb=0.001)
    async with operating(size=(200, 40)) as operator:
        await operator.until(lambda: operator.app.watcher.situation)
        await operator.press("r", "y")
        await operator.sees("The recorder has stopped, but")
        await operator.sees("lost.")
