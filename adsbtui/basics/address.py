"""Network addresses as people type them."""

import re
from typing import NamedTuple

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted

_ADDRESS = re.compile(
    r"(?:tcp://)?(?:\[(?P<ipv6>[\w:.%-]+)\]|(?P<host>[\w.-]+))\s*:\s*(?P<port>[0-9]{1,9})"
)

MAX_PORT = 65535


class Address(NamedTuple):
    """A TCP endpoint. An IPv6 host is held without its brackets."""

    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def parse_address(text: str) -> Address:
    match = _ADDRESS.fullmatch(text.strip())
    if not match:
        raise InputError(f"{quoted(text)} is not HOST:PORT, such as 127.0.0.1:30005 or [::1]:30005")
    port = int(match["port"])
    if not 1 <= port <= MAX_PORT:
        raise InputError(f"{quoted(text)}: a port is between 1 and {MAX_PORT}")
    return Address(match["ipv6"] or match["host"], port)
