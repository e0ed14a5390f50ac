"""`radar.conf`, the settings of AnalyzeADSB."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from adsbtui.basics.address import parse_address
from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import Point, parse_degrees
from adsbtui.basics.text import quoted
from adsbtui.config.recording import Receiver
from adsbtui.config.settings import Settings

T = TypeVar("T")

# FILE named the old program's output. The archive has its own layout, so it is accepted and not used.
_KEYS = {key.upper(): key for key in ("IP1", "PORT1", "IP2", "PORT2", "RefLat", "RefLon", "FILE")}
_SIGNATURE = re.compile(rf"^\s*({'|'.join(_KEYS)})\s*=", re.IGNORECASE | re.MULTILINE)


def is_radar_conf(text: str) -> bool:
    return bool(_SIGNATURE.search(text))


def _entries(text: str, path: Path) -> dict[str, tuple[int, str]]:
    """Each key that has a value, with its line number."""
    entries: dict[str, tuple[int, str]] = {}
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
        if key in entries and entries[key][1] != value:
            raise InputError(f"{path}, line {number}: {key} is given twice")
        if value:
            entries[key] = number, value
    return entries


def _address(host: str, port: str) -> str:
    return str(parse_address(f"[{host.strip('[]')}]:{port}" if ":" in host else f"{host}:{port}"))


def _point(lat: str, lon: str) -> Point:
    return Point(parse_degrees("lat", lat), parse_degrees("lon", lon))


def parse_radar_conf(text: str, path: Path) -> Settings:
    entries = _entries(text, path)

    def pair(first: str, second: str, build: Callable[[str, str], T]) -> T | None:
        lines = [str(entries[key][0]) for key in (first, second) if key in entries]
        if len(lines) == 1:
            raise InputError(f"{path}, line {lines[0]}: {first} and {second} are needed together")
        try:
            return build(entries[first][1], entries[second][1]) if lines else None
        except InputError as error:
            raise InputError(
                f"{path}, line {' or '.join(lines)}: {first}, {second}: {error}"
            ) from None

    addresses = tuple(
        filter(None, (pair("IP1", "PORT1", _address), pair("IP2", "PORT2", _address)))
    )
    receivers = (
        (Receiver(name="radar", addresses=addresses),) if addresses else Settings().receivers
    )
    return Settings(receivers=receivers, reference=pair("RefLat", "RefLon", _point))
