"""Tells ASTERIX by the headers of its blocks alone. The recorder uses it, so no NumPy."""

CAT021 = 21
HEADER_BYTES = 3
SURVEILLANCE = (1, 2, 4, 8, 10, 11, 19, 20, 21, 23, 25, 34, 48, 62, 63, 65, 247)
"""The categories that stations and trackers send."""
_SHORTEST_BLOCK = 6
LONGEST_USUAL_BLOCK = 8191
"""Any printable character as the first byte of a length gives a longer one."""
_CONVINCING_BLOCKS = 4
_LATEST_START = 2048


def is_asterix_stream(data: bytes) -> bool:
    """Whether all of it is whole blocks, or several follow one another near its beginning."""
    blocks, end = whole_blocks(data, 0)
    if blocks and end == len(data):
        return True
    starts = range(min(len(data), _LATEST_START))
    return any(whole_blocks(data, start)[0] == _CONVINCING_BLOCKS for start in starts)


def whole_blocks(data: bytes, at: int, most: int = _CONVINCING_BLOCKS) -> tuple[int, int]:
    """How many begin here, up to `most`, and where they end."""
    blocks = 0
    while blocks < most and at < len(data) and data[at] in SURVEILLANCE:
        length = int.from_bytes(data[at + 1 : at + HEADER_BYTES])
        if not _SHORTEST_BLOCK <= length <= min(LONGEST_USUAL_BLOCK, len(data) - at):
            break
        blocks += 1
        at += length
    return blocks, at
