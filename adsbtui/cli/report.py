"""`adsbtui report`."""

from pathlib import Path

import click

from adsbtui.cli import options, output
from adsbtui.config.settings import Settings


@click.command()
@click.argument("files", nargs=-1, required=True, type=options.PATH, metavar="FILE...")
@options.with_delivery
@options.with_settings
def report(settings: Settings, files: tuple[Path, ...], delivery: output.Delivery) -> None:
    """Show a saved result.

    FILE is a result.json, a set of AnalyzeADSB's version_N.txt, or the folder that holds either.

    A terminal gets one page of findings; a pipe or a file gets the whole report.
    """
    from adsbtui.report.saved import open_saved

    delivery.check_folder()
    output.deliver(open_saved(files, settings), delivery, settings.ascii)
