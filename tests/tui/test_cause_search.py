"""The Aircraft tab's search finds causes."""

import asyncio

from textual.app import App

from adsbtui.tui.analysis.aircraft import all_aircraft
from tests.support.frames import analyse, status, track


def test_search_by_cause(monkeypatch):
    rows = [(0, status(sda=0, address=1)), *track(1, 40, address=1), *track(1, 40, 0, address=0xE2)]
    tab = all_aircraft(analyse(rows)["aircraft"], "rad-tma")
    shown = []
    set_rows = tab.table.set_rows

    def note_rows(rows):
        shown[:] = [row["address"] for row in rows]
        set_rows(rows)

    monkeypatch.setattr(tab.table, "set_rows", note_rows)

    async def search_for_each(texts):
        found = []
        app = App()
        async with app.run_test() as pilot:
            await app.mount(tab)
            for text in texts:
                tab.query_one("Search").value = text
                await pilot.pause()
                found.append(list(shown))
        return found

    found = asyncio.run(search_for_each(["equip", "no_gnss", "GNSS", "e", "lost"]))
    assert found == [["000001"], ["0000E2"], ["0000E2"], ["0000E2"], []]
