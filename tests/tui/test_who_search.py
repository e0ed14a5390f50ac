"""The Aircraft tab shows who an aircraft is, and its search finds that."""

import asyncio

from textual.app import App

from adsbtui.report.document import sections
from adsbtui.report.html import html_page
from adsbtui.tui.analysis.aircraft import all_aircraft
from tests.support.frames import analyse, field, frame, track, write

FINN = "461F31"
IRISH = "4CA123"


def two_aircraft():
    write("aircraft.csv", f"{FINN};OH-LWA;A359;00;;;;\n{IRISH};[/b]<i>;B738;00;;;;\n")
    heavy = frame(field((1, 5, 4), (6, 8, 5)), int(FINN, 16))
    rows = [(0, heavy), *track(1, 9, address=int(FINN, 16)), *track(1, 9, address=int(IRISH, 16))]
    return analyse(rows, config=write("config.yaml", "aircraft_database: aircraft.csv\n"))


def test_search_by_country_category_registration_and_type():
    tab = all_aircraft(two_aircraft()["aircraft"], "rad-tma")
    expected = {
        "finl": [FINN],
        "a5": [FINN],
        "heavy": [FINN],
        "oh-lwa": [FINN],
        "ohlwa": [FINN],
        "b73": [IRISH],
        "land": [],
        "": [FINN, IRISH],
    }

    async def search_for_each():
        found = {}
        app = App()
        async with app.run_test(size=(160, 24)) as pilot:
            await app.mount(tab)
            for text in expected:
                tab.query_one("Search").value = text
                await pilot.pause()
                screen = "".join(tab.table.render_line(y).text for y in range(3))
                found[text] = [address for address in (FINN, IRISH) if address in screen]
        return found, screen

    found, screen = asyncio.run(search_for_each())
    assert found == expected
    assert "[/b]<i>" in screen


def test_the_databases_text_is_no_html():
    result = two_aircraft()
    page = html_page(result, sections(result))
    assert "[/b]&lt;i&gt;" in page
    assert "[/b]<i>" not in page
