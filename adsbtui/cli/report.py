"""`adsbtui report`."""

from pathlib import Path

import click

from adsbtui.cli import options, output
from adsbtui.config.settings import Settings


@click.command()
@click.argument("files", nargs=-1, required=True, type=options.PATH, metavar="FILE...")
@options.as_json
@options.export
@options.with_settings
def report(
    settings: Settings, files: tuple[Path, ...], as_json: bool, out: Path | None, force: bool
) -> None:
    """Show a saved result.

    FILE is a result.json, a set of AnalyzeADSB's version_N.txt, or the folder that holds either.
    """
    from adsbtui.report.export import check_folder
    from adsbtui.report.saved import open_saved

    if out:
        check_folder(out, force)
    output.deliver(open_saved(files, settings), as_json, out, force, settings.ascii)
