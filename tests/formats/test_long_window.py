"""zstd data that was written to a pipe with --long asks for its whole window, however short."""

import io

import pytest

from adsbtui.formats.compression import DamagedError, plain_chunks

CONTENT = b"*8D123401F80000020049B8CB1A5E;\n"


def unpacked(window_bits):
    """A frame of one stored block."""
    header = b"\x28\xb5\x2f\xfd\x00" + bytes([(window_bits - 10) << 3])
    block = (len(CONTENT) << 3 | 1).to_bytes(3, "little") + CONTENT
    return b"".join(plain_chunks(io.BytesIO(header + block).read, 1024))


def test_the_longest_window_that_zstd_writes_is_read():
    assert unpacked(31) == CONTENT


def test_a_longer_one_names_the_limit():
    with pytest.raises(DamagedError, match="limit of 2 GB"):
        unpacked(32)
