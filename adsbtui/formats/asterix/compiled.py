"""The kernel, which reads blocks as `blocks.BlockParser` does, and stops at any that needs thought.

It takes a block of CAT021 only if it is sound under the layout that its station used last, and
another block follows it. It takes a block of another category only if nothing within it looks like
the start of CAT021. Rows are written while a block is walked, and count only once it has fitted.
"""

from typing import Literal, TypedDict

from adsbtui.basics.byte_reads import big_endian, byte
from adsbtui.basics.jit import inlined, kernel
from adsbtui.basics.records import Bytes, Int64, Ints, RecordType
from adsbtui.formats.asterix.compiled_records import (
    DOUBTFUL,
    STATION,
    has,
    is_unsupported,
    readsb_proof,
    store_record,
)
from adsbtui.formats.asterix.compiled_walk import MISFIT, Steps, walk_record
from adsbtui.formats.asterix.headers import (
    FOLLOWING_BYTES,
    HAS_STATION,
    NO_BLOCK,
    NO_TIME,
    USUAL_FIRST_BITS,
    block_length,
    is_usual_header,
    is_zeros,
    next_block,
)
from adsbtui.formats.asterix.records import FX, READSB_STATION
from adsbtui.formats.asterix.signature import CAT021, HEADER_BYTES
from adsbtui.formats.asterix.stations import UNKNOWN, Proof
from adsbtui.formats.messages import Fate, Messages
from adsbtui.formats.reports import store_skipped


class State(TypedDict):
    """Where the kernel stands. It changes these only for whole blocks."""

    datagram: Int64
    at: Int64
    count: Int64
    """The rows that are filled."""
    proof: Int64
    """A `Proof`."""
    unsupported: Int64
    """Usable records whose version the station does not support."""


STATE = RecordType[State, Literal["datagram", "at", "count", "proof", "unsupported"]](State)


@inlined
def _first_station(data: Bytes, at: int, stop: int) -> int:
    """The station of the record that begins here, which is the first item in every layout."""
    if at >= stop or not byte(data, at) & HAS_STATION:
        return UNKNOWN
    while at < stop and byte(data, at) & FX:
        at += 1
    return big_endian(data, at + 1, 2) if at + 3 <= stop else UNKNOWN


@inlined
def _may_hide_block(data: Bytes, at: int, stop: int, end: int) -> bool:
    for place in range(at + 1, min(stop, end - HEADER_BYTES)):
        first_bits = byte(data, place + HEADER_BYTES) & USUAL_FIRST_BITS
        if byte(data, place) == CAT021 and first_bits == USUAL_FIRST_BITS:
            return True
    return False


@inlined
def _read_records(
    state: State,
    steps: Steps,
    layouts: Ints,
    receivers: Ints,
    places: Ints,
    data: Bytes,
    at: int,
    stop: int,
    out: Messages,
) -> bool:
    """Reads the records of one block, and tells whether they were taken."""
    station = _first_station(data, at, stop)
    if station == UNKNOWN or layouts[station] == UNKNOWN:
        return False
    layout = layouts[station]
    count = state["count"]
    proof = state["proof"]
    unsupported = 0
    while not is_zeros(data, at, stop):
        at, present = walk_record(steps, layout, places, data, at, stop)
        if at == MISFIT or count + 2 > len(out):
            return False
        if has(present, STATION):
            station = big_endian(data, places[STATION], 2)
        if layouts[station] != layout:
            return False
        is_old = steps[layout]["is_old"]
        is_readsb = False
        if station == READSB_STATION and not is_old:
            proof = max(proof, readsb_proof(data, places, present))
            is_readsb = proof == Proof.NONE.value
        rows = store_record(out, count, data, places, present, is_old, is_readsb)
        if rows == DOUBTFUL:
            return False
        out[count]["receiver"] = receivers[station]
        count += rows
        report = out[count - 1]
        report["receiver"] = receivers[station]
        if report["fate"] == Fate.COUNTED.value and is_unsupported(data, places, present):
            unsupported += 1
    state["count"] = count
    state["proof"] = proof
    state["unsupported"] += unsupported
    return True


@kernel
def read_blocks(
    state: State,
    steps: Steps,
    layouts: Ints,
    receivers: Ints,
    other_blocks: Ints,
    places: Ints,
    data: Bytes,
    starts: Ints,
    ends: Ints,
    is_last: bool,
    out: Messages,
    row_ends: Ints,
) -> None:
    """Reads on through the stretches `data[starts[n]:ends[n]]`, until a block is not for it.

    `row_ends[n]` is set to the count of rows once stretch n is done. Unless `is_last`, more bytes
    will follow the stretch. `places` is scratch, and a word of padding must follow `data`.
    """
    while state["datagram"] < len(ends):
        at = state["at"]
        end = ends[state["datagram"]]
        if at == end and is_last:
            row_ends[state["datagram"]] = state["count"]
            state["datagram"] += 1
            if state["datagram"] < len(ends):
                state["at"] = starts[state["datagram"]]
            continue
        if at + HEADER_BYTES > end or not is_usual_header(data, at, end):
            return
        stop = at + block_length(data, at)
        if stop > (end if is_last else end - FOLLOWING_BYTES):
            return
        following = next_block(data, stop, end)
        if following == NO_BLOCK:
            return
        if byte(data, at) == CAT021:
            first = at + HEADER_BYTES
            if first < stop and not _read_records(
                state, steps, layouts, receivers, places, data, first, stop, out
            ):
                return
        elif state["count"] == len(out) or _may_hide_block(data, at, stop, end):
            return
        else:
            row = out[state["count"]]
            store_skipped(row, Fate.OTHER_CATEGORY.value, 0)
            row["time"] = NO_TIME
            row["receiver"] = 0
            state["count"] += 1
            other_blocks[byte(data, at)] += 1
        state["at"] = following
