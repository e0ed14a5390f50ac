"""The digits of an indicator over time."""

import pytest

from adsbtui.report.charts.figure import Look, Room
from adsbtui.report.charts.strips import Level, LevelPanel


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([8, 9, 10, 10, 10, 10], "8━10━━"),
        ([9, 9, 9, 8, 9, 9, 9], "9━━8━9━"),
        ([10, 10, 10, 9, 10, 10, 10], "10━9━10"),
        ([9, 8, 9, 9], "━8━9"),
        ([8, 8, 10, 8, 8], "8━━8━"),
        ([8, 8, 8, 10], "8━━+"),
    ],
)
def test_neighbouring_values_stay_apart_and_the_worst_shows(values, expected):
    levels = [Level(x + 0.1, x + 0.9, value, False) for x, value in enumerate(values)]
    room = Room(len(values), 1, (0, len(values)), Look())
    (row,) = LevelPanel("NACp", 8, levels).marks(room)
    assert "".join(mark[0] for mark in row) == expected
