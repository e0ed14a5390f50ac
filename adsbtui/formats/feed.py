"""A receiver's byte stream, whose format shows only in its bytes."""

import re

from adsbtui.formats.avr import AvrParser
from adsbtui.formats.beast import BeastParser, RadarcapeStatus, looks_like_beast
from adsbtui.modes.frame import Frame, is_squitter, remainder

UNDECIDED_LIMIT = 64 * 1024
PORTS_TO_TRY = "try port 30005 (Beast) or 30002 (AVR); on a Radarcape, 10003"

_OTHER_FORMATS = {
    "SBS (BaseStation) text, which has no quality indicators": re.compile(
        rb"(?m)^(MSG|AIR|STA|ID|SEL|CLK),\d*,"
    ),
    "HTTP, as a web server does": re.compile(rb"(?i)\A\s*(HTTP/\d|<!DOCTYPE|<html)"),
    "SSH": re.compile(rb"\ASSH-\d"),
    "JSON": re.compile(rb'\A\s*\{\s*"'),
}


class WrongFeedError(Exception):
    def __init__(self, what: str = "neither Beast nor AVR") -> None:
        super().__init__(f"sends {what}; {PORTS_TO_TRY}")


class FeedParser:
    def __init__(self) -> None:
        self._parser: BeastParser | AvrParser | None = None
        self.undecided = b""

    @property
    def format(self) -> str | None:
        return (
            None
            if self._parser is None
            else "beast"
            if isinstance(self._parser, BeastParser)
            else "avr"
        )

    @property
    def status(self) -> RadarcapeStatus | None:
        return self._parser.status if isinstance(self._parser, BeastParser) else None

    def feed(self, data: bytes) -> list[Frame]:
        """Raises `WrongFeedError` once it is clear that this is something else."""
        if self._parser:
            return self._parser.feed(data)
        data = self.undecided = self.undecided + data
        beast, avr = BeastParser(), AvrParser()
        as_beast, as_avr = beast.feed(data), avr.feed(data)
        # Noise can pass for a Beast record, but hardly for an AVR one, and never for a frame with sound parity.
        if any(is_squitter(f.data) and not remainder(f.data) for f in as_beast) or (
            looks_like_beast(data) and not as_avr
        ):
            self._parser, self.undecided = beast, b""
            return as_beast
        if as_avr:
            self._parser, self.undecided = avr, b""
            return as_avr
        for what, signature in _OTHER_FORMATS.items():
            if signature.search(data):
                raise WrongFeedError(what)
        if len(data) > UNDECIDED_LIMIT:
            raise WrongFeedError
        return []
