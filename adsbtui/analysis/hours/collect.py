"""Gathers the summaries of all of a query's input."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path

from msgspec.structs import replace

from adsbtui.analysis.hours import summary
from adsbtui.analysis.hours.cache import Cache
from adsbtui.analysis.hours.cutting import by_hour
from adsbtui.analysis.hours.dated import DatedHours
from adsbtui.analysis.hours.known_files import KnownFiles
from adsbtui.analysis.hours.summarise import Summariser
from adsbtui.analysis.hours.summary import Summary
from adsbtui.analysis.query import Query
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.formats.messages import ADDRESS_MASK
from adsbtui.reading.input_files import InputFiles
from adsbtui.reading.merge import Batches
from adsbtui.reading.source import Source
from adsbtui.reading.source_set import SourceSet, WorkSizes
from adsbtui.reading.spool import ByteSpool, Stretch
from adsbtui.tracking.counting import Counting


@dataclass
class Collected:
    """The input, and its summaries: those of the hours with dates in order, and then the rest."""

    files: InputFiles
    spool: ByteSpool
    stretches: list[Stretch]
    hours_kept: int = 0
    """How many summaries were made and put into the cache."""
    cache_problem: str | None = None
    """Why the cache did not take them all."""

    def summaries(self) -> Iterator[Summary]:
        return map(self.summary_at, self.stretches)

    def summary_at(self, stretch: Stretch) -> Summary:
        return summary.from_bytes(self.spool.read(stretch))


def _is_missing(folder: Path) -> bool:
    try:
        folder.stat()
    except OSError as error:
        return isinstance(error, FileNotFoundError)
    return False


@contextmanager
def collect(
    query: Query, progress: Progress, sizes: WorkSizes, only_address: int | None = None
) -> Iterator[Collected]:
    """With `only_address`, they are of that aircraft alone, in the hours in which it was heard."""
    if not query.paths and _is_missing(query.settings.data_dir):
        raise InputError(
            f"the data folder {query.settings.data_dir} does not exist: "
            "start `adsbtui record`, or name the files to read"
        )
    counting = replace(query.counting, only_address=only_address)
    with closing(ByteSpool()) as spool:
        with _cache_for(query) as cache:
            known = KnownFiles(cache) if cache else None
            files = InputFiles(query.selection, progress, sizes, known.source if known else Source)
            collected = Collected(files, spool, [])
            if files.has_pipe or query.method == "legacy":
                collected.stretches = _in_one_piece(files, counting, spool)
            else:
                _add_dated(collected, query, counting, known, progress, sizes)
                _add_undated(collected, query, counting, progress, sizes)
        if only_address is not None:
            collected.stretches = [
                stretch
                for stretch in collected.stretches
                if _mentions(collected.summary_at(stretch), only_address)
            ]
        yield collected


def _cache_for(query: Query) -> AbstractContextManager[Cache | None]:
    if query.use_cache and query.method != "legacy":
        return closing(Cache(query.settings, query.inputs))
    return nullcontext()


def _in_one_piece(sources: SourceSet, counting: Counting, spool: ByteSpool) -> list[Stretch]:
    def summarise(batches: Batches) -> list[Stretch]:
        summariser = Summariser(counting, sources.receivers, sources.in_thread)
        summaries = map(summariser.summarise, by_hour(batches))
        return [spool.append(summary.to_bytes(made)) for made in summaries]

    return sources.read_with(summarise)


def _add_dated(
    collected: Collected,
    query: Query,
    counting: Counting,
    known: KnownFiles | None,
    progress: Progress,
    sizes: WorkSizes,
) -> None:
    files = collected.files
    sources = [source for source in files.sources if source.format.first is not None]
    dated = DatedHours(sources, query, collected.spool, known, progress, sizes)
    only_hours = None
    if known and counting.only_address is not None:
        # The kept summaries of all aircraft tell in which hours this one flew.
        of_all = dated.summaries(query.counting)
        only_hours = {
            hour
            for hour, stretch in of_all.items()
            if _mentions(collected.summary_at(stretch), counting.only_address)
        }
    collected.stretches += dated.summaries(counting, only_hours).values()
    collected.hours_kept = dated.hours_kept
    collected.cache_problem = known.cache.problem if known else None
    files.problems.facts |= {sources[file].name: facts for file, facts in dated.facts.items()}


def _add_undated(
    collected: Collected, query: Query, counting: Counting, progress: Progress, sizes: WorkSizes
) -> None:
    files = collected.files
    if sources := [source for source in files.sources if source.format.first is None]:
        progress.total = progress.done + sum(source.size for source in sources)
        undated = SourceSet(sources, files.window, query.start, files.problems, progress, sizes)
        collected.stretches += _in_one_piece(undated, counting, collected.spool)


def _mentions(hour: Summary, address: int) -> bool:
    return address & ADDRESS_MASK in hour.passed_over or address in hour.pieces()["address"]
