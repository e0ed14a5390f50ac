"""`adsbtui compare`."""

from pathlib import Path

import click

from adsbtui.cli import options, output
from adsbtui.config.settings import Settings


@click.command()
@click.argument("first", type=options.PATH, metavar="A")
@click.argument("second", type=options.PATH, metavar="B")
@options.as_json
@options.with_settings
def compare(settings: Settings, first: Path, second: Path, as_json: bool) -> None:
    """Two saved results side by side.

    A and B are each a result.json, or a folder with one or with version_N.txt files.
    """
    from adsbtui.report.compare import comparison_section, differences
    from adsbtui.report.compare_reception import reception_change
    from adsbtui.report.saved import open_saved
    from adsbtui.results.schema import SCHEMA

    a = open_saved([first], settings)
    b = open_saved([second], settings)
    if as_json:
        output.print_json(
            {
                "schema": SCHEMA,
                "a": a["query"],
                "b": b["query"],
                "figures": differences(a, b),
                "reception": reception_change(a, b),
            }
        )
    else:
        output.print_report([comparison_section(a, b)], settings.ascii)
