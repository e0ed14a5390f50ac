"""The model ground station, on which the other ASTERIX tests rest, writes what it means to."""

import math

import numpy as np
import pytest
from asterix import generated
from asterix.base import Bits, RawDatablock

from tests.support import asterix_bytes, simulated
from tests.support.asterix_bytes import ABSENT, DAY, SECOND
from tests.support.asterix_station import station_reports
from tests.support.frames import PRAGUE
from tests.support.simulated import JAM

QUALITY = {
    "nac_v": "NUCRNACV",
    "nic": "NUCPNIC",
    "nic_baro": "NICBARO",
    "sil": "SIL",
    "nac_p": "NACP",
    "sil_supplement": "SILS",
    "sda": "SDA",
    "gva": "GVA",
    "pic": "PIC",
}


@pytest.fixture(scope="module")
def reports():
    messages = simulated.traffic(JAM).messages(JAM.since, JAM.since + 20 * SECOND)
    return station_reports(messages, PRAGUE, period_s=4)


def parsed(data, specifications):
    """The records of these categories, by libasterix."""
    records = []
    for block in RawDatablock.parse(Bits.from_bytes(data)):
        if specification := specifications.get(block.get_category()):
            records += specification.cv_uap.parse(block.get_raw_records())
    return records


def part(record, item, name):
    """A part of an extended item, which is 0 where it was dropped."""
    found = record.get_item(item).variation.get_item(name)
    return 0 if found is None else found.as_uint()


def whole(record, item):
    found = record.get_item(item)
    return ABSENT if found is None else found.as_uint()


def quantity(record, item, name=None):
    found = record.get_item(item)
    if found is None:
        return math.nan
    if name:
        found = found.variation.get_item(name)
    return found.variation.content.as_quantity()


def near(value, within):
    return pytest.approx(value, abs=within, nan_ok=True)


@pytest.mark.parametrize("edition", [generated.Cat_021_2_1, generated.Cat_021_2_7])
def test_libasterix_reads_what_the_station_meant(reports, edition):
    records = parsed(asterix_bytes.bare(reports), {21: edition})
    for record, report in zip(records, reports, strict=True):
        assert whole(record, "010") == 20 << 8 | 1
        assert whole(record, "080") == report["address"]
        assert whole(record, "170") == report["callsign"]
        assert whole(record, "020") == report["category"]
        assert part(record, "040", "ATP") == report["address_type"]
        assert part(record, "040", "GBS") == report["ground"]
        assert part(record, "210", "VN") == report["version"]
        for ours, theirs in QUALITY.items():
            assert part(record, "090", theirs) == report[ours]
        assert quantity(record, "073") == near(report["time"] % DAY / SECOND, 1 / 128)
        for item in ("130", "131"):
            assert quantity(record, item, "LAT") == near(report["lat"], 2e-5)
            assert quantity(record, item, "LON") == near(report["lon"], 2e-5)
        assert quantity(record, "145") * 100 == near(report["feet"], 0)
        assert quantity(record, "160", "GS") * 3600 == near(report["knots"], 0.2)
        assert quantity(record, "160", "TA") == near(report["track"], 0.01)


def test_it_has_the_habits_of_real_stations(reports):
    data = asterix_bytes.bare(reports)
    records = parsed(data, {21: generated.Cat_021_2_6})
    assert {len(record.get_item("090").unparse()) // 8 for record in records} >= {1, 3, 4}
    assert not reports["nac_p"][reports["version"] == 0].any()
    assert 0 < np.isnan(reports["lat"]).sum() < len(reports) / 2
    assert len(asterix_bytes.datagrams(reports)) < len(reports) / 2
    assert parsed(data, {23: generated.Cat_023_1_3})
    assert parsed(data, {247: generated.Cat_247_1_3})
    one_aircraft = reports[reports["address"] == reports["address"][0]]
    assert set(np.diff(one_aircraft["sent"])) == {4 * SECOND}
