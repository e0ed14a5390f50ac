"""Gets the summary of every hour of the files with dates: from the cache, or by a task."""

import math
from collections.abc import Generator, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from adsbtui.analysis.hours.cutting import LEAD_IN
from adsbtui.analysis.hours.keys import file_key, hour_key
from adsbtui.analysis.hours.known_files import KnownFiles
from adsbtui.analysis.hours.plan import (
    Extent,
    Files,
    Run,
    extents_of,
    files_by_hour,
    have_overlap,
    runs_for,
)
from adsbtui.analysis.hours.remote import work_remotely
from adsbtui.analysis.hours.tasks import Done, Task, work
from adsbtui.analysis.hours.workers import run_tasks, usable_cores
from adsbtui.analysis.query import Query
from adsbtui.archive.layout import hour_start
from adsbtui.archive.whole_hour import is_plain_hour
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import HOUR, now
from adsbtui.reading.facts import FileFacts
from adsbtui.reading.listing import overlaps
from adsbtui.reading.source import Source
from adsbtui.reading.source_set import WorkSizes
from adsbtui.reading.spool import ByteSpool, Stretch
from adsbtui.tracking.counting import Counting

_PLANS = 2
"""The first plan may guess. After it every file has been read, so the second is right."""
_PARALLEL_BYTES = 4 << 20
"""Less input than this is read before other processes would have started."""
_CLUSTER_JOBS = 32
"""How many tasks a cluster is taken to run at once, unless the query says."""


@dataclass(frozen=True)
class _Made:
    """What a run made of one hour."""

    files: Files
    """The files that were read for it."""
    stretch: Stretch | None
    """Where the summary is in the spool; None if the window left no message in this hour."""
    kept_as: str | None = None
    """Its key, if it is in the cache."""


class DatedHours:
    """What is known of a query's dated files, and the means to summarise their hours."""

    def __init__(
        self,
        sources: list[Source],
        query: Query,
        spool: ByteSpool,
        known: KnownFiles | None,
        progress: Progress,
        sizes: WorkSizes,
    ) -> None:
        self._sources = sources
        self._query = query
        self._spool = spool
        self._known = known
        self._cache = known.cache if known else None
        self._progress = progress
        self._sizes = sizes
        self._file_keys: list[str] = []
        self._unsettled: set[int] = set()
        """Files that are still growing, changed while they were read, or were read only in part."""
        self.facts: dict[int, FileFacts] = {}
        self.hours_kept = 0
        """How many summaries were made and put into the cache."""
        if known:
            for file, (key, facts) in enumerate(map(known.key_and_facts, sources)):
                self._file_keys.append(key)
                if facts is not None:
                    self.facts[file] = facts

    def summaries(
        self, counting: Counting, only_hours: set[int] | None = None
    ) -> dict[int, Stretch]:
        """Where in the spool the summary of each hour in the window is, in order."""
        made: dict[int, _Made] = {}
        for _ in range(_PLANS):
            extents = extents_of(self._sources, self.facts)
            needed = files_by_hour(extents)
            wanted = [hour for hour in needed if self._is_wanted(hour, only_hours)]
            made = {
                hour: made[hour]
                for hour in wanted
                if hour in made and _is_sound(made[hour].files, needed[hour], extents)
            }
            self._exchange_with_cache(made, wanted, needed, counting)
            missing = {hour for hour in wanted if hour not in made}
            jobs = self._jobs_for(frozenset().union(*(needed[hour] for hour in missing)))
            runs = runs_for(missing, needed, extents, jobs) if missing else []
            runs += self._runs_for_facts(runs)
            if not runs:
                break
            with closing(self._work_on(runs, counting, jobs)) as finished:
                for task, done in finished:
                    made |= self._take(task.run, done, missing)
                    self._keep_finished(task.run, made, counting)
        else:
            self._exchange_with_cache(made, wanted, needed, counting)
        return {hour: stretch for hour in wanted if (stretch := made[hour].stretch)}

    def _first_hour(self, file: int) -> int:
        return hour_start(self._sources[file].format.first or 0)

    def _is_wanted(self, hour: int, only_hours: set[int] | None) -> bool:
        if only_hours is not None:
            return hour in only_hours
        return overlaps(hour, hour + HOUR - 1, self._query.since, self._query.until)

    def _key(self, hour: int, files: Files, counting: Counting) -> str | None:
        """None if this summary is not one to keep, or cannot have been kept."""
        since = self._query.since
        until = self._query.until
        is_cut = (since is not None and since > hour - LEAD_IN) or (
            until is not None and until < hour + HOUR
        )
        is_settled = files <= self.facts.keys() and files.isdisjoint(self._unsettled)
        if not self._cache or is_cut or not is_settled or counting.only_address is not None:
            return None
        return hour_key(hour, (self._file_keys[file] for file in sorted(files)), counting)

    def _exchange_with_cache(
        self,
        made: dict[int, _Made],
        hours: Iterable[int],
        needed: Mapping[int, Files],
        counting: Counting,
    ) -> None:
        """Keeps those of these hours that were made, and adds to `made` those that were kept."""
        for hour in hours:
            self._progress.check()
            found = made.get(hour)
            key = self._key(hour, needed[hour], counting)
            if key is None or self._cache is None or (found and found.kept_as == key):
                continue
            if found is None:
                if kept := self._cache.get(hour, key):
                    made[hour] = _Made(needed[hour], self._spool.append(kept), kept_as=key)
            elif found.stretch:
                self._cache.put(hour, key, bytes(self._spool.read(found.stretch)))
                made[hour] = replace(found, kept_as=key)
                self.hours_kept += 1

    def _keep_finished(self, run: Run, made: dict[int, _Made], counting: Counting) -> None:
        """Keeps a run's hours at once, so that an analysis that is cancelled was not in vain.

        A key names the files that this run knows of. Should others turn out to reach into the
        hour, it is simply never asked for.
        """
        extents = extents_of([], {file: self.facts[file] for file in run.files})
        needed = files_by_hour(extents)
        hours = [hour for hour in needed if run.since <= hour < run.until and hour in made]
        sound = {
            hour: made[hour]
            for hour in hours
            if made[hour].files == run.files and _is_sound(run.files, needed[hour], extents)
        }
        self._exchange_with_cache(sound, list(sound), needed, counting)
        made |= sound

    def _jobs_for(self, files: Files) -> int:
        if self._query.jobs is not None:
            return self._query.jobs
        if self._query.scheduler is not None:
            return _CLUSTER_JOBS
        size = sum(self._sources[file].size for file in files)
        return usable_cores() if size >= _PARALLEL_BYTES else 1

    def _runs_for_facts(self, runs: list[Run]) -> list[Run]:
        """Runs without hours, for the files that only a guess puts outside the window."""
        planned = frozenset().union(*(run.files for run in runs))
        unread = [
            file
            for file in range(len(self._sources))
            if file not in self.facts and file not in planned
        ]
        return [Run(frozenset([file]), math.inf, math.inf) for file in unread]

    def _work_on(
        self, runs: list[Run], counting: Counting, jobs: int
    ) -> Generator[tuple[Task, Done], None, None]:
        # A lone task may use a second core through threads. Several have a core each.
        sizes = replace(
            self._sizes, threads=self._sizes.threads and len(runs) == 1 and self._query.jobs != 1
        )
        query = self._query
        tasks = [
            Task(
                run,
                [self._sources[file] for file in sorted(run.files)],
                query.since,
                query.until,
                counting,
                sizes,
            )
            for run in runs
        ]
        progress = self._progress
        progress.total = progress.done + sum(
            source.size for task in tasks for source in task.sources
        )
        function = work if query.scheduler is None else partial(work_remotely, Path.cwd())
        return run_tasks(function, tasks, progress, jobs, query.scheduler)

    def _take(self, run: Run, done: Done, missing: set[int]) -> dict[int, _Made]:
        for file, facts in zip(sorted(run.files), done.facts, strict=True):
            self._note_facts(file, facts)
        made = {hour: _Made(run.files, None) for hour in missing if run.since <= hour < run.until}
        for hour, data in done.summaries.items():
            made[hour] = _Made(run.files, self._spool.append(data))
        return made

    def _note_facts(self, file: int, facts: FileFacts) -> None:
        is_new = file not in self.facts
        self.facts[file] = facts
        if self._known is None:
            return
        source = self._sources[file]
        is_growing = is_plain_hour(source.path) and self._first_hour(file) + HOUR > now()
        if is_growing or not facts.is_whole or file_key(source) != self._file_keys[file]:
            self._unsettled.add(file)
        elif is_new:
            self._known.keep(source, self._file_keys[file], facts)


def _is_sound(read: Files, needed: Files, extents: Mapping[int, Extent]) -> bool:
    """Whether an hour that was made from the files `read` is as if made from those it needs."""
    return read == needed or (read > needed and not have_overlap(read, extents))
