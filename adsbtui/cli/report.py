"""`adsbtui report`."""

from pathlib import Path
from typing import Annotated

import typer

from adsbtui.cli import options, output


def report(
    context: typer.Context,
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="A result.json, version_N.txt files, or their folder."),
    ],
    as_json: options.Json = False,
    out: options.Out = None,
    force: options.Force = False,
    config: options.Config = None,
    data: options.Data = None,
) -> None:
    """Show a saved result, or AnalyzeADSB's version_N.txt files."""
    from adsbtui.report.export import check_folder
    from adsbtui.report.saved import open_saved

    settings = options.settings_for(context, config, data)
    if out:
        check_folder(out, force)
    output.deliver(open_saved(files, settings), as_json, out, force, settings.ascii)
