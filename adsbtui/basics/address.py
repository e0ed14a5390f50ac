"""Network addresses as people type them."""

import re
from typing import NamedTuple

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted

_ADDRESS = re.compile(
    r"(?:tcp://)?(?:\[(?P<ipv6>[\w:.%-]+)\]|(?P<host>[\w.-]+))\s*:\s*(?P<port>[0-9]{1,9})"
)


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def parse_address(text: str) -> Address:
    match = _ADDRESS.fullmatch(text.strip())
    if not match:
        raise InputError(f"{quoted(text)} is not HOST:PORT, such as 127.0.0.1:30005 or [::1]:30005")
    if not 1 <= int(match["port"]) <= 65535:
        raise InputError(f"{quoted(text)}: a port is between 1 and 65535")
    return Address(match["ipv6"] or match["host"], int(match["port"]))
