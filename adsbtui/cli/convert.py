"""`adsbtui convert`."""

from pathlib import Path
from typing import Literal

import click

from adsbtui.basics.text import counted
from adsbtui.basics.times import parse_time
from adsbtui.basics.zones import parse_zone
from adsbtui.cli import options, output
from adsbtui.config.settings import Settings

_WHY_LEFT_OUT = {
    "archive": (
        "the archive keeps DF17 and DF18 unless --all-frames is given, and never MLAT results"
    ),
    "legacy": "the legacy format holds only positions and status messages",
}


@click.command()
@click.argument("paths", nargs=-1, required=True, type=options.PATH, metavar="PATH...")
@click.option(
    "--to",
    "target",
    type=click.Choice(["archive", "legacy"]),
    required=True,
    help="The format to write.",
)
@click.option(
    "--out",
    type=options.PATH,
    required=True,
    metavar="DIR",
    help="Where to. No file there is replaced.",
)
@options.start
@options.timezone
@click.option("--all-frames", is_flag=True, help="Keep every Mode S frame in the archive.")
@options.with_settings
def convert(
    settings: Settings,
    paths: tuple[Path, ...],
    target: Literal["archive", "legacy"],
    out: Path,
    start: str | None,
    timezone: str | None,
    all_frames: bool,
) -> None:
    """Rewrite recordings as the archive or as legacy files."""
    from adsbtui.reading.selection import Selection
    from adsbtui.tools import conversion

    selection = Selection(
        paths,
        start=None if start is None else parse_time(start),
        zone=None if timezone is None else parse_zone(timezone),
    )
    all_frames = all_frames or settings.recording.all_frames
    with output.showing_progress() as progress:
        done = conversion.convert(selection, target, out, all_frames, progress)
    output.warn(done.warnings)
    summary = f"Wrote {counted(done.written, 'message')} to {counted(done.files, 'file')} in {out}"
    if done.left_out:
        summary += f"; {done.left_out:,} left out ({_WHY_LEFT_OUT[target]})"
    output.tell(f"{summary}.")
