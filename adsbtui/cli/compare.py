"""`adsbtui compare`."""

from pathlib import Path
from typing import Annotated

import typer

from adsbtui.cli import options, output


def compare(
    context: typer.Context,
    first: Annotated[
        Path, typer.Argument(metavar="A", help="A result.json, or a folder with one or with version_N.txt.")
    ],
    second: Annotated[Path, typer.Argument(metavar="B", help="Another.")],
    as_json: options.Json = False,
    config: options.Config = None,
    data: options.Data = None,
) -> None:
    """Two saved results side by side, with their differences."""
    from adsbtui.analysis.result import SCHEMA
    from adsbtui.report.compare import comparison_section, differences
    from adsbtui.report.saved import open_saved

    settings = options.settings_for(context, config, data)
    a, b = open_saved([first], settings), open_saved([second], settings)
    if as_json:
        output.print_json({"schema": SCHEMA, "a": a["query"], "b": b["query"], "figures": differences(a, b)})
    else:
        output.print_report([comparison_section(a, b)], settings.ascii)
