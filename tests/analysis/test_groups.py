"""Who the aircraft are, and the totals of their groups."""

import csv
import gzip
import io
import random
from itertools import pairwise

import numpy as np
import pytest

from adsbtui.analysis.tallies.fleet import iso_times
from adsbtui.basics.times import iso
from adsbtui.identity.callsigns import callsigns
from adsbtui.identity.countries import address_blocks, country_of
from adsbtui.identity.operators import operator_of
from adsbtui.modes.decoded import callsign
from adsbtui.report.csv_files import csv_files
from adsbtui.report.document import sections
from tests.support.frames import analyse, field, frame, status, track, velocity, write

TAR1090 = '000001;;;10;;;Miscode;\n461F31;OH-LWA;A359;00;"AIRBUS;;;\n461F32;OH-ABC;;00;;;;\n'
OPENSKY = (
    '"icao24","registration","model","typecode"\r\n"","","",""\r\n'
    '"461f31","OH-LWA","A350, ""XWB""","A359"\r\n"461f32","OH-ABC"\r\n'
)
NEWER_OPENSKY = (
    "'icao24','timestamp','notes','registration','typecode'\n"
    "'461f31',0,'two,\nlines','OH-LWA','A359'\n'461f32',0,'','OH-ABC',''\n"
)


def flight(address, name, category=(4, 3), **announced):
    letters = [(9 + 6 * n, 14 + 6 * n, ord(letter) % 64) for n, letter in enumerate(name.ljust(8))]
    identification = field((1, 5, category[0]), (6, 8, category[1]), *letters)
    return [
        (0, status(address=address, **announced)),
        (0, velocity(address=address)),
        (0.7, frame(identification, address)),
        *track(1, 40, address=address),
    ]


TRAFFIC = [
    *flight(0x461F31, "FIN7AB", category=(4, 5)),
    *flight(0x461F32, "OHABC", category=(3, 1), sda=0),
    *flight(0x4CA123, "FIN12", version=1),
    *flight(0xF00001, "N123AB", category=(4, 0)),
]


def with_database(content):
    if content is not None:
        write("lab/planes", content)
    return analyse(TRAFFIC, config=write("lab/config.yaml", "aircraft_database: planes\n"))


def table(result, name):
    return list(csv.DictReader(io.StringIO(csv_files(result, sections(result))[name])))


@pytest.mark.parametrize(
    ("address", "country"),
    [
        ("000000", None),
        ("004000", "Zimbabwe"),
        ("45FFFF", "Denmark"),
        ("460000", "Finland"),
        ("467FFF", "Finland"),
        ("49D3D3", "Czechia"),
        ("AFFFFF", "United States"),
        ("B00000", None),
        ("FFFFFF", None),
        ("~461F31", None),
    ],
)
def test_country(address, country):
    assert country_of(address) == country


def test_blocks_are_ordered_prefixes_that_do_not_overlap():
    blocks = address_blocks()
    assert all(one.last < other.first for one, other in pairwise(blocks))
    for first, last, country in blocks:
        size = last - first + 1
        assert (size.bit_count(), first % size) == (1, 0), country


@pytest.mark.parametrize("name", [None, "OHABC", "N123AB", "FIN", "AY123", "FIN#1", "FINN1"])
def test_no_operator(name):
    assert operator_of(name) is None


def test_only_its_registration_tells_some_callsigns_from_a_flight():
    assert operator_of("RPC1234") == "RPC"
    assert operator_of("RPC1234", "RP-C1234") is None


def test_callsigns_agree_with_pymodes():
    chance = random.Random(1)
    fields = [0, *(chance.randint(1, 4) << 51 | chance.getrandbits(51) for _ in range(500))]
    assert callsigns(np.array(fields)) == list(map(callsign, fields))


def test_the_fleets_times_are_spelled_as_all_others():
    moments = [1_790_000_000_000_000 + micro for micro in (0, 999, 1000, 120_000, 999_999)]
    assert iso_times(np.array(moments)) == list(map(iso, moments))


def test_each_aircraft_says_who_it_is():
    rows = analyse(TRAFFIC)["aircraft"]
    assert [(row["country"], row["operator"], row["category"]) for row in rows] == [
        ("Finland", "FIN", "A5"),
        ("Finland", None, "B1"),
        ("Ireland", "FIN", "A3"),
        (None, None, None),
    ]
    assert "type" not in rows[0]


def test_groups_hold_their_aircraft_and_add_up_to_the_whole():
    result = with_database(TAR1090)
    groups = result["groups"]
    assert list(groups["country"]) == ["Finland", "Ireland", "unknown"]
    assert groups["country"]["Finland"]["overall"] == {"pass": 40, "fail": 40, "unknown": 0}
    assert groups["country"]["Finland"]["causes"]["equipment"] == {"aircraft": 1, "reports": 40}
    assert groups["operator"]["FIN"]["versions"] == {"1": 1, "2": 1}
    whole = result["requirements"][result["query"]["profile"]]
    for kind in ("country", "operator", "category", "type"):
        parts = groups[kind].values()
        assert sum(part["aircraft"] for part in parts) == 4
        for outcome, count in whole["overall"].items():
            assert sum(part["overall"][outcome] for part in parts) == count
        for cause, totals in whole["causes"].items():
            assert sum(part["causes"][cause]["reports"] for part in parts) == totals["reports"]
    line = table(result, "groups")[0]
    assert (line["By"], line["Group"], line["Passing"]) == ("country", "Finland", "0.5")


@pytest.mark.parametrize(
    "content",
    [TAR1090, gzip.compress(TAR1090.encode(), mtime=0), "\ufeff" + OPENSKY, NEWER_OPENSKY],
)
def test_databases(content):
    result = with_database(content)
    found = [(row["registration"], row["type"]) for row in result["aircraft"]]
    assert found == [("OH-LWA", "A359"), ("OH-ABC", None), (None, None), (None, None)]
    assert list(result["groups"]["type"]) == ["unknown", "A359"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "No such file"),
        ("", "neither"),
        ("<html>Not found</html>", "neither"),
        (gzip.compress(TAR1090.encode(), mtime=0)[:-12], "cut short"),
    ],
)
def test_a_bad_database_is_a_warning(content, words):
    result = with_database(content)
    (warning,) = (text for text in result["warnings"] if "aircraft database" in text)
    assert words in warning
    assert "planes" in warning
    assert "type" not in result["groups"]
    assert result["aircraft"][0]["country"] == "Finland"


def test_the_databases_text_is_no_formula_and_no_control_code():
    result = with_database(b"461F31;=1+1;@A\x1b\xff;00;;;;\n")
    line = next(line for line in table(result, "aircraft") if line["Address"] == "461F31")
    assert (line["Registration"], line["Type"]) == ("'=1+1", "'@A?\ufffd")
    assert "'@A?\ufffd" in [line["Group"] for line in table(result, "groups")]
