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
from textual.drivers import linux_driver

from adsbtui.config.settings import Settings
from adsbtui.live.watcher import Watcher
from adsbtui.recorder.health import check
from adsbtui.tui.app import LOG_NAME, AdsbApp

_ENDING = {signal.SIGHUP, signal.SIGTERM, signal.SIGINT}
_GRACE_S = 1.0


def _end_on_signal(app: AdsbApp, loop: asyncio.AbstractEventLoop) -> None:
    """A stalled terminal blocks the event loop, and with it Python's signal handlers, so a thread waits instead.

    It also watches for a terminal that has gone without a signal, on which Textual would spin for ever.
    """
    while (received := signal.sigtimedwait(_ENDING, 1)) is None and os.isatty(0):
        pass
    number = received.si_signo if received else signal.SIGHUP
    with suppress(RuntimeError):
        loop.call_soon_threadsafe(partial(app.exit, return_code=128 + number))
    time.sleep(_GRACE_S)
    os._exit(128 + number)


def _log_to(folder: Path) -> None:
    """Textual draws on stderr, so nothing else may write there."""
    handler: logging.Handler = logging.NullHandler()
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(
            folder / LOG_NAME, maxBytes=1 << 20, backupCount=1, encoding="utf-8", delay=True
        )
    logging.basicConfig(handlers=[handler], format="%(asctime)s %(name)s %(message)s")
    logging.raiseExceptions = False
    logging.captureWarnings(True)


def _speaks_utf8() -> bool:
    return all(
        codecs.lookup(name).name == "utf-8" for name in (locale.getencoding(), sys.stderr.encoding)
    )


def _farewell(settings: Settings, demo: bool) -> str:
    if demo:
        return "The demo has ended, and takes its recorder and its files with it."
    try:
        health = check(settings)
    except OSError:
        return "Whether it is recording is unknown: `adsbtui status` says why."
    if health.state != "critical":
        return f"Recording goes on in the background (pid {health.pid}). `adsbtui stop` ends it."
    advice = (
        "The recorder keeps trying." if health.recording else "`adsbtui record --detach` starts it."
    )
    return f"{health.summary} {advice}"


def run_tui(settings: Settings, demo: bool) -> int:
    """Returns the exit code."""
    state_folder = settings.data_dir.parent if demo else user_state_path("adsbtui")
    _log_to(state_folder)
    # Textual decodes keys strictly and offers no way to change that, so one Latin-1 keystroke would end the app.
    vars(linux_driver)["getincrementaldecoder"] = lambda name: partial(
        codecs.getincrementaldecoder(name), "ignore"
    )
    watcher = Watcher(replace(settings, ascii=settings.ascii or not _speaks_utf8()))
    app, loop = AdsbApp(watcher, state_folder, demo), asyncio.new_event_loop()
    # The screen waits this long for the GIL each time that a busy thread has it.
    sys.setswitchinterval(0.001)
    signal.pthread_sigmask(signal.SIG_BLOCK, _ENDING)
    threading.Thread(target=_end_on_signal, args=(app, loop), name="signals", daemon=True).start()
    app.run(loop=loop)
    with suppress(OSError):
        print(_farewell(watcher.settings, demo), flush=True)
    return app.return_code or 0
