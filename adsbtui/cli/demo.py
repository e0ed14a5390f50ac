"""`adsbtui demo`."""

from typing import Annotated

import typer

from adsbtui.cli import options, output
from adsbtui.cli.view import need_terminal, open_tui


def demo(
    seed: Annotated[int, typer.Option("--seed", min=0, metavar="N", help="Another seed gives other traffic.")] = 1,
    ascii_only: options.Ascii = False,
    config: options.Config = None,
    data: options.Data = None,
) -> None:
    """The TUI on a simulated receiver and history. It uses a temporary folder, never your config or data."""
    from adsbtui.simulator.demo import demo_settings

    need_terminal()
    output.say("simulating three days of traffic...")
    with demo_settings(seed) as settings:
        open_tui(settings, ascii_only, demo=True)
