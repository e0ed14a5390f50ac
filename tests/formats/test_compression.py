"""How much of a compressed stream is lost to damage."""

import io
import random

import pytest
import zstandard

from adsbtui.formats.compression import DamagedError, plain_chunks
from adsbtui.reading.source import CHUNK_BYTES


@pytest.mark.parametrize(
    ("size", "most_lost"), [(900_000, 128 << 10), (4_000_000, 500_000), (20_000_000, 1 << 20)]
)
def test_a_wrong_checksum_at_the_end_loses_little(size, most_lost):
    text = random.Random(1).randbytes(size // 2).hex().encode()
    packed = bytearray(zstandard.ZstdCompressor(level=1, write_checksum=True).compress(text))
    packed[-1] ^= 1
    chunks = []
    with pytest.raises(DamagedError, match="the zstd data is damaged"):
        chunks.extend(plain_chunks(io.BytesIO(packed).read, CHUNK_BYTES))
    given = b"".join(chunks)
    assert text.startswith(given)
    assert len(given) >= size - most_lost


def test_a_zstd_frame_that_is_cut_anywhere_is_reported():
    frame = zstandard.ZstdCompressor(write_checksum=True).compress(b"one line of text\n" * 3)
    for length in range(1, len(frame)):
        with pytest.raises(DamagedError, match="the zstd data is cut short"):
            list(plain_chunks(io.BytesIO(frame + frame[:length]).read, CHUNK_BYTES))
