"""A result says what is wrong with its input."""

import pytest

from adsbtui import analyze
from adsbtui.analysis.flights import aircraft_report
from adsbtui.analysis.query import build_query
from adsbtui.config.settings import Settings
from tests.support.frames import analyse, archive_text, mixed_rows, status, target, track, write

TARGET_STATES = [(0.2, target(9, 3))]


def test_target_states_without_any_status_show_a_filter():
    (warning,) = analyse(track(0, 30) + TARGET_STATES)["warnings"]
    assert "they were filtered out" in warning
    assert analyse([*track(0, 30), *TARGET_STATES, (9, status())])["warnings"] == []


@pytest.mark.parametrize(("aircraft", "warnings"), [(2, 0), (5, 1)])
def test_many_aircraft_without_any_status_suggest_a_filter(aircraft, warnings):
    rows = [row for address in range(aircraft) for row in track(0, 10, address=address + 1)]
    found = analyse(rows)["warnings"]
    assert ["probably filtered out" in warning for warning in found] == [True] * warnings


def test_parity_fields_of_zero_are_not_called_damage():
    (warning,) = analyse([(time, text[:22] + "000000") for time, text in mixed_rows(3)])["warnings"]
    assert "every parity field is zero" in warning


@pytest.mark.parametrize(
    ("first", "options", "cause"),
    [
        (0x90, {}, "4 as non_transponder"),
        (0x92, {}, "4 as rebroadcast"),
        (0x8D, {"bbox": (0, 0, 1, 1)}, "3 as outside_area"),
        (0x8D, {"receiver": "other"}, "4 as other_receiver"),
    ],
)
def test_aircraft_says_why_one_in_the_input_was_skipped(first, options, cause):
    path = write("input.csv", archive_text(track(0, 4, first=first)))
    with pytest.raises(ValueError, match=f"ABCDEF is in the input, but .*{cause}"):
        aircraft_report(0xABCDEF, build_query(Settings(), [path], **options))


def test_an_empty_list_of_paths_says_what_was_read_instead():
    write("Data/hour.csv", archive_text(mixed_rows(3)))
    assert analyze()["warnings"] == []
    with pytest.warns(UserWarning, match="no paths"):
        (warning,) = analyze(iter([]))["warnings"]
    assert "no paths were given" in warning
