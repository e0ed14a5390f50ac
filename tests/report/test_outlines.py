"""An area of any shape on the maps, and in the summary."""

import re

import pytest

from adsbtui.analysis.query import Query
from adsbtui.basics.geo import Area
from adsbtui.basics.limits import Limits
from adsbtui.report.document import sections
from adsbtui.report.html import html_page
from adsbtui.report.maps.result_scenes import block_scene
from adsbtui.report.maps.scene import Border
from adsbtui.report.maps.svg import svg_map
from adsbtui.report.maps.svg_symbols import OUTLINES
from adsbtui.report.maps.terminal import printed_map
from adsbtui.report.model import Map, Section
from adsbtui.report.query_words import query_facts
from tests.support.frames import PRAGUE, analyse, track


def triangle_map(west):
    """Ten by ten quiet cells, under a triangle with its right angle in the south-west."""
    east = (west + 190) % 360 - 180
    cells = [
        {"south": south, "west": (west + step + 180) % 360 - 180, "aircraft": 1, "degraded": 0}
        for south in range(10)
        for step in range(10)
    ]
    box = {"west": west, "south": 0, "east": east, "north": 10}
    return Map("", 1, cells, None, box, outline=[[[0, west], [0, east], [10, west]]])


def picture(block):
    """The map's lines, without its legend."""
    *lines, legend = printed_map(block_scene(block), 80, ascii_only=True).plain.split("\n")
    assert "*** area" in legend
    return lines


@pytest.mark.parametrize("west", [10, 175, -180, 170])
def test_a_triangle_in_the_terminal(west):
    rows = [line for line in picture(triangle_map(west)) if "*" in line]
    lefts = [row.index("*") for row in rows]
    rights = [row.rindex("*") for row in rows]
    assert len(rows) >= 17
    assert max(lefts) - min(lefts) <= 1
    # The last row holds only what the base sags by, as a parallel is a curve.
    assert rights[:-1] == sorted(rights[:-1])
    assert rights[0] - lefts[0] <= 2
    # A character is twice as tall as it is wide.
    assert max(rights) - min(lefts) == pytest.approx(2 * len(rows), abs=3)


def test_an_outline_and_the_degraded_cells_under_it_both_show():
    block = triangle_map(-140)
    for cell in block.cells:
        cell["degraded"] = 1
    *_, bottom = [line for line in picture(block) if "*" in line]
    assert bottom.count("*") > 20
    assert "".join(picture(block)).count("#") >= len(block.cells)


@pytest.mark.parametrize("west", [10, 175])
def test_a_triangle_in_html(west):
    page = html_page(analyse(track(0, 4)), [Section("Map", [triangle_map(west)])])
    assert svg_map(block_scene(triangle_map(west)), None, 580, 460) in page
    # The border is in one piece, and the other path is the legend's sample of it.
    paths = re.findall(f'<path d="([^"]*)" {OUTLINES[Border.AREA]}', page)
    assert [path.count("M") for path in paths] == [1, 1]
    assert ">area</text>" in page


def test_the_summary_states_shape_and_limits():
    result = analyse(track(0, 4), circle="50,14,30", altitude="5000,FL195", only="airborne")
    facts = dict(query_facts(result["query"]))
    assert facts["Area"].startswith("30 NM around 50.00 N 14.00 E: an outline within west 13.2")
    assert facts["Altitude"] == "at or above 5,000 ft and below 19,500 ft"
    assert facts["Only"] == "airborne"


def test_the_summary_states_an_area_s_own_limits():
    query = Query(area=Area(14, 50, 15, 51, limits=Limits(high_ft=9500)))
    assert dict(query_facts(query.describe()))["Area limits"] == "below 9,500 ft"


def test_every_map_of_a_report_gets_the_outline():
    result = analyse(track(0, 30), reference=PRAGUE, bbox="13,49,16,51")
    outline = [[[49, 13], [49, 16], [51, 14.5]]]
    result["query"]["outline"] = outline
    blocks = [block for section in sections(result) for block in section.blocks]
    maps = [block for block in blocks if isinstance(block, Map)]
    assert maps
    assert all(block.outline == outline for block in maps)
