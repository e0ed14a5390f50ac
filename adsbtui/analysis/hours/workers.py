"""Runs tasks in this process, in worker processes, or on a Dask cluster."""

import os
from collections.abc import Callable, Generator, Sequence
from typing import TypeVar

from adsbtui.analysis.hours.cluster import run_on_cluster
from adsbtui.analysis.hours.pool import run_in_pool
from adsbtui.basics.progress import Progress

Task = TypeVar("Task")
Result = TypeVar("Result")


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_tasks(
    function: Callable[[Task, Progress], Result],
    tasks: Sequence[Task],
    progress: Progress,
    jobs: int | None,
    scheduler: str | None,
) -> Generator[tuple[Task, Result], None, None]:
    """Yields each task with its result, in any order. Closing the generator stops the work.

    The function, the tasks and the results must pickle. What the function adds to `done` and
    `messages` of its `Progress` is added to `progress`.

    Raises:
        InputError: If the function does, or if a worker or the cluster fails.
        CancelledError: Soon after `progress` is cancelled.
    """
    processes = min(usable_cores() if jobs is None else jobs, len(tasks))
    if scheduler is not None:
        yield from run_on_cluster(function, tasks, progress, scheduler)
    elif processes > 1:
        yield from run_in_pool(function, tasks, progress, processes)
    else:
        for task in tasks:
            progress.check()
            yield task, function(task, progress)
