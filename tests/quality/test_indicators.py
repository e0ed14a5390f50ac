"""The table of indicators agrees with the types that must name each indicator themselves."""

import pytest

from adsbtui.quality import indicators
from adsbtui.quality.profiles import Claims, Profile
from adsbtui.results.schema import VersionCounts
from adsbtui.tracking.records import HEARD_AT, Aircraft

FROM_POSITION_REPORTS = {"nuc_p", "nic"}


def test_a_result_has_a_field_for_each_histogram():
    assert set(indicators.HISTOGRAMS) <= set(VersionCounts.__annotations__)


def test_a_criterion_has_a_minimum_and_a_value():
    assert set(indicators.CRITERIA) <= set(Profile.__struct_fields__)
    assert set(indicators.CRITERIA) - FROM_POSITION_REPORTS <= set(Claims._fields)


def test_the_tracker_keeps_what_is_shown_for_each_aircraft():
    assert set(indicators.PER_AIRCRAFT) - FROM_POSITION_REPORTS == set(HEARD_AT)
    assert set(HEARD_AT) <= set(Aircraft.__annotations__)


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("nuc_p", 6, "within 370 m"),
        ("nic", 0, "no bound"),
        ("nac_p", 0, "unknown"),
        ("nac_p", 9, "95 % within 30 m"),
        ("nac_p", 12, "reserved"),
        ("sil", 3, "risk at most 1e-7"),
        ("nic_baro", 1, "cross-checked"),
    ],
)
def test_values_in_words(key, value, words):
    assert indicators.meaning(key, value) == words
