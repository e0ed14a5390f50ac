"""`adsbtui record`."""

import os
import queue
import threading
from contextlib import suppress
from typing import Annotated

import typer

from adsbtui.basics.text import counted
from adsbtui.cli import options, output


def record(
    context: typer.Context,
    addresses: options.Addresses = None,
    detach: Annotated[bool, typer.Option("--detach", help="Go on in the background, also after logout.")] = False,
    quiet: Annotated[bool, typer.Option("--quiet", help="Do not print events.")] = False,
    config: options.Config = None,
    data: options.Data = None,
) -> None:
    """Record the receivers to the data folder until stopped."""
    settings = options.settings_for(context, config, data).with_addresses(addresses or [])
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
