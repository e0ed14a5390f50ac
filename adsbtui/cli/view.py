"""`adsbtui` with no command: the TUI."""

import os
import sys
from contextlib import AbstractContextManager
from typing import NoReturn

from msgspec.structs import replace

from adsbtui.basics.errors import InputError
from adsbtui.config.settings import Settings


def open_tui(
    settings_context: AbstractContextManager[Settings], ascii_only: bool, demo: bool = False
) -> NoReturn:
    """Runs the TUI inside a context that gives its settings, and then ends the process."""
    if not (sys.stdin.isatty() and sys.stderr.isatty()):
        raise InputError(
            "the TUI needs a terminal (with ssh, add -t); `adsbtui --help` lists the other commands"
        )
    with settings_context as settings:
        from adsbtui.tui.session import run_tui

        code = run_tui(replace(settings, ascii=settings.ascii or ascii_only), demo)
    # Threads may still be compiling or reading. They have nothing to save, so we do not wait.
    os._exit(code)
