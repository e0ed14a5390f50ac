"""`adsbtui record`."""

import os
import queue
import threading
from contextlib import suppress

import click

from adsbtui.cli import options, output
from adsbtui.cli.stop import MESSAGES_LOST
from adsbtui.config.settings import Settings

_MAX_WAITING_LINES = 1000


@click.command()
@options.addresses
@click.option("--detach", is_flag=True, help="Go on in the background, also after logout.")
@click.option("--quiet", is_flag=True, help="Do not print events.")
@click.option("--new-disk", is_flag=True, help="Start although the data folder's disk has gone.")
@options.with_settings
def record(
    settings: Settings,
    addresses: tuple[str, ...],
    detach: bool,
    quiet: bool,
    new_disk: bool,
) -> int:
    """Record the receivers until stopped."""
    settings = settings.with_addresses(addresses)
    with suppress(OSError):  # The terminal may have hung up.
        output.warn(
            [f"{problem}; recording is not affected" for problem in settings.area_problems.values()]
        )
    if new_disk:
        from adsbtui.recorder import notes

        if notes.home_holder(settings.data_dir) is None:
            notes.forget(settings.data_dir)
    if detach:
        from adsbtui.recorder.control import start_detached

        pid = start_detached(settings)
        output.tell(
            f"Started the recorder (pid {pid}) on {settings.data_dir}. "
            "`adsbtui status` says how it is doing."
        )
        return 0
    return _record_in_foreground(settings, quiet)


def _record_in_foreground(settings: Settings, quiet: bool) -> int:
    from adsbtui.archive.events import Event
    from adsbtui.recorder.recorder import Recorder

    # A terminal that stops reading must not stop the recorder, so a thread of its own prints.
    # When that falls too far behind, lines are dropped. None ends it.
    lines: queue.Queue[str | None] = queue.Queue(_MAX_WAITING_LINES)

    def echo(event: Event | None) -> None:
        with suppress(queue.Full):
            lines.put_nowait(f"{event.time} {event.text}\n" if event else None)

    def print_lines() -> None:
        with suppress(OSError):
            while line := lines.get():
                os.write(2, line.encode())

    printer = threading.Thread(target=print_lines, daemon=True)
    printer.start()
    ending = Recorder(settings, None if quiet else echo).run()
    echo(None)
    printer.join(timeout=1)
    with suppress(OSError):  # The terminal may have hung up.
        output.warn(ending.remarks)
    return MESSAGES_LOST if ending.lost else 0
