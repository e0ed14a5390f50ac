"""Cut, damaged and arbitrary bytes. The tests' kernels check their bounds."""

import random
import struct
from contextlib import suppress
from itertools import accumulate

import pytest

from adsbtui.basics.errors import InputError
from adsbtui.basics.records import join
from adsbtui.formats.asterix import records
from adsbtui.formats.detect import detect
from adsbtui.formats.messages import Fate, Receivers
from adsbtui.formats.reader import reader_for
from tests.support.asterix_bytes import block, capture_of
from tests.support.asterix_parsing import read, read_plainly
from tests.support.asterix_seeded import EDITIONS, blocks, decoded

MOMENT = 1_767_744_000_000_000
BLOCKS = blocks("2.6")[1:21]
WHOLE = read(b"".join(BLOCKS)).reports


def reports_in(some_blocks):
    return read(b"".join(some_blocks)).reports


def spoiled(chance, data):
    """With some stretches changed, lost, repeated or put in."""
    data = bytearray(data)
    for _ in range(chance.randint(1, 12)):
        at = chance.randrange(len(data) + 1)
        size = chance.choice((1, 1, 1, 2, 3, 8, 100))
        fillers = (chance.randbytes(size), bytes(size), b"\xff" * size, b"\x15" * size, b"")
        filler = chance.choice((*fillers, data[max(0, at - size) : at]))
        data[at : at + chance.choice((0, size))] = filler
    return bytes(data[: chance.choice((len(data), chance.randrange(len(data) + 1)))])


def some_blocks(chance):
    own = blocks(chance.choice(list(EDITIONS)))
    others = [block(chance.choice((23, 48, 62)), chance.randbytes(size)) for size in (0, 9, 300)]
    # Station 0/1 is read with an eye to readsb.
    others += [one.replace(b"\x14\x01", b"\x00\x01") for one in own[:9]]
    return chance.choices([*own, *others * 3], k=chance.randint(1, 15))


@pytest.mark.parametrize("seed", range(4))
def test_both_parsers_agree_on_spoiled_blocks(seed):
    chance = random.Random(seed)
    for _ in range(150):
        data = spoiled(chance, b"".join(some_blocks(chance)))
        edition = chance.choice((None, None, "2.1", "2.7"))
        chunk_bytes = chance.choice((7, 100, 1 << 20))
        assert read(data, edition, chunk_bytes) == read_plainly(data, edition)


def test_both_parsers_agree_on_a_long_spoiled_file_however_it_is_split():
    chance = random.Random(0)
    data = b"".join(spoiled(chance, b"".join(some_blocks(chance))) for _ in range(300))
    assert len(data) > 400_000
    expected = read_plainly(data)
    for chunk_bytes in (1000, 70_000, 1 << 20):
        assert read(data, chunk_bytes=chunk_bytes) == expected


def test_both_parsers_agree_on_blocks_of_noise():
    """A sound block comes first, so that the kernel knows the station, and tries the noise."""
    chance = random.Random(0)
    for _ in range(1500):
        flags = [chance.getrandbits(8) & chance.getrandbits(8) | 1 for _ in range(7)]
        flags = flags[: chance.randint(1, 7)]
        flags[0] |= 0x80
        flags[-1] &= 0xFE
        noise = bytes(flags) + b"\x14\x01" + chance.randbytes(chance.randint(0, 50))
        data = block(21, b"\xc1\x10\x14\x01\x00ABC") + block(21, noise)
        assert read(data) == read_plainly(data)


@pytest.mark.parametrize("as_capture", [False, True])
def test_a_spoiled_file_is_read_or_refused(as_capture):
    chance = random.Random(0)
    files_read = 0
    for _ in range(300):
        payloads = some_blocks(chance)
        data = b"".join(payloads)
        if as_capture:
            data = capture_of([(MOMENT, payload) for payload in payloads])
        data = spoiled(chance, data)
        with suppress(InputError):
            found = detect(data, whole=True)
            reader = reader_for(found, Receivers())
            rows = join([reader.feed(data[:99]), reader.feed(data[99:]), reader.finish()])
            if found.name == "asterix":
                assert (rows["time"] >= 0).all()
                files_read += 1
    assert files_read > 100


def test_noise_is_never_taken_for_asterix():
    chance = random.Random(0)
    for size in [*range(1, 400), 300_000]:
        with suppress(InputError):
            assert detect(b"\x15" + chance.randbytes(size), whole=True).name != "asterix"


@pytest.mark.parametrize(
    "unit", [b"\x15", b"\x15\xff\xfc\xc1\x10", b"\x30\xff\xff", b"\x15\x00\x03"]
)
def test_the_work_is_linear_in_bytes_that_look_like_many_long_blocks(unit, monkeypatch):
    tries = []
    parse_record = records.parse_record

    def counting_parse(*arguments):
        tries.append(None)
        return parse_record(*arguments)

    monkeypatch.setattr(records, "parse_record", counting_parse)
    data = (unit + b"\xc1\x10\x14\x01\x00ABC" * 3) * 8000
    read(data)
    assert len(tries) < len(data)


def test_a_file_cut_anywhere_gives_its_whole_records():
    data = b"".join(BLOCKS[:4])
    block_ends = list(accumulate(map(len, BLOCKS[:4])))
    record_ends = []
    for start, one in zip([0, *block_ends], BLOCKS[:4], strict=False):
        lengths = [len(record.unparse()) // 8 for record in decoded("2.6", one)]
        record_ends += [start + 3 + end for end in accumulate(lengths)]
    for cut in range(block_ends[0], len(data)):
        reading = read(data[:cut])
        assert reading.reports == WHOLE[: sum(end <= cut for end in record_ends)]
        is_told = any("cut short" in warning for warning in reading.warnings)
        assert is_told == (cut not in block_ends)


def test_a_file_may_begin_within_a_block():
    for lost in range(1, len(BLOCKS[0])):
        data = b"".join(BLOCKS)[lost:]
        assert detect(data, whole=True).name == "asterix"
        reading = read(data)
        usable = [report for report in reading.reports if report.fate != Fate.OTHER_CATEGORY]
        assert usable == reports_in(BLOCKS[1:])


@pytest.mark.parametrize(
    "damage",
    [
        lambda one: one[:20] + one[25:],
        lambda one: one[:1] + b"\xff\xff" + one[3:],
        lambda one: one[:1] + b"\0\0" + one[3:],
        lambda one: one[:-8] + bytes(4096),
        lambda one: random.Random(0).randbytes(4096),
    ],
    ids=["bytes lost", "too long", "no length", "hole", "noise"],
)
def test_damage_costs_only_its_own_block(damage):
    for place in range(1, len(BLOCKS) - 1):
        before = BLOCKS[:place]
        after = BLOCKS[place + 1 :]
        reading = read(b"".join([*before, damage(BLOCKS[place]), *after]))
        assert reading.reports == reports_in(before + after)
        assert "in 1 place, which are damaged" in reading.warnings[-1]


def test_a_recorders_wrapper_is_passed_over_and_named():
    data = b"".join(
        struct.pack(">HHI", len(one) + 12, 0, 0x14E9E) + one + b"\xa5" * 4 for one in BLOCKS
    )
    assert detect(data, whole=True).name == "asterix"
    reading = read(data)
    assert reading.reports == WHOLE
    assert "recorder's wrapper" in reading.warnings[-1]


def test_padding_and_empty_blocks_are_no_damage():
    padded = [block(21, one[3:] + bytes(3)) + bytes(5) + block(21, b"") for one in BLOCKS]
    assert read(b"".join(padded)) == read(b"".join(BLOCKS))
