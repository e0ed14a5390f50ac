"""The `Reader` of ASTERIX."""

from dataclasses import dataclass

from adsbtui.formats.asterix.parsers import BareParser, CaptureParser
from adsbtui.formats.asterix.stations import Proof
from adsbtui.formats.asterix.timing import Timing
from adsbtui.formats.found import Format
from adsbtui.formats.messages import Messages, Receivers
from adsbtui.formats.protocols import Flaws


@dataclass(frozen=True)
class Setup:
    """What a file's head told of how to read it."""

    parser: type[BareParser | CaptureParser]
    edition: str | None
    proof: Proof
    """It holds from the first record on, though only a later one may have shown it."""
    first: int
    """A moment if the file `is_dated`, and otherwise a time of day."""
    is_dated: bool


class AsterixReader:
    def __init__(self, found: Format, receivers: Receivers) -> None:
        setup = found.setup
        assert isinstance(setup, Setup)
        self.flaws = Flaws()
        self._parser = setup.parser(receivers, setup.edition, setup.proof)
        self._timing = Timing(setup.first, setup.is_dated)

    def feed(self, chunk: bytes) -> Messages:
        return self._timing.timed(self._parser.feed(chunk))

    def finish(self, cut: bool = False) -> Messages:
        rows = self._timing.timed(self._parser.feed(b"", ended=True))
        self.flaws = Flaws(remarks=self._parser.warnings() + self._timing.warnings())
        return rows
