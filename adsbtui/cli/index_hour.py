"""The process that summarises one hour for the recorder; see `recorder/summariser.py`."""

import os
import sys
import threading

from adsbtui.basics.errors import InputError
from adsbtui.recorder.summariser import read_request


def _end_with_recorder() -> None:
    # Not through sys.stdin, whose lock would still be held when Python shuts down.
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main() -> None:
    hour, settings = read_request(sys.stdin.buffer.readline())
    threading.Thread(target=_end_with_recorder, daemon=True).start()
    # This import is slow, so it waits for the request, which comes once our priority is lowered.
    from adsbtui.analysis.hours.index import index_hour

    try:
        index_hour(settings, hour)
    except InputError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
