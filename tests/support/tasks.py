"""Tasks for workers, which must be able to import them."""

import os
import signal
import time
from pathlib import Path

from adsbtui.basics.errors import CancelledError, InputError, SettingError


def square(number, progress):
    print("noise")
    progress.done += number
    progress.messages += 1
    return number * number


def fail(how, progress):
    if how == "killed":
        os.kill(os.getpid(), signal.SIGKILL)
    if how == "exit":
        os._exit(3)
    errors = {
        "input": InputError("a.csv is no recording"),
        "setting": SettingError("key", "a wrong setting"),
        "memory": MemoryError(),
        "fault": KeyError("lost"),
    }
    raise errors[how]


def compile_a_kernel(number, progress):
    import numba

    return numba.njit(lambda value: value + 1)(number)


def endless(mark, progress):
    """Writes its process's id to `mark`, and leaves `mark.cancelled` if it sees a cancel."""
    Path(f"{mark}.new").write_text(str(os.getpid()))
    Path(f"{mark}.new").rename(mark)
    progress.messages += 1
    try:
        while True:
            progress.check()
            time.sleep(0.02)
    except CancelledError:
        Path(f"{mark}.cancelled").touch()
        raise
