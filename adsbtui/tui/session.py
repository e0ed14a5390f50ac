"""Runs the TUI on a real terminal, which may stall, hang up, or not speak UTF-8."""

import asyncio
import codecs
import locale
import logging
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from functools import partial
from logging.handlers import RotatingFileHandler
from pathlib import Path

from msgspec.structs import replace
from platformdirs import user_state_path

from adsbtui.config.settings import Settings
from adsbtui.live.watcher import Watcher
from adsbtui.recorder.health import check
from adsbtui.tui.app import LOG_NAME, AdsbApp
from adsbtui.tui.garbage import collect_between_keys
from adsbtui.tui.textual_internals import ignore_undecodable_keys

_ENDING_SIGNALS = {signal.SIGHUP, signal.SIGTERM, signal.SIGINT}
_SIGNAL_EXIT_BASE = 128
"""As in a shell, the exit code after a signal is this plus the signal's number."""
_TERMINAL_CHECK_S = 1.0
_GRACE_S = 1.0
"""How long the app has to restore the terminal before the process is ended."""
_THREAD_SWITCH_S = 0.001
"""The screen waits this long for the GIL each time that a busy thread has it."""
_MOST_LOG_BYTES = 1024 * 1024
_STDIN = 0


def _wait_for_ending_signal() -> int:
    """A terminal that has gone without a signal counts as SIGHUP: Textual would spin on it."""
    while True:
        received = signal.sigtimedwait(_ENDING_SIGNALS, _TERMINAL_CHECK_S)
        if received is not None:
            return received.si_signo
        if not os.isatty(_STDIN):
            return signal.SIGHUP


def _end_on_signal(app: AdsbApp, loop: asyncio.AbstractEventLoop) -> None:
    """Runs in a thread, since a stalled terminal blocks the event loop and the signal handlers."""
    exit_code = _SIGNAL_EXIT_BASE + _wait_for_ending_signal()
    with suppress(RuntimeError):  # The loop may have closed already.
        loop.call_soon_threadsafe(partial(app.exit, return_code=exit_code))
    time.sleep(_GRACE_S)
    os._exit(exit_code)


def _log_to(folder: Path) -> None:
    """Textual draws on stderr, so nothing else may write there."""
    handler: logging.Handler = logging.NullHandler()
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(
            folder / LOG_NAME, maxBytes=_MOST_LOG_BYTES, backupCount=1, encoding="utf-8", delay=True
        )
    logging.basicConfig(handlers=[handler], format="%(asctime)s %(name)s %(message)s")
    logging.raiseExceptions = False
    logging.captureWarnings(True)


def _speaks_utf8() -> bool:
    return all(
        codecs.lookup(name).name == "utf-8" for name in (locale.getencoding(), sys.stderr.encoding)
    )


def _farewell(settings: Settings, demo: bool) -> str:
    """The line that stays on the terminal, which says whether recording goes on."""
    if demo:
        return "The demo has ended, and takes its recorder and its files with it."
    try:
        health = check(settings)
    except OSError:
        return "Whether it is recording is unknown: `adsbtui status` says why."
    if health.state != "critical":
        return f"Recording goes on in the background (pid {health.pid}). `adsbtui stop` ends it."
    if health.recording:
        return f"{health.summary} The recorder keeps trying."
    return f"{health.summary} `adsbtui record --detach` starts it."


def run_tui(settings: Settings, demo: bool) -> int:
    """Returns the exit code."""
    state_folder = settings.data_dir.parent if demo else user_state_path("adsbtui")
    _log_to(state_folder)
    ignore_undecodable_keys()
    watcher = Watcher(replace(settings, ascii=settings.ascii or not _speaks_utf8()))
    app = AdsbApp(watcher, state_folder, demo)
    loop = asyncio.new_event_loop()
    sys.setswitchinterval(_THREAD_SWITCH_S)
    # Every later thread inherits the block, which leaves the signals to the one that waits.
    signal.pthread_sigmask(signal.SIG_BLOCK, _ENDING_SIGNALS)
    threading.Thread(target=_end_on_signal, args=(app, loop), name="signals", daemon=True).start()
    collect = partial(collect_between_keys, watcher, lambda: app.last_key)
    threading.Thread(target=collect, name="garbage", daemon=True).start()
    app.run(loop=loop)
    with suppress(OSError):
        print(_farewell(watcher.settings, demo), flush=True)
    return app.return_code or 0
