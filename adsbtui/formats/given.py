"""What the user says of the input, where its bytes do not tell. It needs no NumPy."""

from datetime import tzinfo
from typing import NamedTuple

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import quoted

ASTERIX_EDITIONS = ("2.1", "2.2", "2.3", "2.4", "2.5", "2.6", "2.7")


class Given(NamedTuple):
    """With a file's content, these decide its messages. Each is None unless the user gave it."""

    zone: tzinfo | None = None
    """The zone of times in files and their names that carry none."""
    start: int | None = None
    """When input without dates began."""
    asterix_edition: str | None = None
    """One of `ASTERIX_EDITIONS`, instead of the one that is detected."""


NOTHING_GIVEN = Given()


def parse_asterix_edition(text: str) -> str:
    edition = text.strip()
    if edition not in ASTERIX_EDITIONS:
        raise InputError(
            f"{quoted(text)} is not an edition of CAT021 that can be analysed; those are "
            f"{ASTERIX_EDITIONS[0]} to {ASTERIX_EDITIONS[-1]}"
        )
    return edition
