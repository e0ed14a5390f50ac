"""The state that an aircraft's address was allocated to.

`address_blocks.csv` holds the allocations of ICAO Annex 10, Volume III, Part I, Chapter 9, in order
of address, with the states' short names. The blocks that ICAO keeps for special use are left out.
"""

import csv
from bisect import bisect_right
from functools import cache
from importlib.resources import files
from typing import NamedTuple


class AddressBlock(NamedTuple):
    """The addresses from `first` to `last`, both included."""

    first: int
    last: int
    country: str


@cache
def address_blocks() -> list[AddressBlock]:
    text = files("adsbtui.identity").joinpath("address_blocks.csv").read_text("utf-8")
    return [
        AddressBlock(int(row["first"], 16), int(row["last"], 16), row["country"])
        for row in csv.DictReader(text.splitlines())
    ]


@cache
def _firsts() -> list[int]:
    return [block.first for block in address_blocks()]


def country_of(address: str) -> str | None:
    """None for an address that no state has, or that `~` marks as not an ICAO address."""
    if address.startswith("~"):
        return None
    number = int(address, 16)
    block = address_blocks()[bisect_right(_firsts(), number) - 1]
    return block.country if block.first <= number <= block.last else None
