"""Registrations and types from the user's aircraft database.

tar1090's has no header, and semicolons:    461F31;OH-LWA;A359;00;AIRBUS A-350-900;;;
OpenSky's has a header, and commas:         "icao24","registration",...,"typecode",...
OpenSky's newer files have single quotes, and their columns in another order.
"""

import csv
import gzip
import re
import zlib
from collections.abc import Container, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TextIO

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import printable

_GZIP_SIGNATURE = b"\x1f\x8b"
_LONGEST_FIRST_LINE = 10_000
_TAR1090_LINE = re.compile(r"[0-9A-Fa-f]{6};[^;]*;")
_OPENSKY_COLUMNS = ("icao24", "registration", "typecode")
_ADDRESS_DIGITS = 6


class Airframe(NamedTuple):
    """What a database says of one address."""

    registration: str | None = None
    type: str | None = None
    """ICAO's designator, such as A359."""


class _Layout(NamedTuple):
    """How a line is split, and which columns matter. The address is always the first."""

    delimiter: str
    quote: str | None
    registration: int
    type: int


_TAR1090 = _Layout(delimiter=";", quote=None, registration=1, type=2)


def read_airframes(path: Path, addresses: Container[str]) -> dict[str, Airframe]:
    """What the file has on these addresses, which are in upper case.

    Raises:
        InputError: If the file cannot be read to its end, or is of neither kind.
    """
    try:
        with _open(path) as file:
            first = file.readline(_LONGEST_FIRST_LINE)
            return dict(_airframes(chain([first], file), _layout(first), addresses))
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError("its gzip data is damaged or cut short") from None
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None
    except csv.Error as error:
        raise InputError(f"it is not valid CSV ({error})") from None


def _open(path: Path) -> TextIO:
    with path.open("rb") as file:
        is_gzip = file.read(len(_GZIP_SIGNATURE)) == _GZIP_SIGNATURE
    if is_gzip:
        return gzip.open(path, "rt", encoding="utf-8-sig", errors="replace")
    return path.open(encoding="utf-8-sig", errors="replace")


def _layout(first_line: str) -> _Layout:
    if _TAR1090_LINE.match(first_line):
        return _TAR1090
    quote = "'" if first_line.startswith("'") else '"'
    titles = [title.strip().strip(quote).lower() for title in first_line.split(",")]
    address, registration, type_code = _OPENSKY_COLUMNS
    if titles[0] != address or registration not in titles or type_code not in titles:
        raise InputError(
            "it is neither tar1090's aircraft.csv (ADDRESS;REGISTRATION;TYPE;...) nor OpenSky's "
            f"CSV (a header that begins with {address}, and has {registration} and {type_code})"
        )
    return _Layout(",", quote, titles.index(registration), titles.index(type_code))


def _airframes(
    lines: Iterator[str], layout: _Layout, addresses: Container[str]
) -> Iterator[tuple[str, Airframe]]:
    for line in lines:
        # A database has half a million lines, so only the wanted ones are split.
        start = 1 if line[:1] == layout.quote else 0
        if line[start : start + _ADDRESS_DIGITS].upper() not in addresses:
            continue
        # A quoted cell may go on in the next lines.
        cells = next(
            csv.reader(
                chain([line], lines),
                delimiter=layout.delimiter,
                quotechar=layout.quote,
                quoting=csv.QUOTE_MINIMAL if layout.quote else csv.QUOTE_NONE,
            )
        )
        address = cells[0].upper()
        if address in addresses:
            yield address, Airframe(_cell(cells, layout.registration), _cell(cells, layout.type))


def _cell(cells: list[str], column: int) -> str | None:
    if column >= len(cells):
        return None
    return printable(cells[column].strip()) or None
