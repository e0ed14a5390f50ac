"""Formats that we recognise and do not read. Each says what to do instead."""

import re

from adsbtui.basics.errors import InputError
from adsbtui.formats.head import Head

_TAR_SIGNATURE_AT = 257
_SBS_LINE = re.compile(r"""^"?(MSG|AIR|STA|ID|SEL|CLK)"?[,;\t]""", re.MULTILINE)


def refuse_zip(head: Head) -> None:
    if head.data.startswith(b"PK\x03\x04"):
        raise InputError("this is a zip file or a spreadsheet: unpack it, or save it as CSV")


def refuse_tar(head: Head) -> None:
    if head.data.startswith(b"ustar", _TAR_SIGNATURE_AT):
        raise InputError("this is a tar file: unpack it first")


def refuse_sbs(head: Head) -> None:
    if head.sample_has(_SBS_LINE):
        raise InputError(
            "SBS (BaseStation) text carries no quality indicators; "
            "record the receiver's Beast port (30005) or AVR port (30002) instead"
        )
