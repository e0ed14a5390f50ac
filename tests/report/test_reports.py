"""Saved results, exports and comparisons."""

import csv
import json
import re
from html.parser import HTMLParser
from pathlib import Path

import pytest
from rich.console import Console

from adsbtui import analyze
from adsbtui.config.settings import Settings
from adsbtui.report.compare import differences
from adsbtui.report.document import sections
from adsbtui.report.export import FILE_NAMES, export
from adsbtui.report.maps.result_scenes import block_scene
from adsbtui.report.maps.terminal import printed_map
from adsbtui.report.model import Map, percent
from adsbtui.report.saved import open_saved
from adsbtui.report.terminal import print_sections
from tests.support import DATA
from tests.support.frames import (
    analyse,
    archive_text,
    mixed_rows,
    position,
    status,
    track,
    write,
)

PUBLISHED = DATA / "tesi-2016"


def printed(result, width=120):
    console = Console(width=width, force_terminal=False)
    with console.capture() as capture:
        print_sections(console, sections(result))
    return capture.get()


def reopen(*paths):
    return open_saved(list(map(Path, paths)), Settings())


@pytest.fixture
def result(jammed):
    return jammed


def test_the_published_figures_follow_from_the_counts():
    found = reopen(PUBLISHED)
    versions = found["versions"].values()
    assert sum(counts["positions"] for counts in versions) == 300_131_057
    assert sum(counts["status"] for counts in versions) == 8_433_417
    aircraft = "6,477 75.648 %; 1,006 11.750 %; 1,079 12.602 %"
    rc = """7.5 m 797,086; 25 m 3,077,953; 75 m 2,886,613; (0.1 NM) 196,424,123;
        (0.2 NM) 59,730,800; (0.3 NM) 592; (0.5 NM) 8,167,698; (0.6 NM) 194,728; (1 NM) 423,102;
        (2 NM) 46,322; (4 NM) 19,683; (8 NM) 613; (10 NM) 38,641; (20 NM) 2,817;
        no bound 28,320,286"""
    epu = """3 m 991,609; 10 m 5,712,256; 30 m 4,516,046; (0.05 NM) 162,587,564;
        (0.1 NM) 57,501,639; (0.25 NM) 8,163,004; (0.3 NM) 41; (0.5 NM) 422,282; (1 NM) 44,787;
        (2 NM) 4,001; (4 NM) 400; (5 NM) 38,641; (10 NM) 1,251; no bound 27,676,904"""
    # Integrity, accuracy and SIL as shares, and then the counts of the first two.
    requirements = """rad-enroute n/a 87.67 % 86.42 % 95.67 % 263,117,418 231,309,114;
        rad-tma * n/a 87.67 % 86.42 % 95.67 % 263,116,589 231,309,114;
        nra-enroute n/a 90.53 % 89.63 % 95.67 % 271,704,389 239,894,441;
        nra-tma n/a 90.39 % 89.47 % 95.67 % 271,280,422 239,472,159;
        of 300,131,057 position reports, accuracy of 267,660,425"""
    without_bars = re.sub(r"[ █▏▎▍▌▋▊▉]+", " ", printed(found))
    for figures in (aircraft, rc, epu, requirements):
        for figure in figures.split(";"):
            assert figure.strip() in without_bars


def test_what_the_counts_cannot_tell_is_not_available():
    found = reopen(PUBLISHED)
    assert found["requirements"]["eu"]["overall"] is None
    assert found["versions"]["2"]["sda"] is None
    assert found["versions"]["2"]["nac_v"] is None
    assert "Version 2: NACv, SDA: not available" in printed(found)


def test_the_published_files_are_written_back_byte_for_byte():
    export(reopen(PUBLISHED), Path("out"))
    for name in ("version_0.txt", "version_1.txt", "version_2.txt"):
        assert Path("out", name).read_bytes() == (PUBLISHED / name).read_bytes()


def test_an_export_reopens_whole_and_its_count_files_agree(result):
    export(result, Path("out"))
    assert reopen("out") == json.loads(Path("out/result.json").read_text()) == result
    counts = reopen(*Path("out").glob("version_*.txt"))
    for name, figures in result["requirements"].items():
        for key in ("integrity", "accuracy", "sil"):
            assert counts["requirements"][name][key] == figures[key]
    assert {path.name for path in Path("out").iterdir()} == set(FILE_NAMES) - {"copies.csv"}
    with Path("out/aircraft.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == len(result["aircraft"])
    assert "Method: standard" in rows[0]["Query"]


def test_a_result_saved_by_release_1_0_still_opens():
    found = reopen(DATA / "release-1.0" / "result.json")
    saved = json.loads((DATA / "release-1.0" / "result.json").read_text())
    assert found == saved | {"findings": found["findings"]}
    assert (
        analyze(until="2026-01-01", config=DATA / "release-1.0" / "config.yaml")["versions"]
        == found["versions"]
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"schema": 2}, "schema 2"),
        ({"versions": 3}, "not a result"),
        ({"requirements": {}}, "does not fit together"),
    ],
)
def test_wrong_results_are_refused(change, cause):
    with pytest.raises(ValueError, match=cause):
        reopen(write("result.json", json.dumps(analyse([position()]) | change)))


def test_an_earlier_export_is_kept_unless_told(result):
    write("out/version_1.txt", "years of work")
    with pytest.raises(ValueError, match="already holds"):
        export(result, Path("out"))
    assert [path.read_text() for path in Path("out").iterdir()] == ["years of work"]
    export(result, Path("out"), overwrite=True)
    assert Path("out/version_1.txt").read_text().startswith("\t0\t1")


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags = []
        self.links = []
        self.text = ""
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_page_has_charts_and_needs_no_network(result):
    export(result, Path("out"))
    page = Page(Path("out/report.html"))
    assert page.tags.count("svg") >= 5
    assert all(link.startswith("#") for link in page.links)
    assert "grey: not recorded" in page.text


def test_outside_text_stays_text():
    name = "=cmd|<script>[red]\x1b[2J;+1"
    write("config.yaml", 'profiles: {"@<b>[/x]": {description: "-2+3"}}\nprofile: "@<b>[/x]"')
    found = analyze(write(name, archive_text([(0, position(), "=<img>[/]")])))
    export(found, Path("out"))
    page = Page(Path("out/report.html"))
    assert not {"img", "b"} & set(page.tags)
    # That is the page's own, which sorts its tables.
    assert page.tags.count("script") == 1
    for text in (page.text, printed(found)):
        assert all(part in text for part in ("=cmd|<script>[red]?[2J", "@<b>[/x]", "=<img>[/]"))
    for path in Path("out").glob("*.csv"):
        for delimiter in ",;":
            for row in csv.reader(path.read_text().splitlines(), delimiter=delimiter):
                assert not [cell for cell in row if re.match(r"\s*[=+@-].", cell)]


@pytest.mark.parametrize("width", [40, 80, 200])
def test_the_report_fits_the_terminal(result, width):
    text = printed(result, width)
    assert max(map(len, text.splitlines())) <= width
    assert "…" not in text or width < 80


def test_an_empty_result_prints_and_exports():
    found = analyse([position()], since="2026-02-01")
    export(found, Path("out"))
    assert "no message falls in the time window" in printed(found)


def test_comparison():
    a = analyse(track(0, 4))
    b = analyse([*track(0, 3), (2, position(18)), (3, status(address=2))])
    found = {
        item["figure"]: (item["a"], item["b"], item["difference"]) for item in differences(a, b)
    }
    assert found["aircraft"] == (1, 2, 1)
    assert found["rad-tma overall"] == (1, 0.75, -0.25)
    assert found["rad-tma SIL"] == (None, 1, None)
    assert differences(reopen(PUBLISHED), analyse(mixed_rows()))[3]["difference"] is None


def test_the_map_across_the_antimeridian():
    cells = [
        {"south": -17, "west": west, "aircraft": 4, "degraded": bad}
        for west, bad in ((179, 0), (-180, 1), (-179, 4))
    ]
    scene = block_scene(Map("", 1, cells, {"lat": -16.2, "lon": 179.1}, None))
    lines = printed_map(scene, 80, ascii_only=True).plain.split("\n")
    assert any(re.search(r" \.{24}x{24}#{24}$", line) for line in lines)
    assert any(line.startswith("    ..R.") for line in lines)
    assert [label for label in lines[0].split() if "." not in label] == [
        "179E",
        "180",
        "179W",
        "178W",
    ]


def test_shares_never_round_to_all_or_nothing():
    assert list(map(percent, (0, 1e-6, 0.5, 0.999999, 1, None))) == [
        "0.00 %",
        "<0.01 %",
        "50.00 %",
        ">99.99 %",
        "100.00 %",
        "n/a",
    ]
