"""Fills the cache ahead of the queries that will need it."""

from typing import NamedTuple

from msgspec.structs import replace

from adsbtui.analysis.hours.collect import collect
from adsbtui.analysis.hours.cutting import LEAD_IN
from adsbtui.analysis.query import Query
from adsbtui.archive.layout import hour_start
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import HOUR, now
from adsbtui.config.settings import Settings
from adsbtui.reading.source_set import WorkSizes


class Indexed(NamedTuple):
    made: int
    """How many summaries were added to the cache."""
    warnings: list[str]
    """About the files. An hour that needs a damaged one is never kept."""


def index_archive(settings: Settings, jobs: int | None, progress: Progress) -> Indexed:
    """Summarises the finished hours that lack it."""
    return _for_each_area(Query(settings=settings, until=hour_start(now()), jobs=jobs), progress)


def index_hour(settings: Settings, hour: int) -> None:
    """The window takes in the lead-in, without which the summary would serve no other query."""
    query = Query(settings=settings, since=hour - LEAD_IN, until=hour + HOUR, jobs=1)
    _for_each_area(query, Progress())


def _for_each_area(query: Query, progress: Progress) -> Indexed:
    """Everywhere comes first. Raises `InputError` if a summary cannot be kept."""
    made = 0
    warnings = []
    for area in (None, *query.settings.areas.values()):
        with collect(replace(query, area=area), progress, WorkSizes()) as collected:
            if collected.cache_problem:
                raise InputError(f"cannot keep the summaries: {collected.cache_problem}")
            made += collected.hours_kept
            warnings = collected.files.warnings
    return Indexed(made, warnings)
