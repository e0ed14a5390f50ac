"""Nothing lost: kills, full and vanished disks, roll-over, clock steps, compression, retention."""

import os
import random
import resource
import shutil
import subprocess
import sys
import time
from contextlib import nullcontext

import pytest
import zstandard

from adsbtui import analyze
from adsbtui.archive import hours
from adsbtui.formats.archive import HEADER
from adsbtui.formats.compression import DamagedError
from tests.support import eventually
from tests.support.frames import T0, archive_text, beast, mixed_rows, write
from tests.support.lab import ADSBTUI, as_beast, numbered

OLD_HOUR = "Data/2026-01-01/2026-01-01T00.csv"


def names(lab):
    return sorted(path.name for path in lab.data.glob("*/*"))


def at_minute_ten(lab):
    """Keeps the turn of a real hour out of a test."""
    lab.shift_clock(T0 + 5 * 86400 + 600 - time.time())


def test_kill_9_at_random_moments_doubles_and_drops_nothing(lab):
    lab.configure(port := lab.port().open())
    chance = random.Random(9)
    written = []
    sent = 0
    for run in range(1, 6):
        recorder = lab.record()
        settled = numbered(sent, 200)
        in_flight = numbered(sent + 200, 3000)
        sent += 3200
        port.send(as_beast(settled), connection=run)
        lab.holds(written + settled)
        port.send(as_beast(in_flight), connection=run)
        time.sleep(chance.uniform(0, 0.15))
        recorder.kill()
        recorder.wait()
        found = lab.frames()
        assert found == (written + settled + in_flight)[: len(found)]
        written = found
        with max(lab.data.glob("*/*.csv")).open("ab") as file:
            file.write(chance.choice([b"1797771600.123,8D4242", bytes(5000)]))
    assert "died" in lab.status()["summary"]
    lab.stop(lab.record())
    assert (lab.frames(), analyze()["warnings"]) == (written, [])
    assert (len(lab.events("crash")), len(lab.events("repair"))) == (5, 5)


def test_kill_9_while_an_hour_is_being_compressed(lab):
    expected = numbered(0, 1000) * 150
    write(
        OLD_HOUR,
        archive_text(enumerate(expected[:1]))
        + "".join(f"{T0}.000,{text},a,\n" for text in expected[1:]),
    )
    lab.configure(lab.port())
    chance = random.Random(2)
    for _ in range(3):
        recorder = lab.start([*ADSBTUI, "record", "--quiet"])
        eventually(lambda: len(names(lab)) > 1 or names(lab) == ["2026-01-01T00.csv.zst"])
        time.sleep(chance.uniform(0, 0.4))
        recorder.kill()
        recorder.wait()
    lab.record()
    eventually(lambda: names(lab) == ["2026-01-01T00.csv.zst"])
    assert lab.frames() == expected


@pytest.mark.parametrize("step", ["os.fsync", "os.replace", "os.unlink"])
@pytest.mark.parametrize("earlier", [0, 30])
def test_a_power_cut_at_each_step_of_compression(lab, step, earlier):
    rows = mixed_rows()
    path = write(OLD_HOUR, archive_text(rows[earlier:]))
    if earlier:
        write(OLD_HOUR + ".zst", zstandard.compress(archive_text(rows[:earlier]).encode()))
    program = (
        "import os, pathlib; from adsbtui.archive.hours import compress; "
        f"{step} = lambda *_: os._exit(9)"
    )
    assert (
        subprocess.run(
            [sys.executable, "-c", f"{program}; compress(pathlib.Path({OLD_HOUR!r}))"]
        ).returncode
        == 9
    )
    hours.compress(path)
    assert (lab.frames(), path.exists()) == ([text for _, text in rows], False)


def test_compression_verifies_before_it_deletes(lab, monkeypatch):
    path = write(OLD_HOUR, archive_text(mixed_rows()))
    real = hours.write_compressed

    def corrupting(file, pieces, check):
        digest = real(file, pieces, check)
        os.pwrite(file.fileno(), b"\0\0\0\0", 200)
        return digest

    monkeypatch.setattr(hours, "write_compressed", corrupting)
    with pytest.raises(DamagedError):
        hours.compress(path)
    assert names(lab) == [path.name]


def test_an_hour_that_grows_during_compression_is_left_for_later(lab):
    path = write(OLD_HOUR, archive_text(mixed_rows()))

    def grow():
        with path.open("a") as file:
            file.write(f"{T0}.000,{numbered(0, 1)[0]},a,\n")

    hours.compress(path, lambda: nullcontext(True), grow)
    assert names(lab) == [path.name]


def fill_disk(recorder, limit):
    """The kernel then keeps its files from growing, like a full disk, and needs no privilege."""
    resource.prlimit(recorder.pid, resource.RLIMIT_FSIZE, (limit, resource.RLIM_INFINITY))


def test_a_full_disk_buffers_counts_its_drops_and_resumes(lab):
    at_minute_ten(lab)
    lab.configure(port := lab.port().open(), buffer_mb=0.05)
    recorder = lab.record()
    fill_disk(recorder, 20_001)
    for start in range(0, 3000, 300):
        port.send(as_beast(numbered(start, 300)))
        time.sleep(0.05)
    found = lab.status_when(
        lambda f: (
            f["writer"]
            and sum(f["writer"][key] for key in ("written", "buffered", "dropped")) == 3000
        )
    )
    assert (found["exit"], found["recording"]) == (2, True)
    assert "cannot write" in found["summary"]
    assert found["writer"]["buffered"] * 50 <= 50_000
    fill_disk(recorder, resource.RLIM_INFINITY)
    dropped = lab.status_when(lambda found: found["state"] != "critical")["writer"]["dropped"]
    port.send(as_beast(numbered(3000, 10)))
    eventually(lambda: len(lab.frames()) == 3010 - dropped)
    kept = set(lab.frames())
    assert lab.frames() == [text for text in numbered(0, 3010) if text in kept]
    assert 0 < dropped == eventually(lambda: lab.events("disk_recovered"))[0]["dropped"]


def test_a_vanished_disk_is_reported_and_waited_for(lab):
    lab.configure(port := lab.port().open())
    recorder = lab.record()
    lab.data.rename("elsewhere")
    port.send(as_beast(numbered(0, 100)))
    found = lab.status_when(lambda found: found["writer"] and found["writer"]["buffered"] == 100)
    assert (found["exit"], found["pid"]) == (2, recorder.pid)
    assert "has gone" in found["summary"]
    (lab.folder / "elsewhere").rename(lab.data)
    lab.holds(numbered(0, 100))
    eventually(lambda: len(lab.events("disk_trouble", "disk_recovered")) == 2)


def test_a_deleted_data_folder_is_made_again_and_locked(lab):
    lab.configure(port := lab.port().open(as_beast(numbered(0, 5))))
    recorder = lab.record()
    lab.holds(numbered(0, 5))
    shutil.rmtree(lab.data.rename("doomed"))
    port.send(as_beast(numbered(5, 5)))
    lab.holds(numbered(5, 5))
    assert lab.status_when(lambda found: found["state"] == "ok")["pid"] == recorder.pid


def test_midnight_and_then_a_clock_that_steps_back(lab):
    lab.shift_clock(T0 + 86400 - 600 - time.time())
    lab.configure(port := lab.port().open(as_beast(numbered(0, 10))))
    lab.record()
    lab.holds(numbered(0, 10))
    lab.shift_clock(T0 + 86400 + 1 - time.time())
    port.send(as_beast(numbered(10, 10)))
    eventually(lambda: names(lab) == ["2026-01-01T23.csv.zst", "2026-01-02T00.csv"])
    lab.shift_clock(T0 + 86400 - 900 - time.time())
    port.send(as_beast(numbered(20, 10)))
    eventually(
        lambda: (
            names(lab) == ["2026-01-01T23.csv", "2026-01-01T23.csv.zst", "2026-01-02T00.csv.zst"]
        )
    )
    assert analyze()["input"]["counted"] == 30
    lab.shift_clock(T0 + 86400 + 3700 - time.time())
    eventually(lambda: names(lab) == ["2026-01-01T23.csv.zst", "2026-01-02T00.csv.zst"])
    assert lab.frames() == numbered(0, 10) + numbered(20, 10) + numbered(10, 10)
    assert min(event["seconds"] for event in lab.events("clock_step")) < -890


def test_no_message_falls_between_two_hours(lab):
    lab.shift_clock(T0 + 3000 - time.time())
    lab.configure(port := lab.port().open(as_beast(numbered(0, 1))))
    lab.record()
    lab.holds(numbered(0, 1))
    lab.shift_clock(T0 + 3600 - 0.5 - time.time())
    for text in numbered(1, 300):
        port.send(beast(text))
        time.sleep(0.004)
    eventually(lambda: names(lab) == ["2026-01-01T00.csv.zst", "2026-01-01T01.csv"])
    lab.holds(numbered(0, 301))
    assert (
        float(
            (lab.data / "2026-01-01" / "2026-01-01T01.csv").read_text().split("\n")[1].split(",")[0]
        )
        >= T0 + 3600
    )


@pytest.mark.parametrize(
    ("setting", "kept"), [({}, "1234"), ({"keep_days": 3}, "34"), ({"keep_gb": 1.5e-6}, "4")]
)
def test_retention_touches_only_our_own_finished_hours(lab, setting, kept):
    at_minute_ten(lab)
    for day in "1234":
        write(
            f"Data/2026-01-0{day}/2026-01-0{day}T00.csv.zst",
            zstandard.compress(HEADER + random.Random(day).randbytes(1000)),
        )
    others = [
        write(f"Data/{name}", "mine")
        for name in ("2026-01-01/notes.txt", "2020-01-01T00.csv.zst", "old/2020-01-01T00.csv.zst")
    ]
    lab.configure(lab.port(), **setting)
    lab.record()
    eventually(lambda: lab.published()["disk"]["archive_bytes"])
    eventually(
        lambda: "".join(sorted(path.name[9] for path in lab.data.glob("2026*/*.zst"))) == kept
    )
    assert all(path.exists() for path in others)


def test_the_recorder_also_writes_legacy_files(lab):
    frames = [text for _, text in mixed_rows(10)]
    lab.configure(lab.port().open(as_beast(frames)), legacy_dir="Old")
    recorder = lab.record()
    lab.holds(frames)
    lab.stop(recorder)
    assert (
        analyze("Old", method="legacy")["versions"]["1"]
        == analyze(method="legacy")["versions"]["1"]
    )
    assert analyze("Old")["input"]["messages"] == 66
