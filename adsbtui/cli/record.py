"""`adsbtui record`."""

import os
import queue
import threading
from contextlib import suppress

import click

from adsbtui.basics.text import counted
from adsbtui.cli import options, output
from adsbtui.config.settings import Settings


@click.command()
@options.addresses
@click.option("--detach", is_flag=True, help="Go on in the background, also after logout.")
@click.option("--quiet", is_flag=True, help="Do not print events.")
@options.with_settings
def record(settings: Settings, addresses: tuple[str, ...], detach: bool, quiet: bool) -> None:
    """Record the receivers until stopped."""
    settings = settings.with_addresses(addresses)
    if detach:
        from adsbtui.recording.control import start_detached

        pid = start_detached(settings)
        output.tell(f"Started the recorder (pid {pid}) on {settings.data_dir}. `adsbtui status` says how it is doing.")
        return
    from adsbtui.recording.events import Event
    from adsbtui.recording.recorder import Recorder

    # A terminal that stops reading must not stop the recorder, so a thread prints, and may fall behind.
    lines: queue.Queue[str | None] = queue.Queue(1000)

    def echo(event: Event | None) -> None:
        with suppress(queue.Full):
            lines.put_nowait(f"{event.time} {event.text}\n" if event else None)

    def print_lines() -> None:
        with suppress(OSError):
            while line := lines.get():
                os.write(2, line.encode())

    printer = threading.Thread(target=print_lines, daemon=True)
    printer.start()
    lost = Recorder(settings, None if quiet else echo).run()
    echo(None)
    printer.join(1)
    if lost:
        output.say(f"warning: {counted(lost, 'message')} could not be written")
