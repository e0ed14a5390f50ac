"""The HTML report's title, limits and charts."""

import csv
import html
import io
import re
from copy import deepcopy

import pytest

from adsbtui.analysis.findings import with_findings
from adsbtui.config.settings import Settings
from adsbtui.report.csv_files import csv_files
from adsbtui.report.document import sections
from adsbtui.report.html import html_page
from adsbtui.report.html_charts import MOST_STEPS, chart
from adsbtui.report.html_tables import MOST_ROWS, page_table
from adsbtui.report.html_title import title
from adsbtui.report.model import Column, Plot, Series, Table
from adsbtui.report.quantities import moment
from adsbtui.report.saved import open_saved
from tests.support import DATA
from tests.support.frames import PRAGUE, analyse, position, track
from tests.support.grown import AIRCRAFT, WORST, grown


def tables(page):
    """For each table: its title, the text of its rows, and the line on what was left out."""
    for part in page.split('<table aria-label="')[1:]:
        body, after = part.split("</table></div>\n", 1)
        rows = [
            [html.unescape(text) for text in re.findall(r"<td[^>]*>([^<]*)", row)]
            for row in body.split("<tr data-")[1:]
        ]
        rest = re.match(r'<p class="rest">([^<]*)', after)
        yield part.partition('"')[0], rows, rest[1] if rest else ""


def test_the_last_section_is_named_for_the_input_and_keeps_its_released_anchor(jammed):
    page = html_page(jammed, sections(jammed))
    assert re.findall(r'<li><a href="#(\w+)">(\w+)</a>', page)[-1] == ("summary", "Input")
    assert "See Summary" not in page


def test_half_a_year_of_a_large_site_is_a_small_page(jammed):
    result = with_findings(grown(jammed))
    report = sections(result)
    page = html_page(result, report)
    assert len(page.encode()) < 3_000_000

    files = {
        name: list(csv.reader(io.StringIO(text)))[1:]
        for name, text in csv_files(result, report).items()
    }
    cut = {}
    for name, rows, rest in tables(page):
        assert len(rows) <= MOST_ROWS
        if "more" in rest:
            more, file = re.search(r"([\d,]+) more are in (\w+)\.csv", rest).groups()
            assert len(files[file]) >= len(rows) + int(more.replace(",", "")), name
            cut.setdefault(file, (rows, rest))
    assert set(re.findall(r"[ >](\w+)\.csv", page)) <= set(files)

    assert f"{AIRCRAFT - MOST_ROWS:,} more" in cut["aircraft"][1]
    failing = {row["address"] for row in result["aircraft"] if row["fail_share"]}
    assert {row[0] for row in cut["aircraft"][0]} <= failing
    for file in ("interference_events", "interference_extents", "interference_aircraft"):
        assert cut[file][0][0][0] == f"{WORST + 1:,}"
    assert cut["interference_hours"][0][0][2] == "80"
    assert "of the 30 busiest receivers" in page
    assert "result.json has 3,9" in page
    assert "Of 3,000 gaps, only the 200 longest are kept" in page


def test_a_map_of_the_whole_world_is_bounded_too(jammed):
    result = deepcopy(jammed)
    corners = [{"south": y - 60, "west": x - 180} for y in range(130) for x in range(360)]
    result["interference"]["cell_deg"] = 1
    result["interference"]["cells"] = [
        corner | {"aircraft": 9, "degraded": n * n % 11 % 10} for n, corner in enumerate(corners)
    ]
    assert len(html_page(result, sections(result)).encode()) < 1_500_000


@pytest.mark.parametrize(
    ("heading", "in_order"),
    [
        ("NIC", ["0", "u7", "8/0", "10", "11/9"]),
        ("Feet", ["below 5,000", "5,000 to 10,000", "10,000 and above", "surface"]),
        ("Start", [moment(None, seconds) for seconds in (3540, 9 * 3600, 10 * 3600)]),
        ("Start", ["2026-01-09 23:00:00", "2026-01-10 01:00:00"]),
        ("Address", ["3C65CE", "400123", "4601F2", "461000"]),
    ],
)
def test_text_sorts_by_what_it_stands_for(heading, in_order):
    rows = [(text,) for text in [*in_order, "-", None]]
    ranks = [row.cells[0].rank for row in page_table(Table("", (Column(heading),), rows)).rows]
    assert ranks == [*range(len(in_order)), None, None]


@pytest.mark.parametrize(
    ("start", "end", "words"),
    [
        ("2026-01-06T00", "2026-01-07T00", "6 January 2026"),
        ("2026-01-06T00", "2026-01-07T01", "6 to 7 January 2026"),
        ("2026-01-06T00", "2026-02-07T01", "6 January to 7 February 2026"),
        ("2025-12-31T00", "2026-01-01T01", "31 December 2025 to 1 January 2026"),
    ],
)
def test_the_title_says_where_and_when(start, end, words):
    result = analyse(track(0, 4), reference=PRAGUE)
    result["query"]["area"] = "Prague TMA"
    result["coverage"] |= {"start": f"{start}:00:00Z", "end": f"{end}:00:00Z"}
    assert title(result) == f"ADS-B quality within Prague TMA, {words}"


def test_the_title_names_an_airport_only_if_it_is_near():
    result = analyse(track(0, 40, at=(60.3, 24.8)), reference=(60.32, 24.83))
    assert "around EFHK (60.32 N 24.83 E)," in title(result)
    result["query"]["reference"] = {"lat": 45, "lon": -35}
    assert "around 45.00 N 35.00 W," in title(result)


def test_the_title_does_not_name_a_reference_that_the_traffic_is_far_from():
    result = analyse(track(0, 40, at=(27.5, -82.6)), reference=PRAGUE)
    result["query"]["paths"] = ["captures/florida.beast"]
    assert title(result).startswith("ADS-B quality in florida.beast,")


def test_a_long_line_is_thinned_and_keeps_its_lowest_point(jammed):
    point = jammed["trends"]["points"][-1]
    values = [0.95] * (10 * MOST_STEPS)
    values[1777] = 0.4
    trends = {"step": "day", "points": [point] * len(values)}
    drawn = chart(Plot("", trends, [Series("passing", values)], is_share=True))
    heights = [float(number) for number in drawn.marks[0].path[1:].split()[1::2]]
    assert len(heights) == MOST_STEPS
    assert (max(heights), "40 %") in drawn.value_ticks
    assert drawn.note == "Of every 10 days, the lowest is drawn."


def test_every_chart_names_its_units(jammed):
    plots = [b for section in sections(jammed) for b in section.blocks if isinstance(b, Plot)]
    page = html_page(jammed, sections(jammed))
    assert len(plots) > 1
    assert all(plot.unit and f">{plot.unit}</text>" in page for plot in plots)
    assert page.count(">Hour, UTC</text>") == len(plots) + 1


@pytest.mark.parametrize("pattern", ["release-1.0/result.json", "tesi-2016/version_*.txt"])
def test_old_results_open_with_findings(pattern):
    result = open_saved(sorted(DATA.glob(pattern)), Settings())
    page = html_page(result, sections(result))
    assert page.count("<li data-severity") == len(result["findings"]) > 0


def test_an_empty_result_has_no_map_and_no_trend():
    result = analyse([position()], since="2026-02-01")
    page = html_page(result, sections(result))
    assert 'data-severity="alert"' in page
    assert 'id="map"' not in page
    assert 'id="trend"' not in page
