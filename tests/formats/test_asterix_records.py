"""Records of every edition mean to us what they mean to libasterix."""

import re

import pytest

from adsbtui.basics.times import SECOND
from adsbtui.formats.asterix import editions
from adsbtui.formats.asterix.blocks import BlockParser
from adsbtui.formats.asterix.headers import NO_TIME
from adsbtui.formats.messages import Fate
from adsbtui.formats.reports import Quality
from tests.support.asterix_parsing import read, read_plainly
from tests.support.asterix_seeded import CURRENT, EDITIONS, OLD, blocks, decoded

QUALITY = ("NUCPNIC", "NUCRNACV", "NICBARO", "SIL", "NACP", "SILS", "SDA", "GVA", "PIC")
CATEGORY_WORDS = {
    0xA1: "light aircraft",
    0xA2: "small aircraft",
    0xA3: "medium a/c",
    0xA4: "high vortex",
    0xA5: "heavy aircraft",
    0xA6: "highly manoeuvrable",
    0xA7: "rotocraft",
    0xB1: "sailplane",
    0xB2: "lighter-than-air",
    0xB3: "parachutist",
    0xB4: "ultralight",
    0xB6: "unmanned",
    0xB7: "space",
    0xC1: "emergency vehicle",
    0xC2: "service vehicle",
    0xC3: "fixed ground",
    0xC4: "cluster obstacle",
    0xC5: "line obstacle",
}


def part(record, item, name):
    """0 where the item, or this part of it, was left out."""
    found = record.get_item(item)
    if found is not None:
        found = found.variation.get_item(name)
    return 0 if found is None else found.as_uint()


def quantity(item, name=None):
    if name:
        item = item.variation.get_item(name)
    return item.variation.content.as_quantity()


def first_of(record, *names):
    items = (record.get_item(name) for name in names)
    return next((item for item in items if item is not None), None)


def time_of(record):
    item = first_of(record, "073", "071", "077", "075")
    return NO_TIME if item is None else int(quantity(item) * SECOND)


def fate_of(record):
    if time_of(record) == NO_TIME:
        return Fate.INCOMPLETE
    for flag, fate in (("TST", "TEST_TARGET"), ("SIM", "SIMULATED"), ("RAB", "FIELD_MONITOR")):
        if part(record, "040", flag):
            return Fate[fate]
    return Fate.OTHER_LINK if part(record, "210", "LTT") in (1, 3) else Fate.COUNTED


def position_of(record):
    item = first_of(record, "131", "130")
    if item is None:
        return None
    return pytest.approx((quantity(item, "LAT"), quantity(item, "LON")), abs=1e-5)


def feet_of(record):
    item = record.get_item("145")
    if item is None or not -15 <= quantity(item) <= 1500:
        return None
    return quantity(item) * 100


def vector_of(record):
    item = record.get_item("160")
    if item is None or part(record, "160", "RE"):
        return None
    return pytest.approx(quantity(item, "GS") * 3600, abs=0.13), quantity(item, "TA")


def check_details(report, record):
    assert report.vector == vector_of(record)
    callsign = ""
    if (item := record.get_item("170")) is not None:
        callsign = item.variation.content.as_string()
    assert re.findall("[A-Z0-9]", report.callsign or "") == re.findall("[A-Z0-9]", callsign)
    meaning = ""
    if (item := record.get_item("020")) is not None:
        meaning = item.variation.content.cv_values.get(item.as_uint(), "").lower()
    categories = [category for category, words in CATEGORY_WORDS.items() if words in meaning]
    assert [report.category] == (categories or [None])


def check(report, record):
    assert report.receiver == f"sac{part(record, '010', 'SAC')}-sic{part(record, '010', 'SIC')}"
    assert report.address == record.get_item("080").as_uint()
    assert report.time == time_of(record)
    assert report.fate == fate_of(record)
    if report.fate != Fate.COUNTED:
        return
    assert report.address_type == min(part(record, "040", "ATP"), 1)
    assert report.on_ground == part(record, "040", "GBS")
    assert report.position == position_of(record)
    assert report.altitude_ft == feet_of(record)
    assert report.version == (record.get_item("210") and part(record, "210", "VN"))
    quality = Quality(*(part(record, "090", name) for name in QUALITY))
    assert report.quality == (record.get_item("090") and quality)
    check_details(report, record)


@pytest.mark.parametrize("edition", EDITIONS)
def test_the_items_are_those_of_libasterix_in_its_order(edition):
    ours = [name for name, shape in editions.EDITIONS[edition].items.items() if shape]
    assert ours == list(EDITIONS[edition].cv_record.cv_items_dict)


@pytest.mark.parametrize("edition", CURRENT)
def test_seeded_records_decode_as_in_libasterix(edition):
    data = b"".join(blocks(edition))
    reading = read(data)
    for report, record in zip(reading.reports, decoded(edition, data), strict=True):
        check(report, record)
    assert len({report.fate for report in reading.reports}) == 6
    assert read(data, edition) == reading
    assert read_plainly(data) == reading


def test_every_emitter_category():
    specification = EDITIONS["2.7"]
    items = {"010": 7, "040": (0,), "080": 1, "073": 1}
    records = [specification.cv_record.create(items | {"020": value}) for value in range(256)]
    data = specification.create(records).unparse().to_bytes()
    for report, record in zip(read(data * 2).reports, records * 2, strict=True):
        check(report, record)


@pytest.mark.parametrize("edition", OLD)
def test_old_editions_are_told_from_current_ones(edition):
    data = b"".join(blocks(edition))
    reading = read(data)
    expected = [record.get_item("080").as_uint() for record in decoded(edition, data)]
    assert [report.address for report in reading.reports] == expected
    assert {report.fate for report in reading.reports} == {Fate.OLD_EDITION}
    assert read_plainly(data) == reading


def test_editions_may_change_from_block_to_block():
    mixed = [(edition, blocks(edition)[number]) for number in range(30) for edition in CURRENT]
    records = [record for edition, block in mixed for record in decoded(edition, block)]
    reports = read(b"".join(block for _, block in mixed)).reports
    for report, record in zip(reports, records, strict=True):
        check(report, record)


def test_the_chosen_edition_is_the_only_one_tried():
    data = b"".join(blocks("2.1"))
    reading = read(data, "2.4")
    assert 0 < len(reading.reports) < len(read(data).reports)
    assert "not ASTERIX of edition 2.4" in reading.warnings[-1]


@pytest.mark.parametrize("edition", EDITIONS)
def test_the_kernel_takes_the_blocks_of_stations_that_it_knows(edition, monkeypatch):
    """Otherwise the tests above would compare the plain parser with itself."""
    steps = []
    step = BlockParser.step

    def counting_step(parser, *arguments):
        steps.append(arguments)
        return step(parser, *arguments)

    monkeypatch.setattr(BlockParser, "step", counting_step)
    read(b"".join(blocks(edition)))
    assert 0 < len(steps) < 10
