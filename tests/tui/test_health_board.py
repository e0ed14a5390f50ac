"""Health's views of the past, on terminals of two sizes."""

import shutil
from pathlib import Path

from tests.support import DATA
from tests.tui.test_app import operating

VIEWS = ("Nothing has been recorded yet", "Length Cause", "What happened", "Messages a second")


def shown(operator):
    return [words for words in VIEWS if any(words in line for line in operator.lines())]


async def test_they_show_together_if_there_is_room_and_the_active_one_stays_if_not(lab):
    lab.configure(lab.port())
    async with operating((160, 45)) as operator:
        await operator.press("2")
        await operator.until(lambda: shown(operator) == list(VIEWS))
        await operator.press("right", "right")
        await operator.pilot.resize_terminal(80, 24)
        await operator.until(lambda: shown(operator) == ["What happened"])
        await operator.press("left")
        await operator.until(lambda: shown(operator) == ["Length Cause"])


async def test_only_the_table_that_has_the_keys_shows_a_cursor(lab):
    lab.configure(lab.port())
    Path("Data").mkdir(exist_ok=True)
    shutil.copy(DATA / "release-1.0" / "Data" / "events.jsonl", "Data")
    async with operating((160, 45)) as operator:
        await operator.press("2")
        table = operator.app.query_one("#events RowTable")

        def has_cursor():
            return any(segment.style.reverse for segment in table.render_line(1))

        await operator.until(lambda: table.rows)
        assert not has_cursor()
        await operator.press("right", "right")
        await operator.until(has_cursor)
