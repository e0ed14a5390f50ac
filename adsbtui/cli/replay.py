"""`adsbtui replay`."""

import threading
from collections.abc import Generator
from typing import Annotated

import typer

from adsbtui.basics.address import Address
from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.cli import options, output


def replay(
    context: typer.Context,
    paths: options.SomePaths,
    port: Annotated[int, typer.Option("--port", min=0, max=65535, metavar="N", help="0 takes any free port.")],
    speed: Annotated[float, typer.Option("--speed", min=0, metavar="X", help="0 is as fast as the client reads.")] = 1,
    host: Annotated[str, typer.Option("--host", metavar="HOST", help="The address to listen on.")] = "127.0.0.1",
    loop: Annotated[bool, typer.Option("--loop", help="Begin again at the end.")] = False,
    config: options.Config = None,
    data: options.Data = None,
) -> None:
    """Serve a recording as a Beast feed. Each client gets it from the start; it ends when one has had it all."""
    output.end_at_once_on_interrupt()
    from adsbtui.analysis.input.recordings import Recordings, Tuning
    from adsbtui.basics.jit import on_compiling
    from adsbtui.simulator.replay import replay_feed
    from adsbtui.simulator.server import listen, serve

    query, stop, failures = options.query_for(context, config, data), threading.Event(), list[InputError]()
    unplayed = [Recordings(query, Progress(), Tuning())]
    from_pipe = any(source.is_pipe for source in unplayed[0].sources)
    if loop and from_pipe:
        raise InputError("--loop needs files: a pipe cannot be read again")

    def feed() -> Generator[bytes, None, None]:
        try:
            while unplayed or not from_pipe:
                recordings = unplayed.pop() if unplayed else Recordings(query, Progress(), Tuning())
                yield from replay_feed(recordings, speed)
                output.warn(recordings.warnings)
                if not loop:
                    return
        except InputError as error:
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
