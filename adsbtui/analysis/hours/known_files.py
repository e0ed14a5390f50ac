"""Keeps what is known of each file that has been read, so that a later query need not open it."""

from pathlib import Path

import msgspec
from msgspec import Struct

from adsbtui.analysis.hours.cache import Cache
from adsbtui.analysis.hours.keys import file_key
from adsbtui.archive.layout import hour_of, hour_start
from adsbtui.formats.given import Given
from adsbtui.reading.facts import FileFacts
from adsbtui.reading.source import Outline, Source


class _Entry(Struct):
    facts: FileFacts
    outline: Outline | None


_DECODER = msgspec.msgpack.Decoder(_Entry)


class KnownFiles:
    """An entry lies under the hour in which its file begins, which an archive's names tell."""

    def __init__(self, cache: Cache) -> None:
        self.cache = cache
        self._recalled: dict[Source, tuple[str, FileFacts]] = {}

    def source(self, path: Path, given: Given) -> Source:
        """As `Source`, but an hour of the archive that was read before is not opened."""
        source = Source(path, given, look=False)
        hour = hour_of(path.parent.name, path.name)
        if hour is not None:
            key = file_key(source)
            entry = self._entry(hour, key)
            if entry and entry.outline:
                source.recall(entry.outline)
                self._recalled[source] = (key, entry.facts)
                return source
        source.look()
        return source

    def key_and_facts(self, source: Source) -> tuple[str, FileFacts | None]:
        """The facts are None unless the file was read as it now is."""
        if recalled := self._recalled.get(source):
            return recalled
        key = file_key(source)
        entry = self._entry(_first_hour(source), key)
        return key, entry.facts if entry else None

    def keep(self, source: Source, key: str, facts: FileFacts) -> None:
        entry = _Entry(facts, source.outline())
        self.cache.put(_first_hour(source), key, msgspec.msgpack.encode(entry))

    def _entry(self, hour: int, key: str) -> _Entry | None:
        data = self.cache.get(hour, key)
        return _DECODER.decode(data) if data else None


def _first_hour(source: Source) -> int:
    return hour_start(source.format.first or 0)
