"""Which files each hour is made from."""

from adsbtui.analysis.hours.plan import Extent, files_by_hour, runs_for
from adsbtui.basics.times import HOUR


def test_a_stray_time_ties_only_its_own_hours_to_its_file():
    extents = {
        file: Extent(file * HOUR, (file + 1) * HOUR - 1, {file * HOUR}) for file in range(100, 106)
    }
    extents[103] = Extent(0, 104 * HOUR - 1, {0, 103 * HOUR})
    needed = files_by_hour(extents)
    assert {hour // HOUR: files for hour, files in needed.items()} == {
        0: {103},
        100: {100},
        101: {100, 101},
        102: {101, 102},
        103: {102, 103},
        104: {103, 104},
        105: {104, 105},
    }
    runs = runs_for(set(needed), needed, extents, jobs=1)
    assert [run.files for run in runs] == [
        {103},
        {100, 101, 102},
        {102, 103},
        {103, 104},
        {104, 105},
    ]
