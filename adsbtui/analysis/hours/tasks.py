"""The work that any process can do: reading some files, and summarising some of their hours."""

from dataclasses import dataclass

from adsbtui.analysis.hours import summary
from adsbtui.analysis.hours.cutting import by_hour
from adsbtui.analysis.hours.plan import Run
from adsbtui.analysis.hours.summarise import Summariser
from adsbtui.basics.progress import Progress
from adsbtui.reading.facts import FileFacts
from adsbtui.reading.merge import Batches
from adsbtui.reading.problems import Problems
from adsbtui.reading.source import Source
from adsbtui.reading.source_set import SourceSet, WorkSizes
from adsbtui.reading.window import Window
from adsbtui.tracking.counting import Counting


@dataclass(frozen=True)
class Task:
    run: Run
    sources: list[Source]
    """The run's files, in the order of their indexes."""
    since: int | None
    """With `until`, the query's window."""
    until: int | None
    counting: Counting
    sizes: WorkSizes


@dataclass(frozen=True)
class Done:
    summaries: dict[int, bytes]
    """By hour."""
    facts: list[FileFacts]
    """For each of the task's sources."""


def work(task: Task, progress: Progress) -> Done:
    window = Window(task.since, task.until)
    sources = SourceSet(task.sources, window, None, Problems(), progress, task.sizes)

    def summarise(batches: Batches) -> list[summary.Summary]:
        summariser = Summariser(task.counting, sources.receivers)
        wanted = (
            hour for hour in by_hour(batches) if task.run.since <= hour.start < task.run.until
        )
        return list(map(summariser.summarise, wanted))

    summaries = {made.hour: made for made in sources.read_with(summarise)}
    for repeat in sources.repeats():
        if repeat.hour in summaries:
            entry = (repeat.later.real_path, repeat.earlier.real_path, repeat.messages)
            summaries[repeat.hour].repeats.append(entry)
    return Done(
        {hour: summary.to_bytes(made) for hour, made in summaries.items()},
        [sources.problems.facts[source.name] for source in task.sources],
    )
