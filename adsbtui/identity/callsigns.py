"""The callsigns of a whole fleet at once, for which pyModeS would take seconds."""

import string

import numpy as np

from adsbtui.basics.records import Ints

# An identification ends with eight characters, each the low six bits of its ASCII code.
_LENGTH = 8
_CHARACTER_BITS = 6
_SHIFTS = _CHARACTER_BITS * np.arange(_LENGTH)[::-1]
_ALPHABET = "#" + string.ascii_uppercase + "#" * 5 + " " + "#" * 15 + string.digits + "#" * 6
"""A code that stands for no character is shown as #."""


def callsigns(identifications: Ints) -> list[str | None]:
    """What `modes.decoded.callsign` gives for each of these ME fields."""
    codes = (identifications[:, np.newaxis] >> _SHIFTS) % len(_ALPHABET)
    characters = np.array(list(_ALPHABET))[codes]
    texts = characters.view(f"U{_LENGTH}").ravel().tolist()
    return [text.strip(" #") or None for text in texts]
