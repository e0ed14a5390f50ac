"""A quick look at where the traffic of some files is, by the test that the analysis makes.

This brings Numba, which the form must not wait for: import it in the thread that looks.
"""

from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import KM_PER_NM, Point
from adsbtui.basics.progress import Progress
from adsbtui.basics.records import join, select
from adsbtui.basics.shapes import km_from_box
from adsbtui.config.settings import Settings
from adsbtui.formats.messages import MESSAGE, Messages, Receivers
from adsbtui.reading.listing import Listing
from adsbtui.reading.parsing import SourceParser
from adsbtui.reading.problems import Problems
from adsbtui.reading.source import CHUNK_BYTES, Source
from adsbtui.reading.undated import undated_batches
from adsbtui.tracking.reference_check import OPENING_MESSAGES, ReferenceCheck

_MOST_FILES = 20
"""Tried in search of a recording. A path that is half typed may hold thousands of other files."""
_MOST_CHUNKS = 8


@dataclass(frozen=True)
class Traffic:
    """Where the first pairs of even and odd reports agree that they are."""

    place: Point
    is_elsewhere: bool
    """Out of range of the configured reference; or, without one, of the first configured area."""


def first_traffic(paths: Sequence[Path], settings: Settings, progress: Progress) -> Traffic | None:
    """None if the first recording has no pairs, or the config names no site to compare with."""
    range_km = settings.max_range_nm * KM_PER_NM
    if reference := settings.reference:
        opening = _opening(paths, progress)
        if far_place := _place_beyond(opening, reference, range_km):
            return Traffic(far_place, is_elsewhere=True)
        if place := _place_beyond(opening, reference, range_km=0):
            return Traffic(place, is_elsewhere=False)
    elif area := next(iter(settings.areas.values()), None):
        corner = Point(area.south, area.west)
        if place := _place_beyond(_opening(paths, progress), corner, range_km=0):
            return Traffic(place, is_elsewhere=km_from_box(area, place) > range_km)
    return None


def _place_beyond(opening: Messages, origin: Point, range_km: float) -> Point | None:
    """Where most pairs are, if that is out of range. With a range of 0, wherever it is."""
    check = ReferenceCheck(origin, range_km)
    list(check.flagged([opening]))
    return check.elsewhere


def _first_recording(paths: Sequence[Path], progress: Progress) -> Source | None:
    for path in Listing(tuple(paths)).files[:_MOST_FILES]:
        progress.check()
        # What is read from a pipe would be lost to the analysis.
        if path.is_file():
            with suppress(InputError):
                source = Source(path)
                if not source.format.empty:
                    return source
    return None


def _opening(paths: Sequence[Path], progress: Progress) -> Messages:
    """The first messages of the first capture."""
    opening = MESSAGE.empty()
    source = _first_recording(paths, progress)
    if source is None:
        return opening
    parser = SourceParser(Receivers(), Problems(), progress, CHUNK_BYTES, threads=False)
    if source.format.first is None:
        batches = undated_batches([source], parser, start=None)
    else:
        batches = parser.batches(source)
    with closing(batches):
        for batch in islice(batches, _MOST_CHUNKS):
            opening = join([opening, batch])
            if len(opening) >= OPENING_MESSAGES:
                break
    if len(opening) == 0:
        return opening
    return select(opening, opening["capture"] == opening[0]["capture"])
