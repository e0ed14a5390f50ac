"""Starts the demo's process, and ends it."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from adsbtui.basics.errors import InputError
from adsbtui.config.load import load_settings
from adsbtui.config.settings import Settings
from adsbtui.recorder.control import PACKAGE_HOME


@contextmanager
def demo_settings(seed: int, announce: Callable[[], None]) -> Iterator[Settings]:
    """The settings of a running simulated lab."""
    announce()
    with subprocess.Popen(
        [sys.executable, "-m", "adsbtui.simulator.demo_process", str(seed)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        cwd=PACKAGE_HOME,
        start_new_session=True,
    ) as process:
        assert process.stdout
        config = os.fsdecode(process.stdout.readline().rstrip(b"\n"))
        if not config:
            raise InputError("the demo could not start")
        yield load_settings(Path(config))
