"""No hour is missed or doubled, at whichever step of an analysis the recorder compresses it."""

import os
import shutil
from itertools import count
from pathlib import Path

import pytest
import zstandard

from adsbtui import analyze
from adsbtui.archive.hours import compress
from adsbtui.basics.progress import Progress
from adsbtui.reading.listing import Listing
from adsbtui.reading.source import Source
from tests.support.frames import archive_text, mixed_rows, write

FIRST = Path("Data/2026-01-01/2026-01-01T00.csv")
SECOND = Path("Data/2026-01-01/2026-01-01T01.csv")
ROWS = mixed_rows()
NEXT_ROWS = [(time + 3600, text) for time, text in ROWS]


def packed(rows):
    return zstandard.compress(archive_text(rows).encode())


def lines_read(path):
    listing = Listing((path,))
    sources = [Source(file) for file in listing.files]
    text = "".join(b"".join(source.chunks(Progress())).decode() for source in sources)
    return [line for line in text.splitlines() if line[0].isdigit()], listing.problems


@pytest.mark.parametrize("late_lines", [False, True])
@pytest.mark.parametrize("compressed_rows", [0, 30, len(ROWS)])
@pytest.mark.parametrize("given", [Path("Data"), FIRST])
def test_compression_before_each_call_to_the_file_system(
    monkeypatch, given, compressed_rows, late_lines
):
    rows = ROWS if given == FIRST else ROWS + NEXT_ROWS
    expected = archive_text(rows).splitlines()[1:]
    late = archive_text([(3599, ROWS[0][1])])
    # With all rows compressed, the plain file is one that is just about to be removed.
    plain_rows = ROWS if compressed_rows == len(ROWS) else ROWS[compressed_rows:]
    first_text = archive_text(plain_rows)
    second_text = archive_text(NEXT_ROWS)
    first_compressed = packed(ROWS[:compressed_rows])
    calls_left = -1

    def interrupted(real):
        def call(*arguments, **options):
            nonlocal calls_left
            calls_left -= 1
            if calls_left == 0:
                compress(FIRST)
                compress(SECOND)
                if late_lines:
                    write(FIRST, late)
            return real(*arguments, **options)

        return call

    for owner, name in ((os, "stat"), (os, "scandir"), (Path, "open")):
        monkeypatch.setattr(owner, name, interrupted(getattr(owner, name)))
    for step in count(1):
        shutil.rmtree("Data", ignore_errors=True)
        write(FIRST, first_text)
        write(SECOND, second_text)
        if compressed_rows:
            write(f"{FIRST}.zst", first_compressed)
        calls_left = step
        lines, problems = lines_read(given)
        assert ([line for line in lines if line not in late], problems) == (expected, []), step
        if calls_left > 0:
            break
    calls_left = -1
    assert step > 5


def test_an_inode_that_passes_to_the_next_hour_does_not_hide_it(monkeypatch):
    write(FIRST, archive_text(ROWS))
    write(SECOND, archive_text(NEXT_ROWS))
    real = os.stat

    def stat(path, **options):
        if path == SECOND and os.path.lexists(FIRST):
            os.link(FIRST, "freed")
            compress(FIRST)
            write("freed", packed(NEXT_ROWS)).rename(f"{SECOND}.zst")
            SECOND.unlink()
        return real(path, **options)

    monkeypatch.setattr(os, "stat", stat)
    assert lines_read(Path("Data")) == (archive_text(ROWS + NEXT_ROWS).splitlines()[1:], [])


def test_a_damaged_compressed_file_does_not_cost_the_later_lines():
    write(f"{FIRST}.zst", packed(ROWS[:30]) + packed(ROWS[30:60])[:20])
    write(FIRST, archive_text(ROWS[60:]))
    result = analyze("Data")
    assert result["input"]["messages"] == len(ROWS) - 30
    assert any("cut short" in warning for warning in result["warnings"])


def test_a_folder_that_is_given_twice_is_still_read_once():
    write(FIRST, archive_text(ROWS))
    listing = Listing((Path("Data"), Path("Data").absolute()))
    assert (listing.files, len(listing.problems)) == ([FIRST], 1)
