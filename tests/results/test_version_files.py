"""Reading AnalyzeADSB's count files."""

import re

import pytest

from adsbtui.config.settings import Settings
from adsbtui.results.saved import read_saved, saved_files
from tests.support import DATA
from tests.support.frames import write

PUBLISHED = DATA / "tesi-2016"


def read(*paths):
    return read_saved(saved_files(paths), Settings())


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: (
            text.replace("\t", " \t  ")
            .replace("NICbaro:", "NICbora:")
            .replace("NACp", "NAcP")
            .replace("ACFTtype", "ACFType")
        ),
        lambda text: re.sub(r"(\t0)+\n", "\n\n", text).rstrip(),
        lambda text: "Results\n" + text.replace("\t", ";").replace("\n", ";;\n"),
        lambda text: re.sub(
            r"\d{4,}", lambda number: f'"{int(number[0]):,}"', text.replace("\t", ",")
        ),
    ],
)
def test_count_files_as_people_save_them(change):
    files = []
    for version in range(3):
        text = (PUBLISHED / f"version_{version}.txt").read_text()
        # The names mislead, so that only the content can tell the version.
        files.append(write(f"copy {2 - version}", change(text)))
    assert read(*files)["versions"] == read(PUBLISHED)["versions"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("13933171", "1.39E+07", "line 2: '1.39E"),
        ("GVA:", "GVB:", "unknown row"),
        ("\nNIC:", "\n", "row for nic is missing"),
        ("type:\t0\t0", "type:\t0\t5", "column 1"),
    ],
)
def test_wrong_count_files_are_refused(old, new, cause):
    with pytest.raises(ValueError, match=cause):
        read(write("version_2.txt", (PUBLISHED / "version_2.txt").read_text().replace(old, new)))
