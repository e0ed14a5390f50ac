"""`adsbtui convert`."""

from pathlib import Path
from typing import Annotated, Literal

import typer
from msgspec.structs import replace

from adsbtui.basics.text import counted
from adsbtui.cli import options, output

_KEPT = {
    "archive": "the archive keeps DF17 and DF18 unless --all-frames is given, and never MLAT results",
    "legacy": "the legacy format holds only positions and status messages",
}


def convert(
    context: typer.Context,
    paths: options.SomePaths,
    target: Annotated[Literal["archive", "legacy"], typer.Option("--to", help="The format to write.")],
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="Where to. No file there is replaced.")],
    start: options.Start = None,
    all_frames: Annotated[bool, typer.Option("--all-frames", help="Keep every Mode S frame in the archive.")] = False,
    config: options.Config = None,
    data: options.Data = None,
) -> None:
    """Rewrite recordings as the archive, or as AnalyzeADSB's hourly files."""
    from adsbtui import conversion

    query = options.query_for(context, config, data)
    if all_frames:
        query = replace(
            query,
            settings=replace(query.settings, recording=replace(query.settings.recording, all_frames=True)),
        )
    with output.watched() as progress:
        done = conversion.convert(query, target, out, progress)
    output.warn(done.warnings)
    left_out = f"; {done.left_out:,} left out ({_KEPT[target]})" if done.left_out else ""
    output.tell(f"Wrote {counted(done.written, 'message')} to {counted(done.files, 'file')} in {out}{left_out}.")
