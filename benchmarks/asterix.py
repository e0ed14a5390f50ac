"""The row `asterix`: a first analysis of CAT021, as bare blocks and as pcap."""

import itertools
import json
from pathlib import Path

import numpy as np

from adsbtui.basics.geo import KM_PER_NM
from adsbtui.basics.times import HOUR, SECOND, to_datetime
from adsbtui.modes import me
from adsbtui.simulator import squitters
from adsbtui.simulator.schedule import lat_and_lon
from adsbtui.simulator.squitters import Slots
from adsbtui.simulator.traffic import Kind
from benchmarks.first_pass import Target, show_memory, show_speed, simulated_peers
from benchmarks.inputs import QUERY, REFERENCE, START, TRAFFIC, kept
from benchmarks.measure import fill_page_cache, first_pass
from tests.support import asterix_bytes
from tests.support.asterix_station import integrity

_TARGET = Target(20, 20)
_PERIOD = 2 * SECOND
_SENDING_STEP = SECOND // 4
_WRITERS = {"ast": asterix_bytes.bare, "pcap": asterix_bytes.pcap}
_COUNT_FILE = "records.txt"
_MEDIUM_AIRCRAFT = 3


def _add_quality(reports: np.ndarray, slots: Slots) -> None:
    version = slots.equipment("version")
    supplement = slots.equipment("nic_a")
    type_code = me.bits(squitters.position(slots).fields, me.TYPE_CODE)
    shape = (me.LAST_VERSION + 1, me.LAST_POSITION + 1, 2)
    table = np.array([integrity(v, code, a, b_or_c=a) for v, code, a in np.ndindex(shape)])
    levels = table[np.ravel_multi_index((version, type_code, supplement), shape)]
    reports["version"] = version
    reports["nic"] = levels[:, 0]
    reports["pic"] = levels[:, 1]
    reports["sda"] = slots.equipment("sda")
    for name in ("nac_v", "nac_p", "sil"):
        reports[name] = slots.claim(name)


def _reports_of(hour: int) -> np.ndarray:
    """Straight from the simulated flights, as the tests' station would take ten minutes."""
    flights = TRAFFIC.schedule.flights(hour, hour + HOUR)
    slots = TRAFFIC.heard_slots(flights, hour, hour + HOUR, Kind.POSITION, _PERIOD)
    east_speed = slots.flight["east_speed"]
    north_speed = slots.flight["north_speed"]
    knots = np.hypot(east_speed, north_speed) * 3600 / KM_PER_NM
    lat, lon = lat_and_lon(REFERENCE, slots.east, slots.north)
    reports = np.zeros(len(slots.time), asterix_bytes.REPORT)
    reports["sent"] = (slots.time // _SENDING_STEP + 1) * _SENDING_STEP
    reports["time"] = slots.time
    reports["velocity_time"] = slots.time
    reports["station"] = 20 << 8 | 1
    reports["address"] = slots.flight["address"]
    reports["callsign"] = slots.flight["callsign"]
    reports["category"] = _MEDIUM_AIRCRAFT
    reports["ground"] = slots.taxiing
    reports["lat"] = np.where(slots.lost, np.nan, lat)
    reports["lon"] = np.where(slots.lost, np.nan, lon)
    reports["feet"] = np.where(slots.taxiing, np.nan, squitters.altitude_ft(slots))
    reports["knots"] = np.where(slots.taxiing | slots.jammed, np.nan, knots)
    reports["track"] = np.degrees(np.arctan2(east_speed, north_speed))
    _add_quality(reports, slots)
    return reports[np.argsort(reports["sent"], kind="stable")]


def _recordings(least: int) -> Path:
    """A folder of hours for each of `_WRITERS`, and how many records each holds."""

    def make(folder: Path) -> None:
        for suffix in _WRITERS:
            (folder / suffix).mkdir()
        count = 0
        for hour in itertools.count(START, HOUR):
            reports = _reports_of(hour)
            for suffix, write in _WRITERS.items():
                name = f"{to_datetime(hour):%Y%m%d_%H%M%S}.{suffix}"
                (folder / suffix / name).write_bytes(write(reports, other_categories=False))
            count += len(reports)
            if count >= least:
                break
        (folder / _COUNT_FILE).write_text(str(count))

    return kept(f"asterix-{least}", make)


def throughput(least: int) -> None:
    folder = _recordings(least)
    peers = simulated_peers()
    figures = []
    for suffix in _WRITERS:
        source = folder / suffix
        first_pass("analyze", min(source.iterdir()), *QUERY, times=1)  # Compiles, if need be.
        fill_page_cache(source)
        done = first_pass("analyze", source, *QUERY)
        result = json.loads(done.stdout)
        assert result["input"]["messages"] == int((folder / _COUNT_FILE).read_text())
        assert set(result["input"]["skipped"]) - {"unlocated"} == {"outside_area"}
        assert result["trends"]
        assert result["interference"]["events"]
        assert not result["plausibility"]["aircraft"]
        figures.append(result["versions"])
        show_speed(f"asterix, as .{suffix}", source, done, peers, _TARGET)
        show_memory("", done)
    assert figures[0] == figures[1]
