"""`adsbtui replay`."""

import threading
from collections.abc import Generator
from pathlib import Path

import click

from adsbtui.basics.address import Address
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.zones import parse_zone
from adsbtui.cli import options, output
from adsbtui.config.settings import Settings


@click.command()
@click.argument("paths", nargs=-1, required=True, type=options.PATH, metavar="PATH...")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    required=True,
    metavar="N",
    help="0 takes any free port.",
)
@click.option(
    "--speed",
    type=click.FloatRange(0),
    default=1.0,
    metavar="X",
    help="0 is as fast as the client reads.",
)
@click.option(
    "--host",
    default="127.0.0.1",
    metavar="HOST",
    show_default=True,
    help="The address to listen on.",
)
@click.option("--loop", is_flag=True, help="Begin again at the end.")
@options.timezone
@options.with_settings
def replay(
    settings: Settings,
    paths: tuple[Path, ...],
    port: int,
    speed: float,
    host: str,
    loop: bool,
    timezone: str | None,
) -> None:
    """Serve a recording as a Beast feed.

    Each client gets it from the start. The command ends when one has had it all.
    """
    output.end_at_once_on_interrupt()
    from adsbtui.basics.numba_internals import on_compiling
    from adsbtui.reading.input_files import InputFiles
    from adsbtui.reading.selection import Selection
    from adsbtui.reading.source_set import WorkSizes
    from adsbtui.simulator.server import listen, serve
    from adsbtui.tools.replay import replay_feed

    selection = Selection(paths, zone=None if timezone is None else parse_zone(timezone))
    stop = threading.Event()
    failures: list[InputError] = []

    def open_input() -> InputFiles:
        files = InputFiles(selection, Progress(), WorkSizes(sort_pipe_messages=None))
        files.require_frames("serving it as Beast")
        return files

    # Opening the input now reports a bad path before any client connects. The first client is
    # served from this very input, because a pipe cannot be opened again.
    unplayed = [open_input()]
    from_pipe = any(source.is_pipe for source in unplayed[0].sources)
    if loop and from_pipe:
        raise InputError("--loop needs files: a pipe cannot be read again")

    def feed() -> Generator[bytes, None, None]:
        try:
            while unplayed or not from_pipe:
                files = unplayed.pop() if unplayed else open_input()
                yield from replay_feed(files, speed)
                output.warn(files.warnings)
                if not loop:
                    return
        except InputError as error:
            # This runs in a client's thread, so the main thread raises the error.
            failures.append(error)
            stop.set()

    with (
        listen(Address(host.strip("[]"), port)) as listener,
        on_compiling(lambda: output.say(output.COMPILING)),
    ):
        output.say(f"serving Beast on {Address(*listener.getsockname()[:2])}")
        serve(listener, feed, stop)
    if failures:
        raise failures[0]
