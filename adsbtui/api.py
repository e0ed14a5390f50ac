"""`adsbtui.analyze`: the one function for notebooks and scripts."""

import warnings
from collections.abc import Iterable, Sequence
from datetime import tzinfo
from os import PathLike
from pathlib import Path

from adsbtui.analysis.findings import with_findings
from adsbtui.analysis.query import AnyPath, AnyTime, build_query
from adsbtui.basics.text import printable
from adsbtui.config.load import load_settings
from adsbtui.quality.tables import Method
from adsbtui.results.schema import Result


def analyze(
    paths: AnyPath | Iterable[AnyPath] | None = None,
    *,
    since: AnyTime | None = None,
    until: AnyTime | None = None,
    bbox: str | Sequence[float] | None = None,
    area: AnyPath | None = None,
    circle: str | Sequence[float] | None = None,
    altitude: str | Sequence[float | str | None] | None = None,
    only: str | None = None,
    last: str | None = None,
    reference: str | Sequence[float] | None = None,
    start: AnyTime | None = None,
    timezone: str | tzinfo | None = None,
    asterix_edition: str | None = None,
    method: Method = "standard",
    non_transponder: bool = False,
    receiver: str | None = None,
    profile: str | None = None,
    config: AnyPath | None = None,
    jobs: int | None = None,
    no_cache: bool = False,
    scheduler: str | None = None,
) -> Result:
    """Analyses recordings, and returns the dictionary that `adsbtui analyze --json` prints.

    Args:
        paths: A file or folder, or several. By default, the config's data folder.
        since: The start of the window. Times are UTC unless they carry an offset.
        until: Its end, which is not included. A date alone includes that day.
        bbox: West, south, east and north, in degrees.
        area: The name of an area in the config, or a GeoJSON file, instead of `bbox`.
        circle: Latitude, longitude and a radius in nautical miles, instead of `bbox`.
        altitude: The lower and the upper limit, in feet or as "FL100". Either may be None.
        only: "airborne" or "surface".
        last: The window that ends now, such as "24h", instead of `since` and `until`.
        reference: The receiver's latitude and longitude, instead of the config's.
        start: When input without dates began.
        timezone: The zone of times in files and their names that carry none, as an IANA name or
            an offset. It does not apply to `since`, `until` and `start`.
        asterix_edition: The edition of ASTERIX CAT021 input, "2.1" to "2.7". By default it is
            detected.
        method: "standard", or "legacy" to count as AnalyzeADSB did.
        non_transponder: Also count DF18 transmitters, such as ground vehicles, and ASTERIX targets
            without an ICAO address.
        receiver: Count only this receiver's messages.
        profile: The profile behind the aircraft table and the trends.
        config: A `config.yaml` or `radar.conf`. By default it is looked for as the command does.
        jobs: How many processes work at once. By default, one for each core that may be used.
        no_cache: Neither read nor write the cached summaries of hours.
        scheduler: The address of a Dask scheduler whose workers see the same paths.

    Raises:
        ValueError: If an argument is wrong or nothing can be read. Its text names the cause.
    """
    # The arguments are spelled out above for editors and `help`. All but two are `build_query`'s.
    options = {name: value for name, value in locals().items() if name not in ("paths", "config")}

    from adsbtui.analysis.run import run  # Numba takes a while to import.

    listed = [paths] if isinstance(paths, str | PathLike) else list(paths or ())
    query = build_query(load_settings(None if config is None else Path(config)), listed, **options)
    result = run(query)
    if paths is not None and not listed:
        # An empty list is more likely a glob that matched nothing than a wish for the default.
        warning = printable(
            f"no paths were given, so the data folder {query.settings.data_dir} was analysed"
        )
        result["warnings"].insert(0, warning)
        result = with_findings(result)
        warnings.warn(warning, stacklevel=2)
    return result
