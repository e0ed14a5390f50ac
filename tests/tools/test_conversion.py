"""A conversion gives all its files or none."""

from pathlib import Path

import pytest
import zstandard

from adsbtui.basics.errors import CancelledError, InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import parse_time
from adsbtui.formats import archive
from adsbtui.reading.selection import Selection
from adsbtui.tools.conversion import convert
from adsbtui.tools.hour_files import ArchiveFiles

OUT = Path("out")
LINES = [
    f"{1767225600 + hour * 3600}.123,8D4840D658C382D690C8AC510563,roof,142\n".encode()
    for hour in (0, 1, 24)
]


class Watched(Progress):
    """Calls `act` once the draft has a file of the last hour."""

    def __init__(self, act):
        super().__init__()
        self.act = act

    def check(self):
        if any(OUT.glob(".converting-*/2026-01-02/*")):
            self.act()
        super().check()


def run(progress=None, target="archive"):
    Path("in.csv").write_bytes(archive.HEADER + b"".join(LINES))
    return convert(Selection((Path("in.csv"),)), target, OUT, False, progress or Progress())


def left():
    return sorted(str(path.relative_to(OUT)) for path in OUT.rglob("*"))


def first_frame(path):
    return zstandard.ZstdDecompressor().decompressobj().decompress(path.read_bytes())


def test_each_hour_is_a_file_with_a_header():
    done = run()
    assert (done.files, done.written, done.left_out) == (3, 3, 0)
    hours = sorted(OUT.glob("*/*"))
    assert list(map(first_frame, hours)) == [archive.HEADER + line for line in LINES]


def test_an_hour_that_comes_back_keeps_all_its_lines_in_one_frame():
    files = ArchiveFiles(lambda: None)
    path = Path("hour.csv.zst")
    for _ in range(3):
        files.add(path, [memoryview(LINES[0])])
    files.finish()
    assert first_frame(path) == archive.HEADER + 3 * LINES[0]


@pytest.mark.parametrize("target", ["archive", "legacy"])
def test_nothing_is_written_if_the_last_hour_exists(target):
    run(target=target)
    *earlier, last = sorted(path for path in OUT.rglob("*") if path.is_file())
    for path in earlier:
        path.unlink()
    last.write_bytes(b"mine")
    before = left()
    with pytest.raises(InputError, match="exists already"):
        run(target=target)
    assert left() == before
    assert last.read_bytes() == b"mine"


def test_an_hour_that_appears_meanwhile_is_kept():
    def record():
        (OUT / "2026-01-01").mkdir(exist_ok=True)
        (OUT / "2026-01-01/2026-01-01T00.csv").touch()

    with pytest.raises(InputError, match="exists already"):
        run(Watched(record))
    assert left() == ["2026-01-01", "2026-01-01/2026-01-01T00.csv"]


@pytest.mark.parametrize("reason", [CancelledError, KeyboardInterrupt])
def test_nothing_is_left_after_an_interruption(reason):
    def interrupt():
        raise reason

    with pytest.raises(reason):
        run(Watched(interrupt))
    assert left() == []


def test_files_are_taken_back_if_a_later_one_cannot_be_moved():
    OUT.mkdir()
    (OUT / "2026-01-02").write_text("a file where the day's folder should be")
    with pytest.raises(InputError, match="cannot write"):
        run()
    assert left() == ["2026-01-02"]


def test_real_traffic_takes_at_most_twelve_bytes_a_message(recordings):
    capture = Selection((recordings / "helsinki.beast",), start=parse_time("2026-01-06 07:30:42"))
    done = convert(capture, "archive", OUT, False, Progress())
    assert 0 < sum(path.stat().st_size for path in OUT.glob("*/*")) <= 12 * done.written
