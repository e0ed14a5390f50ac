"""Parquet gives what the same rows give as CSV."""

import gzip
import sys

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from adsbtui import analyze
from adsbtui.basics.errors import InputError
from tests.support.frames import T0, archive_text, figures, mixed_rows, write

ROWS = mixed_rows(10)
HEX = [text.lower() for _, text in ROWS]
MILLISECONDS = [round((T0 + time) * 1000) for time, _ in ROWS]
SECONDS = [time / 1000 for time in MILLISECONDS]
BYTES = list(map(bytes.fromhex, HEX))
EXPORTS = {
    "OpenSky": {
        "sensors": [[{"serial": 7, "mintime": time}] for time in SECONDS],
        "rawmsg": HEX,
        "mintime": SECONDS,
        "maxtime": SECONDS,
        "icao24": [text[2:8] for text in HEX],
    },
    "rs1090": {"timestamp": SECONDS, "frame": HEX, "callsign": ['a,"\n'] * len(HEX)},
    "bytes": {"at": pa.array(MILLISECONDS, pa.timestamp("ms", "Europe/Prague")), "x": BYTES},
    "hex as bytes": {"time": list(map(float, MILLISECONDS)), "x": [t.encode() for t in HEX]},
    "categories": {
        "when": pa.array(MILLISECONDS, pa.timestamp("ms")),
        "message": pa.array(HEX).dictionary_encode(),
    },
}


def export(columns):
    pq.write_table(pa.table(columns), "export", row_group_size=25)
    return "export"


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_gives_the_figures_of_its_frames(name):
    result = analyze(export({**EXPORTS[name], "receiver": ["a"] * len(HEX)}))
    expected = analyze(write("clean", archive_text(ROWS)))
    assert result["input"]["formats"] == {"parquet": 1}
    assert figures(result) == figures(expected)


def test_the_missing_extra_is_named(monkeypatch):
    path = export(EXPORTS["rs1090"])
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match=r"adsbtui\[parquet\]"):
        analyze(path)


def test_state_vectors_are_named():
    with pytest.raises(InputError, match="OpenSky state vectors"):
        analyze(export({"icao24": ["123401"], "lat": [50.0], "baroaltitude": [900.0]}))


@pytest.mark.parametrize(
    ("change", "message"), [(lambda data: data[:-9], "cut short"), (gzip.compress, "unpack it")]
)
def test_a_file_that_cannot_be_opened_says_why(change, message):
    with open(export(EXPORTS["rs1090"]), "rb") as file:
        path = write("changed", change(file.read()))
    with pytest.raises(InputError, match=message):
        analyze(path)
