"""The kernels write what the formats' plain writers do."""

import random

import pytest

from adsbtui.basics.times import END_OF_TIME, HOUR, SECOND
from adsbtui.formats import archive, legacy
from adsbtui.formats.messages import (
    HAS_SIGNAL,
    MESSAGE,
    OVERLAP_SHIFT,
    Fate,
    Receivers,
    frames_of,
    path_name,
    path_of,
)
from adsbtui.modes.frame import is_kept, squitter
from adsbtui.tools.lines import LineWriter

NAMES = ["roof", "legacy:30005", "host:7", '=a,"b"', "věž", "long" * 3000]


def random_batch(chance, receivers):
    numbers = [0, 1, *map(receivers.number, NAMES)]
    time = chance.choice([-SECOND, 0, 10**9 * SECOND - HOUR, chance.randrange(END_OF_TIME)])
    batch = MESSAGE.zeros(chance.choice([0, 1, 900]))
    for message in batch:
        time += chance.choice([0, 1, 999, SECOND, chance.randrange(-HOUR // 50, HOUR // 20)])
        type_code = chance.choice([31, chance.randrange(32)])
        first_byte = chance.choice([0x8D, 0x88, 0x90, chance.randrange(256)])
        data = squitter(
            chance.getrandbits(24), type_code << 51 | chance.getrandbits(51), first_byte
        )
        message["time"] = time
        message["size"] = chance.choice([14, 14, 14, 7, 2])
        message["head"] = int.from_bytes(data[:2] if message["size"] == 2 else data[:4])
        message["me"] = int.from_bytes(data[4:11])
        message["parity"] = int.from_bytes(data[11:]) ^ chance.choice([0, 0, 0, 1])
        message["receiver"] = chance.choice(numbers)
        message["signal"] = chance.randrange(256)
        message["flags"] = chance.choice([0, HAS_SIGNAL]) | chance.randrange(3) << OVERLAP_SHIFT
        message["fate"] = chance.choice([Fate.COUNTED] * 9 + [Fate.MLAT])
    return batch


def plain_lines(batch, receivers, ports, as_legacy, all_frames):
    batch = batch[batch["fate"] != Fate.MLAT]
    for frame, path in zip(frames_of(batch, receivers), path_of(batch).tolist(), strict=True):
        name = path_name(path, receivers, "imported")
        line = None
        if as_legacy:
            line = legacy.line(frame.time, frame.data, ports.of(name))
        elif is_kept(frame.data, all_frames):
            line = archive.line(frame.time, frame.data, archive.safe_receiver(name), frame.signal)
        if line:
            yield frame.time // HOUR * HOUR, line.encode()


@pytest.mark.parametrize(
    ("as_legacy", "all_frames"), [(True, False), (False, False), (False, True)]
)
def test_lines_are_those_of_the_plain_writer(as_legacy, all_frames):
    chance = random.Random(14)
    receivers = Receivers()
    ports = legacy.Ports()
    writer = LineWriter(receivers, as_legacy, all_frames)
    compared = 0
    for _ in range(30):
        batch = random_batch(chance, receivers)
        expected = list(plain_lines(batch, receivers, ports, as_legacy, all_frames))
        pieces = list(writer.lines(batch))
        assert expected == [
            (piece.hour, line) for piece in pieces for line in bytes(piece.text).splitlines(True)
        ]
        assert sum(piece.messages for piece in pieces) == len(expected)
        compared += len(expected)
    assert compared > 300
