"""What the tables of a report say, and how they fit a terminal."""

import re

import pytest
from rich.console import Console

from adsbtui.report.compare import comparison_section
from adsbtui.report.document import sections
from adsbtui.report.model import Section
from adsbtui.report.terminal import print_sections
from tests.support.frames import analyse, mixed_rows, position, status, track, write


def printed(section: Section, width=80):
    console = Console(width=width, force_terminal=False)
    with console.capture() as capture:
        print_sections(console, [section])
    return capture.get()


def lines(result, title, width=80):
    """A section's lines, without bars and with single blanks."""
    (section,) = [section for section in sections(result) if section.title == title]
    text = printed(section, width)
    return [re.sub(r"[ █▏▎▍▌▋▊▉]+", " ", line).strip() for line in text.splitlines()]


@pytest.fixture
def failing():
    """Of ten reports, two fail on NIC, one of version 0 on NUCp, and four lack their NACv."""
    rows = [(0, status()), *track(1, 4), *track(4, 2, tc=18)]
    rows += [*track(1, 3, address=2), (4, position(18, address=2))]
    return analyse(rows)


def test_one_table_has_every_profile_and_criterion(failing):
    found = lines(failing, "Requirements")
    assert found[2] == "Version NUCp NIC NACp SIL SDA NACv"
    assert "nra-tma 70.0% 30.0% 0% - 10.0% 20.0% 0% 0% - -" in found
    assert "rad-tma * 30.0% 30.0% 40.0% - 10.0% 20.0% 0% 0% 0% 0%" in found
    assert "eu 0% 60.0% 40.0% 40.0% - 20.0% 0% 0% 0% 0%" in found
    assert "eu 2+ - 6 7 3 2 1 Regulation 2023/1770, CS-ACNS" in found


def test_a_wide_terminal_has_the_limits_in_that_table(failing):
    row = next(line for line in lines(failing, "Requirements", 160) if line.startswith("faa"))
    assert row.endswith("Version 2+, NIC 7, NACp 8, SIL 3, SDA 2, NACv 1")


def test_unconfirmed_aircraft_are_beside_their_reports(failing):
    assert "0 1 50.0 % 4 0 all unconfirmed" in lines(failing, "Summary")


def test_a_version_whose_aircraft_changed_it_says_so():
    result = analyse([(0, status(1)), *track(1, 21), (20, status(2)), *track(21, 4)])
    assert (result["versions"]["1"]["aircraft"], result["versions"]["1"]["positions"]) == (0, 21)
    assert "1 - - 21 1 sent by aircraft that changed version" in lines(result, "Summary", 110)
    assert any("aircraft that changed version" in line for line in lines(result, "Versions"))
    assert not any("Version 1" in line for line in lines(result, "Trends", 110))
    comparison = printed(comparison_section(result, result))
    assert re.findall(r"version \d aircraft", comparison) == ["version 2 aircraft"]


def test_an_indicator_with_one_value_gets_a_line():
    found = lines(analyse(mixed_rows(4)), "Versions")
    assert "SDA 2 (risk at most 1e-5), in 1 message" in found
    assert "Version 2: SDA" not in found


def test_an_empty_result_has_no_table_of_zeros():
    result = analyse([position()], since="2026-02-01")
    assert not {"Aircraft by version", "Counted messages"} & set(lines(result, "Summary"))
    assert "No position report was counted." in lines(result, "Requirements")


def test_a_configured_circle_states_its_radius():
    write("config.yaml", "areas: {near: {circle: {lat: 50, lon: 14, radius_nm: 30}}}")
    result = analyse(track(0, 4), area="near")
    assert result["query"]["circle"] == {"lat": 50, "lon": 14, "radius_nm": 30}
    assert "Area near, 30 NM around 50.00 N 14.00 E" in " ".join(lines(result, "Summary"))


@pytest.mark.parametrize("width", [80, 110])
def test_no_line_is_cut_off_or_ends_in_blanks(failing, width):
    text = "".join(printed(section, width) for section in sections(failing))
    assert "…" not in text
    assert not [line for line in text.splitlines() if line.endswith(" ")]
