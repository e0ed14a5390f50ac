"""Records set aside on disk, so that memory does not grow with the input."""

import tempfile
from collections.abc import Generator

import numpy as np

from adsbtui.basics.errors import InputError
from adsbtui.basics.jit import Array

_IN_MEMORY_BYTES = 8 << 20


class Spool:
    """An append-only array. Its file has no name, so nothing is left behind however the process ends."""

    def __init__(self, dtype: np.dtype[np.void]) -> None:
        self._dtype = dtype
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115 (closed in `close`)
        self.length = 0

    def append(self, records: Array) -> None:
        try:
            self._file.seek(self.length * self._dtype.itemsize)
            self._file.write(records.view(np.uint8).data)
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"cannot write to the temporary folder ({error.strerror}): set TMPDIR to one with room"
            ) from None
        self.length += len(records)

    def read(
        self, block: int, start: int = 0, stop: int | None = None
    ) -> Generator[Array, None, None]:
        stop = self.length if stop is None else stop
        for at in range(start, stop, block):
            records = np.empty(min(block, stop - at), self._dtype)
            self._file.seek(at * self._dtype.itemsize)
            self._file.readinto(records.view(np.uint8).data)
            yield records

    def clear(self) -> None:
        self.length = 0

    def close(self) -> None:
        self._file.close()
