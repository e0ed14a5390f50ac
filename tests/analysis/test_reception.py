"""Range by bearing and altitude, from flights whose truth is known."""

import csv
import io
import math

import numpy as np
import pytest
from rich.console import Console

from adsbtui import analyze
from adsbtui.analysis.query import build_query
from adsbtui.analysis.run import run
from adsbtui.basics.files import json_bytes
from adsbtui.basics.times import HOUR, SECOND
from adsbtui.config.settings import Settings
from adsbtui.formats import archive
from adsbtui.reading.source_set import WorkSizes
from adsbtui.report.compare import comparison_section
from adsbtui.report.compare_reception import reception_change
from adsbtui.report.csv_files import csv_files
from adsbtui.report.document import sections
from adsbtui.report.html import html_page
from adsbtui.report.sections.reception import reception_section
from adsbtui.report.terminal import print_sections
from adsbtui.simulator.writing import archive_lines
from tests.support import simulated
from tests.support.frames import PRAGUE, analyse, position, write

NM_PER_REPORT = 0.06
SAMPLE_NM = 5
"""The farthest sampled report is nearer than the last one by less than this."""
FEET_13_000 = 0x470


def place(bearing, nm):
    lat, lon, course = map(math.radians, (*PRAGUE, bearing))
    arc = nm * 1.852 / 6371
    there = math.asin(
        math.sin(lat) * math.cos(arc) + math.cos(lat) * math.sin(arc) * math.cos(course)
    )
    apart = math.atan2(
        math.sin(course) * math.sin(arc) * math.cos(lat),
        math.cos(arc) - math.sin(lat) * math.sin(there),
    )
    return math.degrees(there), math.degrees(lon + apart)


def outbound(address, bearing, last_nm, start=0, reports=120, receiver="a", **more):
    """A flight straight away from the receiver, heard as far as `last_nm`."""
    rows = []
    for n in range(reports):
        at = place(bearing, last_nm - (reports - 1 - n) * NM_PER_REPORT)
        rows.append((start + n / 2, position(at=at, odd=n % 2, address=address, **more), receiver))
    return rows


def receivers_of(rows, **options):
    result = analyse(rows, **{"reference": PRAGUE, **options})
    return {receiver["name"]: receiver for receiver in result["reception"]["receivers"]}


def printed(section, ascii_only=True):
    console = Console(width=80, file=io.StringIO())
    print_sections(console, [section], ascii_only)
    return console.file.getvalue()


def test_a_blocked_sector_has_its_short_range():
    truth = [40 if 6 <= sector < 9 else 220 for sector in range(36)]
    rows = outbound(0x100, 5, 90, altitude=FEET_13_000)
    for sector, nm in enumerate(truth):
        # So near a sector's edge, a flat map would give the next sector.
        rows += outbound(sector + 1, 10 * sector + 9.5, nm)
    sectors = receivers_of(rows)["a"]["sectors"]
    for sector, nm in zip(sectors, truth, strict=True):
        assert nm - SAMPLE_NM < sector["farthest_nm"] <= nm + 0.2
    low, middle, high, highest = sectors[0]["by_altitude_nm"]
    assert (low, high, highest) == (None, None, sectors[0]["farthest_nm"])
    assert 90 - SAMPLE_NM < middle <= 90.2
    assert [sector["passes"] for sector in sectors] == [2] + [1] * 35


def test_only_healthy_plausible_fixes_set_a_range():
    rows = outbound(1, 45, 50)
    rows += outbound(2, 95, 200, tc=16)
    # This one is within the horizon at first, but shows later that it cannot be believed.
    rows += outbound(3, 135, 200)
    rows += outbound(3, 135, 210, start=75, altitude=0x0B0)
    # False pairs that the tracker takes for fixes. There are enough for some to be sampled.
    for address in range(100, 200):
        rows += outbound(address, 225, address, reports=2)
    sectors = receivers_of(rows)["a"]["sectors"]
    assert [sector["from_deg"] for sector in sectors if sector["fixes"]] == [40]


@pytest.mark.parametrize("lag", [0.01, 2.3])
def test_a_copy_counts_for_the_receiver_that_heard_it(lag):
    both = outbound(1, 45, 100, reports=400)
    only_a = outbound(2, 135, 150, reports=400)
    only_b = outbound(3, 225, 60, reports=400, receiver="b")
    late = [(seconds + lag, frame, "b") for seconds, frame, _ in both]
    found = receivers_of(both + only_a + only_b + late)
    in_both, in_a, in_b = (
        sum(receiver["fixes"] for receiver in receivers_of(rows).values())
        for rows in (both, only_a, only_b)
    )
    assert min(in_both, in_a, in_b) > 10
    assert (found["a"]["fixes"], found["a"]["alone"]) == (in_both + in_a, in_a)
    assert (found["b"]["fixes"], found["b"]["alone"]) == (in_both + in_b, in_b)
    assert found["b"]["farthest_nm"] == found["a"]["sectors"][4]["farthest_nm"]
    assert list(receivers_of(both + only_a + late, receiver="b")) == ["b"]


def test_a_receiver_is_measured_from_its_own_position():
    lat, lon = place(0, 30)
    own = {"name": "b", "addresses": ["127.0.0.1:1"], "position": {"lat": lat, "lon": lon}}
    config = write("own.yaml", json_bytes({"receivers": [own]}))
    rows = outbound(1, 0.5, 100)
    rows += [(seconds + 0.01, frame, "b") for seconds, frame, _ in rows]
    found = analyse(rows, config=config)["reception"]
    (receiver,) = found["receivers"]
    assert 70 - SAMPLE_NM < receiver["farthest_nm"] <= 70.2
    assert found["without_position"] == ["a"]


def test_without_a_position_the_result_says_so():
    result = analyse(outbound(1, 45, 50))
    assert result["reception"]["receivers"] == []
    assert "No range for a, for lack of a position" in printed(reception_section(result))


def test_the_trend_by_day_in_every_output():
    rows = outbound(1, 45, 200, receiver="<a>") + outbound(1, 45, 80, 86_400, receiver="<a>")
    result = analyse(rows, reference=PRAGUE)
    first, second = result["reception"]["receivers"][0]["days"]
    assert (first["day"], second["day"]) == ("2026-01-01", "2026-01-02")
    assert first["typical_nm"] - second["typical_nm"] == pytest.approx(120, abs=SAMPLE_NM)
    report = sections(result)
    files = csv_files(result, report)
    table = list(csv.DictReader(io.StringIO(files["reception"])))
    assert float(table[4]["Farthest NM"]) == first["farthest_nm"]
    assert "2026-01-02" in files["reception_days"]
    page = html_page(result, report)
    assert "200 NM</text>" in page
    assert "&lt;a&gt;: farthest fix" in page

    text = printed(reception_section(result))
    assert text.isascii()
    lines = text.splitlines()
    middle = next(number for number, line in enumerate(lines) if line.startswith("W "))
    centre = lines[middle].index("o")
    assert lines[middle - 5][centre + 10] == ":"
    assert lines[middle - 5][centre - 10] == lines[middle + 5][centre + 10] == " "


def test_compare_shows_an_obstacle_and_says_what_it_cannot_tell():
    def result(ranges):
        rows = outbound(1, 5, 100)
        for bearing, nm in ranges.items():
            for n in range(36):
                rows += outbound(1000 * bearing + n, bearing + n / 20, nm, reports=50)
        return analyse(rows, reference=PRAGUE)

    before = result({45: 200, 135: 200, 225: 200})
    after = result({45: 200, 135: 60, 315: 200})
    (receiver,) = reception_change(before, after)["receivers"]
    assert [receiver["sectors"][number]["verdict"] for number in (0, 4, 13, 22, 31)] == [
        "too little traffic",
        "no clear change",
        "shorter",
        "gone quiet",
        "newly heard",
    ]
    text = printed(comparison_section(before, after))
    assert "a hears less in B at bearings 130-140, 220-230." in text
    assert "Too little traffic to tell at bearings 0-40," in text
    del before["reception"]
    assert "Reception is not compared" in printed(comparison_section(before, after))


def test_the_same_with_any_jobs_cache_and_block_size():
    start = simulated.START
    messages = simulated.traffic(flights=10).messages(start, start + HOUR)
    by_a, by_b = np.random.default_rng(1).random((2, len(messages))) < 0.8
    late = messages[by_b]
    late["time"] += SECOND // 2
    write("two/a.csv", archive.HEADER + archive_lines(messages[by_a], "a"))
    write("two/b.csv", archive.HEADER + archive_lines(late, "b"))
    expected = analyze("two", reference=PRAGUE, jobs=1, no_cache=True)["reception"]
    for receiver in expected["receivers"]:
        assert receiver["alone"] / receiver["fixes"] == pytest.approx(0.2, abs=0.04)
    for jobs in (2, 1):
        found = analyze("two", reference=PRAGUE, jobs=jobs)["reception"]
        assert json_bytes(found) == json_bytes(expected)
    query = build_query(Settings(), ["two"], reference=PRAGUE, no_cache=True, jobs=1)
    assert run(query, sizes=WorkSizes(chunk_bytes=20_000, span_block=10))["reception"] == expected


def test_ranges_near_helsinki_are_within_the_radio_horizon(recordings):
    found = analyze(recordings / "helsinki.beast", reference=(60.32, 24.96))["reception"]
    (receiver,) = found["receivers"]
    assert 50 < receiver["farthest_nm"] < 280
    assert max(sector["by_altitude_nm"][0] or 0 for sector in receiver["sectors"]) < 150
