"""A format that we know and do not read is named, with what to do instead."""

import sqlite3
import struct
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from adsbtui import analyze
from adsbtui.basics.errors import InputError
from tests.support.frames import archive_text, beast, mixed_rows, position, write

CASES = Path(__file__).parents[1] / "data" / "cases"
NOISE = np.random.default_rng(1).normal(size=100_000)


def database():
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.execute("create table flights (icao)")
        return connection.serialize()


FILES = {
    "counter and SBS": ((CASES / "counter-and-sbs.log").read_bytes(), "SBS.*30005"),
    "aircraft": ((CASES / "aircraft.json").read_bytes(), "aircraft.json.*30005"),
    "one long line": ('{"now":1,"aircraft":[' + '{"hex":"123401"},' * 9000, "aircraft.json"),
    "trace": ('{"icao":"123401",\n"trace":[\n[0.5,50.1,14.2]]}', "readsb trace.*30005"),
    "states": ('{"time":1790000000,"states":[["123401"]]}', "OpenSky state vectors.*rawmsg"),
    "state table": ("time,icao24,lat,lon,baroaltitude\n1790000000,123401,50,14,9\n", "OpenSky"),
    "table": ("Timestamp;Callsign;Position;Altitude\n1;CSA1;50,14;900\n", "decoded values"),
    "UAT": (f"-00{'a1' * 17};rs=1;\n" * 3, "UAT.*1090"),
    "UAT of ADSBee": (f"#UAT*-00{'a1' * 17};(-70,3,0)\n" * 3, "UAT.*1090"),
    "unsigned I/Q": ((NOISE * 5 + 128).astype("u1").tobytes(), "I/Q.*--ifile"),
    "16-bit I/Q": ((NOISE * 300).astype("<i2").tobytes(), "I/Q"),
    "float I/Q": ((NOISE / 10).astype("<f4").tobytes(), "I/Q"),
    "pcap": (struct.pack("<I20x", 0xA1B2C3D4) + beast(position()) * 9, "capture.*TCP stream"),
    "SQLite": (database(), "SQLite.*export"),
    "comments": (f"# {position()}\n", "frames are in comments"),
}


@pytest.mark.parametrize("name", FILES)
def test_the_format_is_named(name):
    content, message = FILES[name]
    with pytest.raises(InputError, match=message):
        analyze(write("input", content))


def test_in_a_folder_it_is_a_warning():
    write("folder/aircraft.json", FILES["aircraft"][0])
    write("folder/good.csv", archive_text(mixed_rows(3)))
    assert any("holds decoded values" in warning for warning in analyze("folder")["warnings"])
