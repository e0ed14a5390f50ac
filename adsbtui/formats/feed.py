"""A receiver's byte stream, whose format shows only in its bytes."""

import re

from adsbtui.formats.asterix.signature import is_asterix_stream
from adsbtui.formats.avr import AvrParser
from adsbtui.formats.beast import BeastParser, RadarcapeStatus, looks_like_beast
from adsbtui.modes.frame import Frame, is_sound_squitter

UNDECIDED_LIMIT = 64 * 1024
PORTS_TO_TRY = "try port 30005 (Beast) or 30002 (AVR); on a Radarcape, 10003"

_ASTERIX = "ASTERIX, which has no raw frames to record"
_FOR_ASTERIX = f"save the stream to a file for adsbtui analyze, or {PORTS_TO_TRY}"
_OTHER_FORMATS = {
    "SBS (BaseStation) text, which has no quality indicators": re.compile(
        rb"(?m)^(MSG|AIR|STA|ID|SEL|CLK),\d*,"
    ),
    "HTTP, as a web server does": re.compile(rb"(?i)\A\s*(HTTP/\d|<!DOCTYPE|<html)"),
    "SSH": re.compile(rb"\ASSH-\d"),
    "JSON": re.compile(rb'\A\s*\{\s*"'),
}


class WrongFeedError(Exception):
    """The port sends something that we cannot record. The text says what to try."""

    def __init__(self, what: str = "neither Beast nor AVR", advice: str = PORTS_TO_TRY) -> None:
        super().__init__(f"sends {what}; {advice}")


class FeedParser:
    """Parses Beast or AVR. Bytes wait in `undecided` until they show which, so none is lost."""

    def __init__(self) -> None:
        self._parser: BeastParser | AvrParser | None = None
        self.undecided = b""

    @property
    def format(self) -> str | None:
        if self._parser is None:
            return None
        return "beast" if isinstance(self._parser, BeastParser) else "avr"

    @property
    def status(self) -> RadarcapeStatus | None:
        return self._parser.status if isinstance(self._parser, BeastParser) else None

    def feed(self, data: bytes) -> list[Frame]:
        """Raises `WrongFeedError` once it is clear that this is something else."""
        if self._parser:
            return self._parser.feed(data)
        self.undecided += data
        data = self.undecided
        beast = BeastParser()
        avr = AvrParser()
        as_beast = beast.feed(data)
        as_avr = avr.feed(data)
        # Noise can pass for a Beast record, but hardly for an AVR one, and never for a sound frame.
        has_sound_frame = any(is_sound_squitter(frame.data) for frame in as_beast)
        if not has_sound_frame and not as_avr and is_asterix_stream(data):
            raise WrongFeedError(_ASTERIX, _FOR_ASTERIX)
        if has_sound_frame or (looks_like_beast(data) and not as_avr):
            self._parser = beast
            self.undecided = b""
            return as_beast
        if as_avr:
            self._parser = avr
            self.undecided = b""
            return as_avr
        for what, signature in _OTHER_FORMATS.items():
            if signature.search(data):
                raise WrongFeedError(what)
        if len(data) > UNDECIDED_LIMIT:
            raise WrongFeedError
        return []
