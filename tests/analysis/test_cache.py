"""The store of hour summaries, on real folders."""

import os
import resource
import shutil
import signal
import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from adsbtui.analysis.hours.cache import Cache
from adsbtui.archive import layout
from adsbtui.basics.times import HOUR, SECOND
from adsbtui.config.recording import RecordingSettings
from adsbtui.config.settings import Settings
from tests.support.frames import T0, write

FIRST = T0 * SECOND
SHARED = Path("Data/.summaries")


def hour_file(number):
    return layout.compressed_path(layout.hour_path(Path("Data"), FIRST + number * HOUR))


@pytest.fixture(autouse=True)
def archive(usual_cache):
    for number in range(4):
        write(hour_file(number), b"")


def cache(source="Data", data="Data", reserve_mb=0, **more):
    recording = RecordingSettings(warn_free_mb=reserve_mb)
    settings = Settings(data_dir=Path(data).absolute(), recording=recording, **more)
    return Cache(settings, [Path(source)])


def entries(folder):
    return sorted(path for path in folder.glob("*") if path.is_file())


def test_an_hour_of_the_archive_serves_other_users(usual_cache, monkeypatch):
    cache().put(FIRST, "ab", b"summary")
    assert not usual_cache.exists()
    monkeypatch.setenv("XDG_CACHE_HOME", str(Path("another").absolute()))
    assert cache().get(FIRST, "ab") == b"summary"
    assert cache(data="elsewhere").get(FIRST, "ab") == b"summary"
    assert cache().get(FIRST, "cd") is None
    assert cache().get(FIRST + HOUR, "ab") is None


def test_nothing_is_written_beside_other_input(usual_cache):
    other = cache(data="missing")
    other.put(FIRST, "ab", b"summary")
    other.close()
    assert cache(data="missing").get(FIRST, "ab") == b"summary"
    assert not SHARED.exists()
    assert not Path("missing").exists()
    assert stat.S_IMODE(usual_cache.stat().st_mode) == 0o700


@pytest.mark.parametrize("leaves_mount_point", [False, True])
def test_a_data_folder_that_goes_away_is_left_alone(leaves_mount_point):
    running = cache()
    running.put(FIRST, "ab", b"summary")
    shutil.rmtree("Data")
    if leaves_mount_point:
        os.mkdir("Data")
    running.put(FIRST, "cd", b"summary")
    running.close()
    assert Path("Data").exists() == leaves_mount_point
    assert not SHARED.exists()


def test_any_damage_is_noticed_and_mended():
    cache().put(FIRST, "ab", b"summary")
    (path,) = entries(SHARED)
    whole = path.read_bytes()
    for at in range(len(whole)):
        flipped = whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]
        for damaged in (whole[:at], flipped):
            path.write_bytes(damaged)
            assert cache().get(FIRST, "ab") is None
    cache().put(FIRST, "ab", b"summary")
    assert cache().get(FIRST, "ab") == b"summary"
    path.rename(path.with_suffix(".cd"))
    assert cache().get(FIRST, "cd") is None
    os.mkfifo(path)
    assert cache().get(FIRST, "ab") is None


def test_it_can_be_deleted_while_in_use():
    running = cache()
    running.put(FIRST, "ab", b"summary")
    shutil.rmtree(SHARED)
    assert running.get(FIRST, "ab") is None
    running.close()
    running.put(FIRST, "ab", b"summary")
    assert len(entries(SHARED)) == 1


def test_the_least_recently_used_go_first_and_only_our_files():
    limited = cache(cache_gb=2500e-9)
    for number in range(4):
        limited.put(FIRST + number * HOUR, "ab", bytes(1000))
    for age, path in enumerate(entries(SHARED)):
        os.utime(path, (age, age))
    notes = write(SHARED / "notes.txt", bytes(5000))
    abandoned = write(SHARED / ".2026-01-01T00.archive.ab.1234.draft", b"")
    under_way = write(SHARED / ".2026-01-01T00.archive.ab.5678.draft", b"")
    for path in (notes, abandoned):
        os.utime(path, (0, 0))
    assert limited.get(FIRST, "ab")
    limited.close()
    assert [n for n in range(4) if limited.get(FIRST + n * HOUR, "ab")] == [0, 3]
    assert [notes.exists(), abandoned.exists(), under_way.exists()] == [True, False, True]


@pytest.mark.parametrize("writable", [True, False])
def test_entries_go_with_their_hour(usual_cache, writable):
    if not writable:
        write(SHARED, b"a file in the way stops even root")
    for number in range(2):
        cache().put(FIRST + number * HOUR, "ab", b"summary")
    cache("capture.bin").put(FIRST, "cd", b"another input")
    hour_file(0).unlink()
    cache().close()
    assert len(entries(SHARED) + entries(usual_cache)) == 2
    assert cache().get(FIRST + HOUR, "ab") == b"summary"
    assert cache("capture.bin").get(FIRST, "cd") == b"another input"


def test_the_last_of_the_disk_is_left_to_the_recorder(usual_cache):
    low = cache(reserve_mb=1e12)
    low.put(FIRST, "ab", b"summary")
    assert "warn_free_mb" in low.problem
    assert not SHARED.exists()
    assert not usual_cache.exists()


def test_a_write_that_fails_half_way_leaves_nothing(usual_cache):
    full = cache()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        full.put(FIRST, "ab", bytes(1000))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert "too large" in full.problem
    assert entries(SHARED) + entries(usual_cache) == []


def test_analyses_at_once_see_only_whole_entries():
    data = bytes(range(256)) * 400

    def work(_):
        for _ in range(20):
            own = cache()
            own.put(FIRST, "ab", data)
            assert own.get(FIRST, "ab") == data
            own.close()

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(work, range(3)))
    assert len(entries(SHARED)) == 1


def test_entries_get_the_owner_and_rights_of_the_data_folder():
    owner = 4321 if os.geteuid() == 0 else os.geteuid()
    os.chown("Data", owner, -1)
    os.chmod("Data", 0o775)
    umask = os.umask(0o077)
    try:
        cache().put(FIRST, "ab", b"summary")
    finally:
        os.umask(umask)
    made = [path.stat() for path in (SHARED, *entries(SHARED))]
    assert [status.st_uid for status in made] == [owner, owner]
    assert [stat.S_IMODE(status.st_mode) for status in made] == [0o775, 0o664]


def test_a_named_folder_takes_everything(monkeypatch):
    monkeypatch.setenv("ADSBTUI_CACHE_DIR", "fast/summaries")
    cache().put(FIRST, "ab", b"summary")
    assert cache().get(FIRST, "ab") == b"summary"
    assert len(entries(Path("fast/summaries"))) == 1
    assert not SHARED.exists()
