"""Results go to stdout; progress and warnings to stderr."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from adsbtui.basics.files import json_bytes
from adsbtui.basics.forking import BystanderThread
from adsbtui.basics.progress import Progress
from adsbtui.basics.text import printable
from adsbtui.report.section_names import TITLES

if TYPE_CHECKING:
    from rich.console import Console

    from adsbtui.report.model import Section
    from adsbtui.results.schema import Result

INTERRUPTED = 130
COMPILING = "compiling the engine for this machine; this happens once, and takes some seconds"
_PIPED_WIDTH = 110
_CLEAR_LINE = "\r\x1b[K"
_BAR_WIDTH = 20
_REDRAW_S = 0.1
_STDERR = 2


def _stderr_line(text: str) -> str:
    """On a terminal, the line first wipes out any progress bar."""
    line = f"adsbtui: {printable(text)}\n"
    return _CLEAR_LINE + line if sys.stderr.isatty() else line


def _write_stderr(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)


def say(text: str) -> None:
    """Prints a remark or an error, on stderr."""
    _write_stderr(_stderr_line(text))


def tell(text: str) -> None:
    """Prints a command's outcome, on stdout."""
    print(printable(text), flush=True)


def warn(warnings: list[str]) -> None:
    for warning in warnings:
        say(f"warning: {warning}")


def print_json(value: object) -> None:
    sys.stdout.buffer.write(json_bytes(value))


def _console() -> "Console":
    from rich.console import Console

    width = None if sys.stdout.isatty() or "COLUMNS" in os.environ else _PIPED_WIDTH
    return Console(width=width, highlight=False)


def print_report(sections: "list[Section]", ascii_only: bool) -> None:
    from adsbtui.report.terminal import print_sections

    print_sections(_console(), sections, ascii_only)


@dataclass(frozen=True)
class Delivery:
    """What to print of a result, and where to export it. An export is always whole."""

    as_json: bool
    full: bool
    titles: list[str]
    """Of the sections that were asked for by name."""
    out: Path | None
    force: bool

    def check_folder(self) -> None:
        if self.out:
            from adsbtui.report.export import check_folder

            check_folder(self.out, self.force)

    @property
    def is_one_page(self) -> bool:
        return sys.stdout.isatty() and not (self.as_json or self.full or self.titles)


def deliver(result: "Result", delivery: Delivery, ascii_only: bool) -> None:
    """Exports first, so that a reader who closes the pipe early does not cut the export short."""
    try:
        if delivery.out:
            from adsbtui.report.export import export

            export(result, delivery.out, delivery.force)
    finally:
        _print_result(result, delivery, ascii_only)
        sys.stdout.flush()
    # The page accounts for every warning, and repeating them under it would push it off the screen.
    if not (delivery.is_one_page and sys.stderr.isatty()):
        warn(result["warnings"])
    if delivery.out:
        say(f"wrote report.html, result.json and the tables to {delivery.out}")


def _print_result(result: "Result", delivery: Delivery, ascii_only: bool) -> None:
    if delivery.as_json:
        print_json(result)
        return
    from adsbtui.report.printing import print_page, print_titled

    if delivery.is_one_page:
        print_page(_console(), result, ascii_only)
    else:
        print_titled(_console(), result, delivery.titles or TITLES, ascii_only)


def end_at_once_on_interrupt() -> None:
    """Makes Ctrl+C end the process on the spot, for commands with nothing to clear up.

    A KeyboardInterrupt could land inside the compiler, which would print a traceback.
    """

    def end(*_: object) -> None:
        os.write(_STDERR, _stderr_line("interrupted").encode())
        os._exit(INTERRUPTED)

    signal.signal(signal.SIGINT, end)


def _progress_line(progress: Progress) -> str:
    share = progress.share
    if share is None:
        return progress.words()
    bar = "#" * round(_BAR_WIDTH * share)
    return f"[{bar:<{_BAR_WIDTH}}] {progress.words()}"


@contextmanager
def _drawing_bar(progress: Progress) -> Iterator[None]:
    done = threading.Event()

    def draw() -> None:
        while not done.wait(_REDRAW_S):
            # A terminal whose size was never set reports no columns.
            columns = os.get_terminal_size(_STDERR).columns or 80
            _write_stderr(_CLEAR_LINE + _progress_line(progress)[: columns - 1])
        _write_stderr(_CLEAR_LINE)

    drawer = BystanderThread(target=draw, daemon=True)
    drawer.start()
    try:
        yield
    finally:
        done.set()
        drawer.join()


@contextmanager
def showing_progress() -> Iterator[Progress]:
    """Says when the engine is compiling, and draws a progress bar if stderr is a terminal."""
    from adsbtui.basics.numba_internals import on_compiling

    progress = Progress(announce_compiling=lambda: say(COMPILING))
    bar = _drawing_bar(progress) if sys.stderr.isatty() else nullcontext()
    with bar, on_compiling(progress.note_compiling, once=False):
        yield progress
