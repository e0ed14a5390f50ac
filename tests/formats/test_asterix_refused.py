"""ASTERIX that cannot support an analysis is named, and short files that can are taken."""

from pathlib import Path

import pytest

from adsbtui import analyze
from adsbtui.basics.errors import InputError
from tests.support.asterix_bytes import block, capture_of
from tests.support.asterix_seeded import EDITIONS, OLD, blocks

MOMENT = 1_767_744_000_000_000
RADAR = [block(category, b"\xf0\x01\x02" + bytes(range(40))) for category in (34, 48, 62)]
NIC_8 = (8, 0x39)
NIC_0 = (0, 0x39)
READSB = 1


@pytest.fixture(params=["bare", "pcap"])
def analysed(request):
    def analyse(payloads, **options):
        data = b"".join(payloads)
        if request.param == "pcap":
            data = capture_of([(MOMENT, payload) for payload in payloads])
        Path("recording").write_bytes(data)
        return analyze("recording", reference=(45, 0), **options)

    return analyse


def one_record(second=1, changes=None, edition="2.4"):
    items = {"010": 0x1401, "040": (0,), "080": 0x461FA9, "073": second * 128}
    items |= {"130": 1 << 45, "090": NIC_8, "210": 0x12}
    specification = EDITIONS[edition]
    record = specification.cv_record.create(items | (changes or {}))
    return specification.create([record]).unparse().to_bytes()


def readsb_records():
    return [one_record(second, {"010": READSB, "090": NIC_0}) for second in range(20)]


@pytest.mark.parametrize("edition", OLD)
def test_an_old_edition_is_named(analysed, edition):
    with pytest.raises(InputError, match=r"edition 0\.23 to 0\.26.*edition 2\.1 or later"):
        analysed([*RADAR, *blocks(edition)[:3]])


def test_readsb_is_named(analysed):
    with pytest.raises(InputError, match=r"readsb's own CAT021.*Beast port"):
        analysed(readsb_records())


def test_a_real_station_may_have_the_number_of_readsb(analysed):
    result = analysed([*readsb_records(), one_record(30, {"010": READSB})])
    assert result["input"]["counted"] == 21
    assert "readsb" not in "".join(result["warnings"])


def test_such_a_station_with_only_nic_0_is_a_warning(analysed):
    result = analysed([one_record(1, {"010": READSB, "090": NIC_0, "161": 5})])
    assert result["input"]["counted"] == 1
    assert "if they come from readsb" in "".join(result["warnings"])


def test_beside_a_usable_station_they_are_skipped_and_named(analysed):
    old = one_record(edition="0.26", changes=dict.fromkeys(("073", "090")) | {"010": 9, "040": 0})
    result = analysed([old, *readsb_records(), one_record()])
    assert result["input"]["counted"] == 1
    assert result["input"]["skipped"] == {"old_edition": 1, "readsb": 20}
    warnings = "".join(result["warnings"])
    assert "1 record of sac0-sic9: that is CAT021 of edition 0.23" in warnings
    assert "20 records: that is readsb's" in warnings


def test_other_categories_alone_are_named(analysed):
    with pytest.raises(InputError, match="CAT034, CAT048, CAT062, with no CAT021"):
        analysed(RADAR)


def test_records_without_times_are_refused(analysed):
    with pytest.raises(InputError, match="send items 080 and 073"):
        analysed([one_record(changes={"073": None})])


def test_an_edition_that_fits_nothing_is_refused(analysed):
    """In edition 2.1 alone, the last bit of item 271 is data and not an extension bit."""
    payloads = [one_record(changes={"271": (0, 1)}, edition="2.1")]
    assert analysed(payloads)["input"]["counted"] == 1
    with pytest.raises(InputError, match=r"no block fits edition 2\.4"):
        analysed(payloads, asterix_edition="2.4")


def test_one_record_after_a_megabyte_of_other_categories(analysed):
    result = analysed([*RADAR * 8000, one_record()])
    assert result["input"]["counted"] == 1
    assert result["input"]["skipped"] == {"other_category": 24_000}


def test_each_skipped_record_has_its_reason(analysed):
    changes = {
        "field_monitor": {"040": (0x01,)},
        "simulated": {"040": (0, 0x10)},
        "test_target": {"040": (0, 0x08)},
        "non_transponder": {"040": (0x30,)},
        "other_link": {"210": 0x11},
        "no_version": {"210": None},
        "reserved": {"210": 0x3A},
        "incomplete": {"073": None},
    }
    payloads = [one_record(second, change) for second, change in enumerate(changes.values())]
    result = analysed([*payloads, one_record(20), one_record(20)])
    assert result["input"]["counted"] == 1
    assert result["input"]["skipped"] == dict.fromkeys([*changes, "duplicate"], 1)


def test_a_position_that_the_station_sends_again_is_no_copy(analysed):
    repeats = [one_record(changes={"077": second * 128}) for second in range(2, 66, 2)]
    result = analysed([*repeats, repeats[-1]])
    assert result["input"]["counted"] == len(repeats)
    assert result["input"]["skipped"] == {"duplicate": 1}


def test_blocks_that_fit_no_edition_are_named(analysed):
    with pytest.raises(InputError, match="CAT021, but its blocks fit no edition"):
        analysed([block(21, b"\xff" * 60)] * 2000)


def test_a_snap_length_that_leaves_no_record_is_named():
    whole = capture_of([(MOMENT, one_record())])
    cut = bytearray(whole[:-5])
    cut[32] -= 5  # The packet's captured length.
    Path("recording").write_bytes(cut)
    with pytest.raises(InputError, match=r"no whole record.*snap length"):
        analyze("recording")


@pytest.mark.parametrize("length", [2, 6, 32])
@pytest.mark.parametrize("is_of_each_block", [False, True])
def test_a_senders_header_in_each_datagram_is_passed_over(length, is_of_each_block):
    header = b"\x00\x77".ljust(length, b"\x91")
    between = header if is_of_each_block else b""
    payloads = [header + one_record(n) + between + one_record(n + 1) for n in range(0, 10, 2)]
    payloads.append(header + RADAR[0])
    Path("recording").write_bytes(capture_of([(MOMENT, payload) for payload in payloads]))
    result = analyze("recording", reference=(45, 0))
    assert result["input"]["counted"] == 10
    assert result["input"]["skipped"] == {"other_category": 1}
    assert "6 datagrams began with a header" in "".join(result["warnings"])


def test_a_short_block_after_a_header_is_not_taken_for_part_of_every_header():
    status = block(23, b"\xd8\x14\x01\x01\x00\x00\x80\x00")
    payloads = [b"\0\x77" + (status if n < 2 else b"") + one_record(n) for n in range(5)]
    Path("recording").write_bytes(capture_of([(MOMENT, payload) for payload in payloads]))
    assert analyze("recording", reference=(45, 0))["input"]["counted"] == 5
