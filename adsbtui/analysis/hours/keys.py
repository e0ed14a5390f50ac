"""The keys under which facts and summaries are kept. Whatever could change one changes its key."""

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

import msgspec

from adsbtui import __version__
from adsbtui.analysis.hours import tasks
from adsbtui.archive.layout import compressed_path
from adsbtui.basics.compile_cache import source_digest
from adsbtui.reading.source import Source
from adsbtui.tracking.counting import Counting


@cache
def _release() -> str:
    """The version, and the code that makes summaries, which changes between versions too."""
    return f"{__version__} {source_digest(Path(tasks.__file__))}"


def _digest(*parts: object) -> str:
    return hashlib.sha256(msgspec.json.encode([_release(), *parts])).hexdigest()


def file_key(source: Source) -> str:
    """The time of the last change of status shows even an edit that kept the size and the date."""
    states = []
    # An hour's plain file is read together with its compressed one.
    for path in (source.path, compressed_path(source.path)):
        with suppress(OSError):
            status = path.stat()
            states.append((path.name, status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    return _digest("file", source.real_path, states, source.identity())


@lru_cache(maxsize=8)
def _counting_key(counting: Counting) -> str:
    """A long border takes too long to digest for each hour anew."""
    # The round trip turns a whole number into the float that its field declares, as 450 is 450.0.
    return _digest("counting", msgspec.convert(msgspec.to_builtins(counting), Counting))


def hour_key(hour: int, file_keys: Iterable[str], counting: Counting) -> str:
    """The files must be in the order in which they are read."""
    return _digest("hour", hour, list(file_keys), _counting_key(counting))
