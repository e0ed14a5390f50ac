"""Data set aside on disk, so that memory does not grow with the input."""

import tempfile
from collections.abc import Generator
from typing import Generic, NamedTuple

import numpy as np

from adsbtui.basics.errors import InputError
from adsbtui.basics.records import Name, R, Records, RecordType

_IN_MEMORY_BYTES = 8 << 20


class Stretch(NamedTuple):
    """Where some bytes are in a `ByteSpool`."""

    offset: int
    length: int


class ByteSpool:
    """A temporary file. It has no name, so nothing is left behind however the process ends."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115 (see `close`)
        self._length = 0

    def append(self, data: bytes | memoryview) -> Stretch:
        try:
            self._file.seek(self._length)
            stretch = Stretch(self._length, self._file.write(data))
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"cannot write to the temporary folder ({error.strerror}): "
                "set TMPDIR to one with room"
            ) from None
        self._length += stretch.length
        return stretch

    def read(self, stretch: Stretch) -> bytearray:
        data = bytearray(stretch.length)
        self._file.seek(stretch.offset)
        self._file.readinto(data)
        return data

    def close(self) -> None:
        self._file.close()


class Spool(Generic[R, Name]):
    """An array of records that can only be appended to."""

    def __init__(self, record_type: RecordType[R, Name]) -> None:
        self._record_type = record_type
        self._bytes = ByteSpool()
        self.length = 0

    def append(self, records: Records[R, Name]) -> None:
        self._bytes.append(records.view(np.uint8).data)
        self.length += len(records)

    def read(self, block: int, start: int, stop: int) -> Generator[Records[R, Name], None, None]:
        """The records from `start` and before `stop`, `block` of them at a time."""
        size = self._record_type.dtype.itemsize
        for at in range(start, stop, block):
            stretch = Stretch(at * size, min(block, stop - at) * size)
            yield self._record_type.from_bytes(self._bytes.read(stretch))

    def close(self) -> None:
        self._bytes.close()
