"""Options that several commands share."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

import click

from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import parse_area, parse_circle, parse_point
from adsbtui.basics.limits import FlightState, parse_band
from adsbtui.basics.times import parse_length, parse_time
from adsbtui.basics.zones import parse_zone
from adsbtui.cli.output import Delivery
from adsbtui.config.load import load_settings
from adsbtui.formats.given import parse_asterix_edition
from adsbtui.quality.tables import Method
from adsbtui.report.section_names import NAMES, titles_named

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

PATH = click.Path(path_type=Path, readable=False)


def _text(
    flag: str, name: str, metavar: str, help_text: str, check: Callable[[str], object] = str
) -> Decorator:
    """An option whose value stays text, and is checked here so that an error names its flag."""

    def checked(_context: click.Context, _option: click.Parameter, value: str | None) -> str | None:
        try:
            if value is not None:
                check(value)
        except InputError as error:
            raise InputError(f"{flag}: {error}") from None
        return value

    return click.option(flag, name, metavar=metavar, help=help_text, callback=checked)


def _all(*decorators: Decorator) -> Decorator:
    """One decorator that does what these would, written one above the other."""

    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


addresses = click.option(
    "--receiver",
    "addresses",
    metavar="HOST:PORT",
    multiple=True,
    help="Instead of the config's; may be repeated.",
)
ascii_only = click.option(
    "--ascii", "ascii_only", is_flag=True, help="Draw with ASCII characters only."
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
force = click.option("--force", is_flag=True, help="Replace files that are there already.")
_delivery = _all(
    click.option("--full", is_flag=True, help="On a terminal, print every section, not one page."),
    click.option(
        "--section",
        "names",
        metavar="NAME",
        multiple=True,
        help=f"Print only this; may be repeated. One of {', '.join(NAMES)}.",
    ),
    as_json,
    click.option(
        "--out",
        type=PATH,
        metavar="DIR",
        help="Also write the JSON, CSV tables and an HTML report there.",
    ),
    force,
)
places = _all(
    click.option("--config", type=PATH, metavar="FILE", help="config.yaml or radar.conf."),
    click.option(
        "--data", type=PATH, metavar="DIR", help="The data folder, instead of the config's."
    ),
)
start = _text("--start", "start", "TIME", "When input without dates began.", parse_time)
timezone = _text(
    "--timezone",
    "timezone",
    "ZONE",
    "Of times in files and their names that carry none: Europe/Prague or +02:00.",
    parse_zone,
)
jobs = click.option(
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="How many processes work at once. By default, one for each core.",
)
query = _all(
    click.argument("paths", nargs=-1, type=PATH, metavar="[PATH]..."),
    _text(
        "--from",
        "since",
        "TIME",
        "Start of the window, in UTC unless it has an offset.",
        parse_time,
    ),
    _text("--to", "until", "TIME", "Its end. A date alone includes that day.", parse_time),
    _text("--last", "last", "LENGTH", "The window that ends now: 90m, 24h or 7d.", parse_length),
    _text("--bbox", "bbox", "WEST,SOUTH,EAST,NORTH", "Count only inside this box.", parse_area),
    _text("--area", "area", "NAME|FILE", "Count only inside this area of the config or GeoJSON."),
    _text("--circle", "circle", "LAT,LON,NM", "Count only inside this circle.", parse_circle),
    _text(
        "--altitude",
        "altitude",
        "LOW,HIGH",
        "Count only in this band, in feet or as FL100. Either may be empty.",
        parse_band,
    ),
    click.option(
        "--only",
        type=click.Choice(get_args(FlightState)),
        help="Count only aircraft in the air, or on the surface.",
    ),
    _text("--reference", "reference", "LAT,LON", "Where the receiver is.", parse_point),
    start,
    timezone,
    _text(
        "--asterix-edition",
        "asterix_edition",
        "2.N",
        "The edition of ASTERIX CAT021 input, 2.1 to 2.7. By default it is detected.",
        parse_asterix_edition,
    ),
    click.option(
        "--method",
        type=click.Choice(get_args(Method)),
        default="standard",
        help="legacy is AnalyzeADSB's.",
    ),
    click.option(
        "--non-transponder",
        is_flag=True,
        help="Also count DF18 transmitters, and ASTERIX targets without an ICAO address.",
    ),
    _text("--receiver", "receiver", "NAME", "Count only this receiver's messages."),
    _text("--profile", "profile", "NAME", "The profile for aircraft and trends."),
    jobs,
    click.option("--no-cache", is_flag=True, help="Neither read nor write summaries of hours."),
    _text("--scheduler", "scheduler", "ADDRESS", "Summarise hours on this Dask cluster."),
)
"""The arguments of `build_query`."""


def given_places(config: Path | None, data: Path | None) -> tuple[Path | None, Path | None]:
    """`--config` and `--data`, which may stand before the command's name as well as after it."""
    before = click.get_current_context().find_root().params
    return config or before["config"], data or before["data"]


def with_settings(command: Command) -> Command:
    """Adds `--config` and `--data`, and passes on the settings that they lead to."""

    @functools.wraps(command)
    def loading(config: Path | None, data: Path | None, **arguments: Any) -> Any:
        return command(settings=load_settings(*given_places(config, data)), **arguments)

    return places(loading)


def with_delivery(command: Command) -> Command:
    """Adds the options that say what becomes of a result, and passes them on as `delivery`."""

    @functools.wraps(command)
    def choosing(
        full: bool,
        names: tuple[str, ...],
        as_json: bool,
        out: Path | None,
        force: bool,
        **arguments: Any,
    ) -> Any:
        if names and (as_json or full):
            other = "--json" if as_json else "--full"
            raise InputError(f"{other} prints the whole result, so it cannot go with --section")
        return command(
            delivery=Delivery(as_json, full, titles_named(names), out, force), **arguments
        )

    return _delivery(choosing)
