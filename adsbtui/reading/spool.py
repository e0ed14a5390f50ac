"""Records set aside on disk, so that memory does not grow with the input."""

import tempfile
from collections.abc import Generator
from typing import Generic, cast

import numpy as np

from adsbtui.basics.errors import InputError
from adsbtui.basics.records import Name, R, Records, RecordType

_IN_MEMORY_BYTES = 8 << 20


class Spool(Generic[R, Name]):
    """An array of records that can only be appended to, or emptied.

    Its file has no name, so nothing is left behind however the process ends.
    """

    def __init__(self, record_type: RecordType[R, Name]) -> None:
        self._dtype = record_type.dtype
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115 (see `close`)
        self.length = 0

    def append(self, records: Records[R, Name]) -> None:
        try:
            self._file.seek(self.length * self._dtype.itemsize)
            self._file.write(records.view(np.uint8).data)
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"cannot write to the temporary folder ({error.strerror}): "
                "set TMPDIR to one with room"
            ) from None
        self.length += len(records)

    def read(
        self, block: int, start: int = 0, stop: int | None = None
    ) -> Generator[Records[R, Name], None, None]:
        """The records from `start` and before `stop`, `block` of them at a time."""
        if stop is None:
            stop = self.length
        for at in range(start, stop, block):
            records = np.empty(min(block, stop - at), self._dtype)
            self._file.seek(at * self._dtype.itemsize)
            self._file.readinto(records.view(np.uint8).data)
            yield cast("Records[R, Name]", records)

    def clear(self) -> None:
        self.length = 0

    def close(self) -> None:
        self._file.close()
