"""A task on another machine, which has another working folder and may not see our files."""

import copy
import os
import socket
from dataclasses import replace
from pathlib import Path

from adsbtui.analysis.hours.tasks import Done, Task, work
from adsbtui.archive.layout import compressed_path
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.reading.source import Source


def work_remotely(folder: Path, task: Task, progress: Progress) -> Done:
    """As `work`. `folder` is the working folder of the process that made the task."""
    sources = [_found_from(folder, source) for source in task.sources]
    return work(replace(task, sources=sources), progress)


def _found_from(folder: Path, source: Source) -> Source:
    """The source keeps its name, so that warnings are the same wherever it is read."""
    found = copy.copy(source)
    found.path = folder / source.path
    # Reading would only warn of a missing file, and give a result without it.
    if not any(os.access(path, os.R_OK) for path in (found.path, compressed_path(found.path))):
        raise InputError(
            f"the Dask worker on {socket.gethostname()} cannot read {found.path}; "
            "every worker must see the recordings under the same paths"
        )
    return found
