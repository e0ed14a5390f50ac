"""The map of the time without a usable update."""

from adsbtui.report.html import html_page
from adsbtui.report.maps.result_scenes import grade_of
from adsbtui.report.model import Map, Remark
from adsbtui.report.sections.update import update_section
from tests.support.frames import PRAGUE, analyse, track


def result_with_one_cell(seconds, usable, unmapped_s=0):
    result = analyse(track(0, 30), reference=PRAGUE)
    cell = {"south": 50, "west": 14, "seconds": seconds, "position": 1, "usable": usable}
    result["update"]["cells"] = [cell]
    result["update"]["seconds"] = seconds + unmapped_s
    return result


def blocks_of(result, kind):
    return [block for block in update_section(result).blocks if isinstance(block, kind)]


def test_the_page_speaks_of_seconds_and_not_of_gnss():
    result = result_with_one_cell(120.5, 0.8)
    page = html_page(result, [update_section(result)])
    assert "<title>24.1 of 120.5 seconds</title>" in page
    assert ">under 10 %</text>" in page
    assert "never had GNSS" not in page


def test_a_briefly_crossed_cell_has_the_colour_of_its_share():
    (block,) = blocks_of(result_with_one_cell(0.9, 0.95), Map)
    assert grade_of(block.cells[0]).words == "under 10 %"


def test_time_that_is_in_no_cell_is_stated():
    remarks = blocks_of(result_with_one_cell(75, 1, unmapped_s=25), Remark)
    assert remarks[-1].text.startswith("The map leaves out 25.00 % of the time")
    remarks = blocks_of(result_with_one_cell(75, 1), Remark)
    assert not any("The map" in remark.text for remark in remarks)
