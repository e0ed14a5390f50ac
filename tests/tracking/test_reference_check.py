"""Traffic from elsewhere is never placed around the reference."""

import pytest

from adsbtui import analyze
from tests.support.frames import PRAGUE, analyse, position, track, write

CZECHIA = {"bbox": (12.1, 48.54, 18.86, 51.06), "reference": PRAGUE}
PITTSBURGH = (40.49, -80.23)


def untimed(name, at, count=6):
    return write(name, "".join(f"*{text};\n" for _, text in track(0, count, at=at)))


@pytest.mark.parametrize("at", [PITTSBURGH, (33.4, -112.0), (50.0, 20.5)])
@pytest.mark.parametrize("count", [2, 6000])
def test_an_untimed_file_from_elsewhere(at, count):
    result = analyze(untimed("far.avr", at, count), **CZECHIA)
    assert result["input"]["positions"] == {"inside": 0, "outside": 0, "unlocated": count}
    assert "does not fit" in result["warnings"][0]
    assert f"near {at[0]:.2f} N" in result["warnings"][0]


def test_each_file_is_judged_by_itself():
    untimed("files/1.avr", PITTSBURGH)
    untimed("files/2.avr", PRAGUE, 4)
    places = analyze("files", **CZECHIA)["input"]["positions"]
    assert places == {"inside": 4, "outside": 0, "unlocated": 6}


def test_reports_too_far_apart_to_pair_do_not_blame_the_reference():
    frames = [position(at=(49 + n * 0.01, 13 + n * n * 0.002), odd=n % 2) for n in range(4)]
    frames += [position(at=(49 + n * 0.4, 14), odd=n % 2, address=1) for n in range(2)]
    result = analyze(write("thin.avr", "".join(f"*{text};\n" for text in frames)), **CZECHIA)
    assert result["input"]["positions"]["inside"] == 6


@pytest.mark.parametrize("others", [[], track(0, 10, at=PITTSBURGH, address=1)])
def test_lone_surface_reports_from_far_away(others):
    result = analyse(track(0, 8, tc=7, at=PITTSBURGH, every=30) + others, **CZECHIA)
    assert result["input"]["positions"]["inside"] == result["input"]["positions"]["outside"] == 0
    assert "does not fit" in result["warnings"][0]
