"""`radar.conf`, the settings of AnalyzeADSB."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

from adsbtui.basics.address import parse_address
from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import Point, parse_degrees
from adsbtui.basics.text import quoted
from adsbtui.config.recording import Receiver
from adsbtui.config.settings import Settings

T = TypeVar("T")

# FILE named the old program's output. It is accepted but not used: the archive has its own layout.
_KEYS = {key.upper(): key for key in ("IP1", "PORT1", "IP2", "PORT2", "RefLat", "RefLon", "FILE")}
_SIGNATURE = re.compile(rf"^\s*({'|'.join(_KEYS)})\s*=", re.IGNORECASE | re.MULTILINE)


class _Entry(NamedTuple):
    """A key's value, which is never empty, and the line that gives it."""

    line: int
    value: str


def is_radar_conf(text: str) -> bool:
    return bool(_SIGNATURE.search(text))


def _entries(text: str, path: Path) -> dict[str, _Entry]:
    """Each key that has a value."""
    entries: dict[str, _Entry] = {}
    for number, line in enumerate(text.split("\n"), 1):
        content = re.sub(r"(^|\s)[#;!].*", "", line).strip()
        if not content:
            continue
        name, _, value = (part.strip(" \t\"'") for part in content.partition("="))
        key = _KEYS.get(name.upper())
        if key is None:
            known = ", ".join(_KEYS.values())
            raise InputError(
                f"{path}, line {number}: unknown key {quoted(name)}; the keys are {known}"
            )
        if key in entries and entries[key].value != value:
            raise InputError(f"{path}, line {number}: {key} is given twice")
        if value:
            entries[key] = _Entry(number, value)
    return entries


def _address(host: str, port: str) -> str:
    if ":" in host:
        host = f"[{host.strip('[]')}]"
    return str(parse_address(f"{host}:{port}"))


def _point(lat: str, lon: str) -> Point:
    return Point(parse_degrees("lat", lat), parse_degrees("lon", lon))


def parse_radar_conf(text: str, path: Path) -> Settings:
    entries = _entries(text, path)

    def pair(first: str, second: str, build: Callable[[str, str], T]) -> T | None:
        """What two keys mean together, or None if neither is given."""
        lines = [str(entries[key].line) for key in (first, second) if key in entries]
        if not lines:
            return None
        if len(lines) == 1:
            raise InputError(f"{path}, line {lines[0]}: {first} and {second} are needed together")
        try:
            return build(entries[first].value, entries[second].value)
        except InputError as error:
            raise InputError(
                f"{path}, line {' or '.join(lines)}: {first}, {second}: {error}"
            ) from None

    given = [pair("IP1", "PORT1", _address), pair("IP2", "PORT2", _address)]
    addresses = tuple(address for address in given if address is not None)
    reference = pair("RefLat", "RefLon", _point)
    if not addresses:
        return Settings(reference=reference)
    return Settings(receivers=(Receiver(name="radar", addresses=addresses),), reference=reference)
