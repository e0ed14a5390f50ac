"""Options that several commands share. A command imports what does its work only when it runs."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import parse_area, parse_point
from adsbtui.basics.times import parse_time
from adsbtui.config.load import load_settings
from adsbtui.config.settings import Settings
from adsbtui.quality.tables import Method as MethodName

if TYPE_CHECKING:
    from adsbtui.analysis.query import Query

_QUERY_OPTIONS = {
    "since",
    "until",
    "bbox",
    "area",
    "reference",
    "start",
    "method",
    "non_transponder",
    "receiver",
    "profile",
}


def _text(flag: str, metavar: str, words: str, check: Callable[[str], object] | None = None) -> Any:
    """An option whose value stays text, and is checked here so that an error names its flag."""

    def checked(value: str | None) -> str | None:
        try:
            if check and value is not None:
                check(value)
        except InputError as error:
            raise InputError(f"{flag}: {error}") from None
        return value

    return typer.Option(flag, metavar=metavar, help=words, callback=checked, show_default=False)


Config = Annotated[
    Path | None, typer.Option("--config", metavar="FILE", readable=False, help="config.yaml or radar.conf.")
]
Data = Annotated[
    Path | None,
    typer.Option("--data", metavar="DIR", readable=False, help="The data folder, instead of the config's."),
]
Addresses = Annotated[
    list[str] | None,
    typer.Option("--receiver", metavar="HOST:PORT", help="Instead of the config's receivers; may be repeated."),
]
Ascii = Annotated[bool, typer.Option("--ascii", help="Draw with ASCII characters only.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Out = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="Also write the JSON, CSV tables and an HTML report there."),
]
Force = Annotated[bool, typer.Option("--force", help="Replace files that are there already.")]

Paths = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="[PATH]...",
        readable=False,
        help="Files, folders or - for stdin. By default, the data folder.",
    ),
]
SomePaths = Annotated[
    list[Path], typer.Argument(metavar="PATH...", readable=False, help="Files, folders or - for stdin.")
]
Since = Annotated[
    str | None, _text("--from", "TIME", "Start of the window, in UTC unless it has an offset.", parse_time)
]
Until = Annotated[str | None, _text("--to", "TIME", "Its end. A date alone includes that day.", parse_time)]
Start = Annotated[str | None, _text("--start", "TIME", "When input without dates began.", parse_time)]
Bbox = Annotated[str | None, _text("--bbox", "W,S,E,N", "Count only inside this box, in degrees.", parse_area)]
AreaName = Annotated[str | None, _text("--area", "NAME", "Count only inside this area of the config.")]
Reference = Annotated[str | None, _text("--reference", "LAT,LON", "Where the receiver is.", parse_point)]
ReceiverName = Annotated[str | None, _text("--receiver", "NAME", "Count only this receiver's messages.")]
Profile = Annotated[str | None, _text("--profile", "NAME", "The profile for aircraft and trends.")]
Method = Annotated[MethodName, typer.Option("--method", help="legacy counts as AnalyzeADSB did.")]
NonTransponder = Annotated[bool, typer.Option("--non-transponder", help="Also count DF18 transmitters.")]


def places(context: typer.Context, config: Path | None, data: Path | None) -> tuple[Path | None, Path | None]:
    """`--config` and `--data`, which may stand before the command's name as well as after it."""
    before_config, before_data = context.obj or (None, None)
    return config or before_config, data or before_data


def settings_for(context: typer.Context, config: Path | None, data: Path | None) -> Settings:
    return load_settings(*places(context, config, data))


def query_for(context: typer.Context, config: Path | None, data: Path | None) -> "Query":
    """The query that the command's options make; they are named as the arguments of `build_query`."""
    from adsbtui.api import build_query

    given = {name: value for name, value in context.params.items() if name in _QUERY_OPTIONS}
    return build_query(settings_for(context, config, data), context.params["paths"] or (), **given)
