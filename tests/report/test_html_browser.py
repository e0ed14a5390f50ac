"""The HTML report in a real browser."""

import io
from copy import deepcopy
from itertools import pairwise
from pathlib import Path

import pytest
from pypdf import PdfReader

from adsbtui.analysis.findings import with_findings
from adsbtui.report.document import sections
from adsbtui.report.html import html_page
from adsbtui.report.html_tables import MOST_ROWS
from adsbtui.report.model import Column, Section, Table
from adsbtui.report.quantities import length

LAPTOP = {"width": 1280, "height": 800}
PHONE = {"width": 360, "height": 700}
A4_TEXT = {"width": 695, "height": 1000}
"""A sheet less its margins, in CSS pixels."""
HOSTILE = "</title></text></svg><img src=x onerror=alert(1)><script>alert(2)</script>\"'>"


@pytest.fixture
def show(chromium):
    """Opens a report as a file. It must log nothing, ask nothing and fetch nothing else."""
    contexts = []
    trouble = []

    def open_page(result, report=None, viewport=LAPTOP, **options):
        path = Path("report.html").absolute()
        path.write_text(html_page(result, report or sections(result)), encoding="utf-8")
        contexts.append(chromium.new_context(viewport=viewport, offline=True, **options))
        page = contexts[-1].new_page()
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: trouble.append(what))
        page.on("request", lambda ask: ask.url == path.as_uri() or trouble.append(ask.url))
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert trouble == []


def bottom(page, selector):
    box = page.locator(selector).first.bounding_box()
    return box["y"] + box["height"]


def overflow(page):
    return page.evaluate("document.documentElement.scrollWidth - innerWidth")


def clipped_tables(page):
    return page.eval_on_selector_all(
        ".scroll",
        "all => all.filter(box => box.scrollWidth > box.clientWidth).map(box => box.innerText)",
    )


def test_the_first_screens_say_what_happened(show, jammed):
    page = show(jammed)
    assert page.locator("h1").inner_text().endswith(", 1 January 2026")
    shown = page.locator("#findings li").all_inner_texts()
    for finding, text in zip(jammed["findings"], shown, strict=True):
        assert finding["text"] in text
    assert bottom(page, "#findings") < LAPTOP["height"]
    assert bottom(page, "#map svg") < LAPTOP["height"]
    assert bottom(page, "#trend svg") < 2 * LAPTOP["height"]
    assert page.locator(".chapter").last.get_attribute("id") == "summary"
    assert clipped_tables(page) == []
    assert overflow(page) <= 0


def test_links_and_layers_work_without_scripts(show, jammed):
    page = show(jammed, java_script_enabled=False)
    labels = page.locator("#map label").all()
    assert len(labels) == 3
    for chosen, label in enumerate(labels):
        label.click()
        visible = [figure.is_visible() for figure in page.locator("#map figure").all()]
        assert visible == [number == chosen for number in range(3)]
    page.locator("#findings li", has_text="Suspected GNSS interference").locator("a").click()
    assert 0 < bottom(page, "#interference h2") < 100
    assert page.locator("th button").count() == 0


def test_no_link_is_dead_and_no_id_is_used_twice(show, jammed):
    page = show(jammed)
    ids = page.eval_on_selector_all("[id]", "all => all.map(one => '#' + one.id)")
    links = page.eval_on_selector_all("a", "all => all.map(one => one.getAttribute('href'))")
    assert len(ids) == len(set(ids))
    assert set(links) <= set(ids)


def test_a_heading_sorts_by_true_value_with_blanks_last(show, jammed):
    columns = (Column("Name"), Column("Count", "number"), Column("Share", "share"), Column("Long"))
    rows = [
        ("a", 900, None, length(7200)),
        ("b", None, 0.09, length(50)),
        ("c", 1000, 1.0, None),
        ("d", 80, 0.1, length(600)),
    ]
    page = show(jammed, [Section("Trial", [Table("Trial", columns, rows)])])

    def state():
        (heading,) = page.locator("th[aria-sort]").all()
        names = "".join(page.locator("td:first-child").all_inner_texts())
        return heading.inner_text(), heading.get_attribute("aria-sort"), names

    page.get_by_role("columnheader", name="Count").click()
    assert state() == ("Count", "descending", "cadb")
    page.get_by_role("button", name="Count").press("Enter")
    assert state() == ("Count", "ascending", "dacb")
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    assert state() == ("Share", "descending", "cdba")
    page.get_by_role("button", name="Long").click()
    assert state() == ("Long", "ascending", "bdac")


def test_a_phone_needs_no_sideways_scrolling(show, jammed):
    page = show(jammed, viewport=PHONE)
    assert overflow(page) <= 0
    labels = page.locator("#trend .time:visible").all()
    boxes = [label.bounding_box() for label in labels]
    assert len(boxes) >= 2
    for left, right in pairwise(boxes):
        assert left["x"] + left["width"] < right["x"]


def test_outside_text_is_inert(show, jammed):
    result = deepcopy(jammed)
    for row in result["aircraft"]:
        row["callsign"] = HOSTILE
    receivers = result["reception"]["receivers"]
    receivers.append(receivers[0] | {"name": HOSTILE, "lat": 49.5})
    result["query"] |= {"area": HOSTILE, "paths": [HOSTILE * 9], "profile": HOSTILE}
    result["requirements"][HOSTILE] = result["requirements"]["rad-tma"]
    result["warnings"].append(HOSTILE)
    page = show(with_findings(result), viewport=PHONE)
    assert page.locator("img").count() == 0
    assert page.locator("script").count() == 1
    assert HOSTILE in page.title()
    assert page.locator("#aircraft td").nth(1).inner_text() == HOSTILE
    assert page.locator("#trend svg").first.get_attribute("aria-label").endswith(HOSTILE)
    assert overflow(page) <= 0


def test_the_policy_lets_no_other_script_run(chromium, jammed):
    page = chromium.new_page()
    intruder = "<script>document.title = 'ran'</script></main>"
    page.set_content(html_page(jammed, []).replace("</main>", intruder))
    assert "ADS-B quality" in page.title()
    page.close()


def test_paper_gets_every_row_and_column(show, jammed):
    fleet = jammed["aircraft"]
    many = [fleet[n % len(fleet)] | {"address": f"{0xA00000 + n:X}"} for n in range(MOST_ROWS)]
    page = show(jammed | {"aircraft": many}, viewport=A4_TEXT)
    page.emulate_media(media="print")
    assert clipped_tables(page) == []
    sheets = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert round(sheets[0].mediabox.width * 25.4 / 72) == 210
    texts = [sheet.extract_text() for sheet in sheets]
    assert all(words in texts[0] for words in ("Findings", "Share of aircraft", "Share passing"))
    with_headings = [text for text in texts if "Callsign" in text]
    assert len(with_headings) > 1
    assert all(row["address"] in "".join(with_headings) for row in many)
