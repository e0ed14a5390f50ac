"""Results go to stdout; progress and warnings to stderr."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from adsbtui.basics.files import json_bytes
from adsbtui.basics.progress import Progress
from adsbtui.basics.text import printable

if TYPE_CHECKING:
    from adsbtui.report.model import Section
    from adsbtui.results.schema import Result

INTERRUPTED = 130
COMPILING = "compiling the engine for this machine; this happens once, and takes some seconds"
_PIPED_WIDTH = 110
_CLEAR_LINE = "\r\x1b[K"


def say(text: str) -> None:
    print(
        f"{_CLEAR_LINE * sys.stderr.isatty()}adsbtui: {printable(text)}",
        file=sys.stderr,
        flush=True,
    )


def tell(text: str) -> None:
    print(printable(text), flush=True)


def warn(warnings: list[str]) -> None:
    for warning in warnings:
        say(f"warning: {warning}")


def print_json(value: object) -> None:
    sys.stdout.buffer.write(json_bytes(value))


def print_report(sections: "list[Section]", ascii_only: bool) -> None:
    from rich.console import Console

    from adsbtui.report.terminal import print_sections

    width = None if sys.stdout.isatty() or "COLUMNS" in os.environ else _PIPED_WIDTH
    print_sections(Console(width=width, highlight=False), sections, ascii_only)


def deliver(
    result: "Result", as_json: bool, out: Path | None, force: bool, ascii_only: bool
) -> None:
    """Exports first, so that a reader who closes the pipe early does not cut the export short."""
    try:
        if out:
            from adsbtui.report.export import export

            export(result, out, force)
    finally:
        if as_json:
            print_json(result)
        else:
            from adsbtui.report.document import sections

            print_report(sections(result), ascii_only)
        sys.stdout.flush()
    warn(result["warnings"])
    if out:
        say(f"wrote report.html, result.json and the tables to {out}")


def end_at_once_on_interrupt() -> None:
    """For commands with nothing to clear up. An exception could land inside the compiler, and make noise there."""

    def end(*_: object) -> None:
        os.write(2, _CLEAR_LINE.encode() * sys.stderr.isatty() + b"adsbtui: interrupted\n")
        os._exit(INTERRUPTED)

    signal.signal(signal.SIGINT, end)


@contextmanager
def watched() -> Iterator[Progress]:
    """Says when the engine is compiling, and draws a progress bar if stderr is a terminal."""
    from adsbtui.basics.jit import on_compiling

    progress, done = Progress(), threading.Event()

    def draw() -> None:
        while not done.wait(0.1):
            columns = os.get_terminal_size(2).columns or 80
            filled = round(20 * (progress.share or 0))
            bar = "" if progress.share is None else f"[{'#' * filled:<20}] "
            print(
                _CLEAR_LINE + (bar + progress.words())[: columns - 1],
                end="",
                file=sys.stderr,
                flush=True,
            )
        print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)

    drawer = threading.Thread(target=draw if sys.stderr.isatty() else None, daemon=True)
    drawer.start()
    try:
        with on_compiling(lambda: say(COMPILING)):
            yield progress
    finally:
        done.set()
        drawer.join()
