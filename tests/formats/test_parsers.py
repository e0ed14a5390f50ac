"""Each parser at any split of its input, on arbitrary bytes, and against its twin."""

import random
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyModeS import util

from adsbtui.basics.errors import InputError
from adsbtui.basics.records import join
from adsbtui.formats import archive, legacy, reader
from adsbtui.formats.avr import AvrParser
from adsbtui.formats.batches import batch_of
from adsbtui.formats.beast import BeastParser
from adsbtui.formats.detect import Format, detect
from adsbtui.formats.messages import Fate, Receivers, frames_of
from adsbtui.modes.frame import remainder
from adsbtui.simulator import writing
from benchmarks.inputs import legacy_lines
from tests.support import DATA, simulated
from tests.support.frames import T0, archive_text, beast, mixed_rows

ROWS = mixed_rows(3)
SAMPLES = {
    "beast": b"".join(
        beast(text, 0x1A1A1A + n, 0x1A) + beast("5D1A1A1A123456")
        for n, (_, text) in enumerate(ROWS)
    ),
    "avr": "".join(
        f"*{text};\n@{n:012X}{text};\r\n<{n:012X}7F{text[:14]};\n"
        for n, (_, text) in enumerate(ROWS)
    ).encode(),
    "hex": "".join(f"{text.lower()}\n" for _, text in ROWS).encode(),
    "archive": archive_text(ROWS).encode(),
    "table": "".join(f"x;{text};{round((T0 + time) * 1e6)}\n" for time, text in ROWS).encode(),
    "table of Beast": "".join(
        f"{T0 + time},{beast(text, 9).hex()}\n{T0},{beast(text[:14]).hex()}\n"
        for time, text in ROWS
    ).encode(),
    "json-lines": "".join(
        f'{{"timestamp": {T0 + time}, "frame": "{text}"}}\n' for time, text in ROWS
    ).encode(),
    "legacy": (DATA / "tesi-2016" / "150915,131642.txt").read_bytes(),
    "raw-log": (DATA / "tesi-2016" / "raw-log.txt").read_bytes(),
}
WITHOUT_KERNEL = "raw-log"
every_format = pytest.mark.parametrize("name", SAMPLES)
cuts = st.lists(st.integers(0, 3000), max_size=12)
edits = st.lists(
    st.tuples(
        st.integers(0, 3000),
        st.integers(0, 2),
        st.sampled_from(b'\x1a\xe8\xe3\0\xff0139Aaz ,.;"\r\n#@'),
    ),
    max_size=25,
)
noise = st.lists(
    st.sampled_from([b"\x1a", b"\x1a\x1a", b"\x1a3", b"\x1a1", b"\x1a\xe8", b"\0" * 7, b"\n"])
    | st.binary(max_size=9)
).map(b"".join)


@cache
def format_of(name):
    return detect(SAMPLES[name], whole=True)


def pieces(data, places):
    edges = [0, *sorted(place % (len(data) + 1) for place in places), len(data)]
    return [data[start:end] for start, end in pairwise(edges)]


def damaged(data, changes):
    data = bytearray(data)
    for place, removed, byte in changes:
        data[place % len(data) : place % len(data) + removed] = [byte]
    return bytes(data)


def read(found, chunks):
    receivers = Receivers()
    parser = reader.reader_for(found, receivers)
    messages = join([*map(parser.feed, chunks), parser.finish()])
    return list(frames_of(messages, receivers)), messages[["fate", "flags"]].tolist(), parser.flaws


@every_format
def test_formats_are_recognised_and_read_without_flaws(name):
    found = detect(SAMPLES[name], whole=True)
    frames, _, flaws = read(found, [SAMPLES[name]])
    assert (found.name, flaws) == (name.split()[0], reader.Flaws())
    assert len(frames) >= 7


@every_format
@given(edits, cuts)
def test_any_split_gives_the_same_messages(name, changes, places):
    found = format_of(name)
    data = damaged(SAMPLES[name], changes)
    assert read(found, pieces(data, places)) == read(found, [data])


@given(cuts)
def test_any_split_of_utf_16(places):
    data = SAMPLES["archive"].decode().encode("utf-16")
    assert read(detect(data, whole=True), pieces(data, places)) == read(
        format_of("archive"), [SAMPLES["archive"]]
    )


@pytest.mark.parametrize("name", ["avr", "hex", "archive", "table", "table of Beast", "legacy"])
@given(edits)
def test_kernels_read_a_line_as_python_does(name, changes):
    found = format_of(name)
    data = damaged(SAMPLES[name], changes)
    assert read(found, [data]) == read(replace(found, name=WITHOUT_KERNEL), [data])


@given(
    st.lists(
        st.tuples(st.integers(0, 20), st.sampled_from("ab"), st.none() | st.integers(0, 255)),
        min_size=1,
    )
)
def test_the_archive_kernel_tells_like_names_apart_and_reads_every_signal(cells):
    heard = [
        ("receiver-of-the-lab-"[:length] + last if length else "", signal)
        for length, last, signal in cells
    ] * 3
    lines = [archive.line(round(T0 * 1e6), bytes.fromhex(ROWS[0][1]), *cell) for cell in heard]
    frames, _, flaws = read(format_of("archive"), ["".join(lines).encode()])
    assert ([(frame.receiver, frame.signal) for frame in frames], flaws) == (heard, reader.Flaws())


@every_format
@given(noise)
def test_arbitrary_bytes_are_accounted_for(name, data):
    frames, _, flaws = read(format_of(name), [data])
    assert len(frames) * 5 + flaws.skipped_bytes <= len(data)
    assert flaws.bad_lines <= data.count(b"\n") + 1


@every_format
@given(edits, noise)
def test_detection_names_a_format_or_a_cause(name, changes, before):
    with suppress(InputError):
        assert detect(before + damaged(SAMPLES[name][:400], changes), whole=True).name in (
            *SAMPLES,
            "empty",
            "log",
            "parquet",
        )


@given(noise, edits, cuts)
def test_the_recorders_beast_parser_agrees_with_the_compiled_one(before, changes, places):
    data = before + damaged(SAMPLES["beast"], changes)
    parser = BeastParser()
    frames = [
        frame._replace(time=None) for piece in pieces(data, places) for frame in parser.feed(piece)
    ]
    compiled = reader.BeastReader(Format("beast"), Receivers())
    ours = compiled.feed(data)
    theirs = batch_of(frames, Receivers())
    theirs["receiver"] = ours["receiver"]
    compiled.finish()
    assert (ours.tolist(), compiled.flaws.skipped_bytes) == (theirs.tolist(), parser.skipped)


@given(edits, cuts)
def test_the_recorders_avr_parser_at_any_split(changes, places):
    data = damaged(SAMPLES["avr"], changes)
    parser = AvrParser()
    assert [
        frame for piece in pieces(data, places) for frame in parser.feed(piece)
    ] == AvrParser().feed(data)


@given(st.binary(min_size=14, max_size=14))
def test_parity_agrees_with_pymodes(data):
    assert remainder(data) == util.crc(data.hex())


def test_every_single_bit_error_is_caught():
    sound = int(ROWS[0][1], 16)
    lines = "".join(f"{sound ^ 1 << bit:028X}\n" for bit in range(112)).encode()
    fates = [fate for fate, _ in read(detect(SAMPLES["hex"]), [lines])[1]]
    assert len(fates) == 112
    assert set(fates) == {Fate.PARITY, Fate.NOT_ADSB}


def test_the_fast_writers_write_what_the_formats_own_do():
    messages = simulated.traffic().messages(simulated.START, simulated.START + 20_000_000)
    frames = list(frames_of(messages, Receivers()))
    assert all(util.crc(frame.data.hex()) == 0 for frame in random.Random(1).sample(frames, 200))
    assert writing.archive_lines(messages, "r").decode() == "".join(
        archive.line(f.time, f.data, "r", f.signal) for f in frames
    )
    assert legacy_lines(messages).decode() == "".join(
        legacy.line(f.time, f.data, 60000) or "" for f in frames
    )
    assert [f.data for f in BeastParser().feed(writing.beast_bytes(messages, simulated.START))] == [
        f.data for f in frames
    ]


def test_simulated_traffic_is_the_same_however_time_is_cut():
    traffic = simulated.traffic()
    edges = simulated.START + np.array([0, 777_000, 3_000_000, 9_000_000])
    parts = [traffic.messages(int(edges[n]), int(edges[n + 1])) for n in range(3)]
    assert join(parts).tolist() == traffic.messages(int(edges[0]), int(edges[-1])).tolist()
