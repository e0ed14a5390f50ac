"""`adsbtui demo`."""

import click

from adsbtui.cli import options, output
from adsbtui.cli.view import open_tui


@click.command()
@click.option(
    "--seed",
    type=click.IntRange(0),
    default=1,
    metavar="N",
    help="Another seed gives other traffic.",
)
@options.ascii_only
@options.places
def demo(seed: int, ascii_only: bool, **_places: object) -> None:
    """The TUI on a simulated receiver and history.

    It runs in a temporary folder, and never touches your config or data folder.
    """
    from adsbtui.simulator.demo import demo_settings

    settings = demo_settings(seed, lambda: output.say("simulating three days of traffic..."))
    open_tui(settings, ascii_only, demo=True)
