"""A line of our archive, format version 1: `time,frame,receiver,signal`."""

import re
from functools import lru_cache

COLUMNS = ("time", "frame", "receiver", "signal")
HEADER = (",".join(COLUMNS) + "\n").encode()
ZSTD_LEVEL = 9


@lru_cache(maxsize=1)
def _time_text(time: int) -> str:
    """The frames of one read from a socket share their time."""
    seconds, milliseconds = divmod(time // 1000, 1000)
    return f"{seconds}.{milliseconds:03}"


def line(time: int, data: bytes, receiver: str, signal: int | None) -> str:
    signal_text = "" if signal is None else signal
    return f"{_time_text(time)},{data.hex().upper()},{receiver},{signal_text}\n"


def safe_receiver(name: str) -> str:
    """A name from outside as a cell that needs no quotes and is no spreadsheet formula."""
    return re.sub(r'^[=+@-]|[,"]', "_", name)
