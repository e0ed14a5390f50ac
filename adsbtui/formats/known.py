"""The table of file formats. docs/extending-formats.md says how to add one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import BinaryIO

from adsbtui.formats import avr, beast, json_lines, legacy, logs, parquet, refused, table_layout
from adsbtui.formats.asterix import recognition as asterix
from adsbtui.formats.asterix.reader import AsterixReader
from adsbtui.formats.avr_compiled import avr_kernel
from adsbtui.formats.beast_compiled import BeastReader
from adsbtui.formats.found import Format
from adsbtui.formats.head import SAMPLE_LINES, Head
from adsbtui.formats.json_compiled import json_kernel
from adsbtui.formats.legacy_compiled import legacy_kernel
from adsbtui.formats.messages import Receivers
from adsbtui.formats.protocols import Kernel, Reader
from adsbtui.formats.table_compiled import table_kernel


@dataclass(frozen=True)
class KnownFormat:
    """A row of the table: all that the rest of the program knows of a format."""

    name: str
    """As results show it."""
    recognise: Callable[[Head], Format | None]
    """Gives the plain parser, set up for this file, or None if the file is something else.
    Raises `InputError` to refuse the file."""
    kernel: Callable[[Format, Receivers], Kernel | None] | None = None
    """Gives the compiled parser of a text format."""
    reader: Callable[[Format, Receivers], Reader] | None = None
    """Gives the compiled reader of a binary format."""
    unpack: Callable[[BinaryIO], Iterator[bytes]] | None = None
    """For a format that needs a seekable file: gives its content in another of these formats."""
    hourly: bool = False
    """Files come by the thousand, each of an hour, so only their two ends are looked at."""
    lines_to_judge: int | None = None
    """How many lines are enough to tell when a file begins; None for all of its head."""
    spans_files: bool = False
    """A record may begin in one file and end in the next."""
    decoded: str | None = None
    """For a format of decoded reports, which has no frames: its name in a sentence."""


# The first row that recognises a file has it. So binary formats come before text, and strict
# formats before tolerant ones.
FORMATS = [
    KnownFormat("container", refused.refuse_container),
    KnownFormat("parquet", parquet.recognise, unpack=parquet.as_csv),
    KnownFormat("asterix", asterix.recognise, reader=AsterixReader, decoded="ASTERIX"),
    KnownFormat("beast", beast.recognise, reader=BeastReader, spans_files=True),
    KnownFormat("samples", refused.refuse_samples),
    KnownFormat("decoded-json", refused.refuse_decoded_json),
    KnownFormat("empty", table_layout.recognise_empty),
    KnownFormat(
        "archive",
        table_layout.recognise_archive,
        table_kernel,
        hourly=True,
        lines_to_judge=SAMPLE_LINES,
    ),
    KnownFormat(
        "legacy", legacy.recognise, legacy_kernel, hourly=True, lines_to_judge=SAMPLE_LINES
    ),
    KnownFormat("raw-log", legacy.recognise_raw_log, hourly=True),
    KnownFormat("json-lines", json_lines.recognise, json_kernel),
    KnownFormat("sbs", refused.refuse_sbs),
    KnownFormat("comments", refused.refuse_comments),
    KnownFormat("log", logs.recognise),
    KnownFormat("table", table_layout.recognise, table_kernel),
    KnownFormat("avr", avr.recognise, avr_kernel),
    KnownFormat("hex", avr.recognise_hex, avr_kernel),
    KnownFormat("other-text", refused.refuse_other_text),
]


def row_of(found: Format) -> KnownFormat:
    """The row that says how to read this file's bytes, once they are unpacked."""
    name = found.unpacks_to or found.name
    return next(row for row in FORMATS if row.name == name)
