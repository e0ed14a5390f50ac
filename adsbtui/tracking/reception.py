"""How far each receiver hears, by bearing and altitude: a pass of its own, after the tracker's.

1. `sample_of` keeps one position report in `ONE_IN`. The report's own bits decide, so every
   receiver's copy of it is kept too, however late that is stamped.
2. When the hour is over, its spans tell which reports were healthy, plausible fixes. A span also
   tells where its aircraft was, which is enough to decode a single report.
3. Each such report is entered in the table of every receiver that heard it.
"""

import math
from typing import Annotated, Literal, NamedTuple, TypeAlias, TypedDict

import numpy as np

import adsbtui.modes.compilable  # noqa: F401
from adsbtui.basics.geo import EARTH_RADIUS_KM, KM_PER_NM
from adsbtui.basics.jit import inlined, kernel, unsigned, within
from adsbtui.basics.records import (
    Bool,
    Bools,
    Float64,
    Int32,
    Int64,
    Ints,
    Records,
    RecordType,
    select,
)
from adsbtui.formats import reports
from adsbtui.formats.messages import Fate, Message, Messages
from adsbtui.modes import me
from adsbtui.modes.altitude import NO_ALTITUDE, pressure_altitude
from adsbtui.modes.cpr import decode_near
from adsbtui.modes.me import bits
from adsbtui.tracking import condition
from adsbtui.tracking.admission import address_of
from adsbtui.tracking.checks.horizon import Site, Sites, is_beyond
from adsbtui.tracking.copies.loops import WINDOW
from adsbtui.tracking.locate import MAX_KM_PER_MICROSECOND, SLACK_KM, flat_km_squared
from adsbtui.tracking.records import Kind, Rules, Spans

ONE_IN = 17
"""About one report in eight seconds, or in a nautical mile. A prime lets every bit take part."""
SECTOR_DEG = 10
SECTORS = 360 // SECTOR_DEG
LAYER_FT = 10_000
LAYERS = 4
"""Layer n is from n times `LAYER_FT`. The first has no lower limit, and the last no upper."""
STEPS_PER_NM = 10

_BEST_TYPE_CODE = 9
_WORST_TYPE_CODE = 12
_WORST_NIC = 7
_WORST_NUC_P = 6
"""The last three say the same."""
_FEWEST_FIXES = 3
"""A bad frame can pass for a fix after a pause, but then its span stays shorter than this."""
_NONE = -1
_MOST_LOOKED_BACK = 256
"""Bounds the search for a report's other copies, should time stand still."""

_RangePerLayer: TypeAlias = Annotated[list[int], ("i4", LAYERS)]


class Sector(TypedDict):
    """What one receiver heard in one sector of bearings."""

    fixes: Int32
    """The number of sampled fixes."""
    alone: Int32
    """Those that no other receiver heard."""
    aircraft: Int32
    farthest: _RangePerLayer
    """For each layer, in steps of `STEPS_PER_NM`, rounded up; 0 if nothing was heard."""


SectorField: TypeAlias = Literal["fixes", "alone", "aircraft", "farthest"]
Sectors: TypeAlias = Records[Sector, SectorField]
SECTOR = RecordType[Sector, SectorField](Sector)


class Follower(TypedDict):
    """How far the sample has got through the position spans of one aircraft."""

    span: Int64
    end: Int64
    """The index after its last span."""
    latest: Int64
    """Its latest believed report in the sample, or `_NONE`."""


FollowerField: TypeAlias = Literal["span", "end", "latest"]
Followers: TypeAlias = Records[Follower, FollowerField]
FOLLOWER = RecordType[Follower, FollowerField](Follower)


class Hearing(TypedDict):
    """What became of one message of the sample."""

    lat: Float64
    lon: Float64
    aircraft: Int64
    """An index into the followers."""
    before: Int64
    """The believed report of its aircraft before this one, or `_NONE`."""
    is_believed: Bool
    is_copy: Bool
    """Another receiver delivered the report first."""
    is_shared: Bool


HearingField: TypeAlias = Literal[
    "lat", "lon", "aircraft", "before", "is_believed", "is_copy", "is_shared"
]
Hearings: TypeAlias = Records[Hearing, HearingField]
HEARING = RecordType[Hearing, HearingField](Hearing, align=True)


class Heard(NamedTuple):
    """An hour's reception."""

    fixes: int
    """The sampled fixes, each counted once however many receivers heard it."""
    sectors: Sectors
    """`SECTORS` records for one receiver after another, clockwise from north."""


@kernel
def _pick(messages: Messages, picked: Ints) -> int:
    count = 0
    for number in range(len(messages)):
        message = messages[unsigned(number)]
        field = message["me"]
        type_code = bits(field, me.TYPE_CODE)
        is_healthy = (type_code >= _BEST_TYPE_CODE) & (type_code <= _WORST_TYPE_CODE)
        if message["size"] >= reports.REPORT:
            is_healthy = _is_healthy_report(message)
        # With `&` there is one branch, which is seldom taken and so is well predicted.
        if is_healthy & (unsigned(field) % unsigned(ONE_IN) == 0) and _was_tracked(message):
            picked[count] = number
            count += 1
    return count


@inlined
def _is_healthy_report(row: Message) -> bool:
    if row["size"] == reports.DETAILS or reports.is_on_ground(row):
        return False
    worst = _WORST_NUC_P if reports.version_of(row) == 0 else _WORST_NIC
    return reports.has_position(row) and bits(int(row["parity"]), reports.LEVEL) >= worst


@inlined
def _was_tracked(message: Message) -> bool:
    """Whether it, or the message of which it is a copy, went to its aircraft."""
    fate = message["fate"]
    if fate == Fate.COUNTED.value or fate == Fate.DUPLICATE.value:
        return True
    return bool(fate == Fate.OUTSIDE_AREA.value or fate == Fate.UNLOCATED.value)


def sample_of(tracked: Messages) -> Messages:
    """A copy of the healthy airborne reports that are looked at."""
    picked = np.empty(len(tracked), np.int32)
    return select(tracked, picked[: _pick(tracked, picked)])


@inlined
def _match_copies(number: int, sample: Messages, hearings: Hearings) -> bool:
    """Marks the report's earlier copies. Returns whether its receiver is new to it."""
    message = sample[number]
    hearing = hearings[number]
    earlier = hearing["before"]
    for _ in range(_MOST_LOOKED_BACK):
        if earlier == _NONE or not within(message["time"] - sample[earlier]["time"], WINDOW):
            break
        other = hearings[earlier]
        if sample[earlier]["me"] == message["me"]:
            if sample[earlier]["receiver"] == message["receiver"]:
                return False
            hearing["is_copy"] = True
            hearing["lat"] = other["lat"]
            hearing["lon"] = other["lon"]
            hearing["is_shared"] = True
            other["is_shared"] = True
        earlier = other["before"]
    return True


@inlined
def _is_in_good_span(follower: Follower, time: int, spans: Spans, is_good: Bools) -> bool:
    """Moves on to the span of this moment. With coarse times there may be several."""
    while follower["span"] < follower["end"] and spans[follower["span"]]["last"] < time:
        follower["span"] += 1
    index = follower["span"]
    while index < follower["end"] and spans[index]["first"] <= time:
        if not is_good[index]:
            return False
        index += 1
    return index > follower["span"]


@inlined
def _locate(
    number: int, sample: Messages, hearings: Hearings, spans: Spans, follower: Follower
) -> bool:
    """Decodes a report against the last known place in its span, if it is within reach of that."""
    span = spans[follower["span"]]
    hearing = hearings[number]
    if sample[number]["size"] == reports.REPORT:
        hearing["lat"], hearing["lon"] = reports.position_of(sample[number])
        return True
    near_lat = float(span["lat"])
    near_lon = float(span["lon"])
    since = span["first"]
    before = hearing["before"]
    if before != _NONE and not hearings[before]["is_copy"] and sample[before]["time"] > since:
        near_lat = hearings[before]["lat"]
        near_lon = hearings[before]["lon"]
        since = sample[before]["time"]
    lat, lon = decode_near(sample[number]["me"], near_lat, near_lon)
    if math.isnan(lat):
        return False
    hearing["lat"] = lat
    hearing["lon"] = lon
    reach = SLACK_KM + MAX_KM_PER_MICROSECOND * abs(sample[number]["time"] - since)
    return flat_km_squared(lat, lon, near_lat, near_lon) <= reach * reach


@kernel
def _follow(
    sample: Messages, hearings: Hearings, spans: Spans, is_good: Bools, followers: Followers
) -> None:
    for number in range(len(sample)):
        message = sample[number]
        hearing = hearings[number]
        follower = followers[hearing["aircraft"]]
        hearing["before"] = follower["latest"]
        if not _match_copies(number, sample, hearings):
            continue
        if not hearing["is_copy"]:
            if message["fate"] == Fate.DUPLICATE.value:
                continue
            if not _is_in_good_span(follower, message["time"], spans, is_good):
                continue
            if not _locate(number, sample, hearings, spans, follower):
                continue
        hearing["is_believed"] = True
        follower["latest"] = number


@inlined
def _sector_and_range(site: Site, lat: float, lon: float) -> tuple[int, int]:
    """On the sphere: at 250 NM a flat map is wrong by degrees of bearing."""
    here = math.radians(site["lat"])
    there = math.radians(lat)
    apart = math.radians(lon - site["lon"])
    toward = math.cos(there) * math.cos(apart)
    east = math.cos(there) * math.sin(apart)
    north = math.cos(here) * math.sin(there) - math.sin(here) * toward
    sector = int((math.degrees(math.atan2(east, north)) + 360) / SECTOR_DEG) % SECTORS
    km = EARTH_RADIUS_KM * math.asin(min(math.sqrt(east * east + north * north), 1.0))
    return sector, int(km / KM_PER_NM * STEPS_PER_NM) + 1


@inlined
def _altitude(message: Message) -> int:
    if message["size"] == reports.REPORT:
        return reports.altitude_of(message)
    return pressure_altitude(message["me"])


@kernel
def _enter(
    sample: Messages,
    hearings: Hearings,
    rules: Rules,
    sites: Sites,
    rows: Ints,
    seen: Ints,
    sectors: Sectors,
) -> None:
    """`seen` has, by row and aircraft, a bit for each sector in which that aircraft is counted."""
    for number in range(len(sample)):
        hearing = hearings[number]
        receiver = sample[number]["receiver"]
        row = rows[receiver]
        feet = _altitude(sample[number])
        if not hearing["is_believed"] or row == _NONE or feet == NO_ALTITUDE:
            continue
        # The tracker checked the horizon only of the receiver that was first.
        if is_beyond(sites[receiver], hearing["lat"], hearing["lon"], feet, rules):
            continue
        bearing, steps = _sector_and_range(sites[receiver], hearing["lat"], hearing["lon"])
        sector = sectors[row * SECTORS + bearing]
        layer = min(max(feet, 0) // LAYER_FT, LAYERS - 1)
        sector["farthest"][layer] = max(sector["farthest"][layer], steps)
        sector["fixes"] += 1
        if not hearing["is_shared"]:
            sector["alone"] += 1
        if seen[row, hearing["aircraft"]] & (1 << bearing) == 0:
            seen[row, hearing["aircraft"]] |= 1 << bearing
            sector["aircraft"] += 1


def _good_spans(spans: Spans) -> Bools:
    conditions = spans["condition"]
    is_good: Bools = (bits(conditions, condition.IS_FIX) == 1) & ~np.isnan(spans["lat"])
    is_good &= bits(conditions, condition.FAILS) == 0
    is_good &= bits(conditions, condition.UNTIMED) == 0
    is_good &= (spans["count"] >= _FEWEST_FIXES) | (bits(conditions, condition.DECODED) == 1)
    return is_good


def heard_by(
    receivers: list[int],
    sample: Messages,
    spans: Spans,
    addresses: Ints,
    rules: Rules,
    sites: Sites,
) -> Heard:
    """The reception of some receivers, whose sites must be known.

    `spans` are all of the hour's, each aircraft's in time order, and `addresses` has the address
    for each value of their `aircraft`.
    """
    sectors = SECTOR.zeros(len(receivers) * SECTORS)
    if not receivers or not len(sample) or not len(addresses):
        return Heard(0, sectors)
    implausible = addresses[spans["aircraft"][bits(spans["condition"], condition.IMPLAUSIBLE) == 1]]
    positions = np.flatnonzero(bits(spans["condition"], condition.KIND) == Kind.POSITION)
    owners = addresses[spans["aircraft"][positions]]
    order = np.argsort(owners, kind="stable")
    spans = select(spans, positions[order])
    owners = owners[order]

    wanted, aircraft = np.unique(address_of(sample["head"]), return_inverse=True)
    followers = FOLLOWER.zeros(len(wanted))
    followers["span"] = np.searchsorted(owners, wanted, "left")
    followers["end"] = np.searchsorted(owners, wanted, "right")
    followers["latest"] = _NONE
    hearings = HEARING.zeros(len(sample))
    hearings["aircraft"] = aircraft
    _follow(sample, hearings, spans, _good_spans(spans) & ~np.isin(owners, implausible), followers)

    rows = np.full(len(sites), _NONE, np.int64)
    rows[receivers] = np.arange(len(receivers))
    seen = np.zeros((len(receivers), len(wanted)), np.int64)
    _enter(sample, hearings, rules, sites, rows, seen, sectors)
    return Heard(int(np.count_nonzero(hearings["is_believed"] & ~hearings["is_copy"])), sectors)
