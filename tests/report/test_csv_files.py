"""CSV files hold data, and keep what was released."""

import csv
import io
import re

import pytest

from adsbtui import analyze
from adsbtui.config.settings import Settings
from adsbtui.formats import archive
from adsbtui.report.csv_files import CSV_NAMES, csv_files
from adsbtui.report.document import sections, visible
from adsbtui.report.model import Table
from adsbtui.report.saved import open_saved
from adsbtui.simulator.writing import archive_lines
from tests.support import DATA, simulated
from tests.support.frames import PRAGUE, analyse, mixed_rows, position, track, write

# These hold names or sentences, in which a digit is no quantity.
WORDS = {"Address", "Callsign", "Category", "Group", "Type", "Registration", "Receiver", "Query"}
WORDS |= {"Evidence", "Why", "For", "Source", "Text", "Not available because"}
DATE = re.compile(r"\d{4}-\d\d-\d\d( \d\d:\d\d(:\d\d)?)?")
NUMBER = re.compile(r"-?\d+(\.\d+)?(e-\d+)?")
SECONDS = {"d": 86400, "h": 3600, "m": 60, "s": 1}
MISSING = ("", "n/a")
# The columns that were released with both numbers and words, and have a numeric twin.
MIXED = {
    "versions": {"Version": "Version number"},
    "profiles": {name: f"Min {name}" for name in ("NUCp", "NIC", "NACp", "SIL", "SDA", "NACv")},
    "update_aircraft": {
        "Longest gap s": "Longest position gap s",
        "Longest unusable s": "Longest usable gap s",
    },
}


def texts(result):
    return csv_files(result, sections(result))


def tables(result):
    return {name: list(csv.DictReader(io.StringIO(text))) for name, text in texts(result).items()}


def quantities(cell):
    """What a reader would take from a cell, each as a number and the error that its text allows."""
    if re.fullmatch(r"\d+ (hour|day)s?", cell):
        count, unit = cell.split()
        return [(int(count) * SECONDS[unit[0]], 0)]
    if re.fullmatch(r"\d+[dhms]( \d+[hms])?", cell):
        parts = cell.split()
        seconds = sum(int(part[:-1]) * SECONDS[part[-1]] for part in parts)
        return [(seconds, SECONDS[parts[-1][-1]])]
    if match := re.fullmatch(r"'\+(\d+):(\d\d):(\d\d)", cell):
        hours, minutes, seconds = map(int, match.groups())
        return [(hours * 3600 + minutes * 60 + seconds, 0.5)]
    if places := re.findall(r"([\d.]+) ([NSEW])\b", cell):
        return [(-float(size) if side in "SW" else float(size), 0.006) for size, side in places]
    if match := re.search(r"([\d.]+) (k?)m\b", cell):
        metres = float(match[1]) * (1000 if match[2] else 1)
        return [(metres, max(metres / 100, 0.5))]
    if re.fullmatch(r"[0-9A-F]{6}( [0-9A-F]{6})+", cell):
        return [(len(cell.split()), 0)]
    return [(float(match[0]), 0) for match in NUMBER.finditer(cell.replace(",", ""))]


def check_row(name, row):
    numbers = [float(cell) for cell in row.values() if NUMBER.fullmatch(cell)]
    for heading, cell in row.items():
        if heading in WORDS or NUMBER.fullmatch(cell) or DATE.fullmatch(cell):
            continue
        for wanted, error in quantities(cell):
            found = any(abs(number - wanted) <= error for number in numbers)
            assert found, f"{name}.csv: no numeric column has {wanted} of {heading} '{cell}'"


def check_columns(name, rows):
    for heading in rows[0].keys() - WORDS:
        twin = MIXED.get(name, {}).get(heading, heading)
        cells = {row[twin] for row in rows} - set(MISSING)
        words = {cell for cell in cells if not NUMBER.fullmatch(cell)}
        assert words in (set(), cells), f"{name}.csv: {twin} has numbers and {words}"


def check_data(result):
    for name, rows in tables(result).items():
        # These two hold sentences, whose figures are data in the other files.
        if rows and name not in ("summary", "findings"):
            check_columns(name, rows)
            for row in rows:
                check_row(name, row)


@pytest.fixture(scope="module")
def jammed(tmp_path_factory):
    """Its window begins with hours in which nothing was recorded."""
    folder = tmp_path_factory.mktemp("jammed")
    messages = simulated.traffic(simulated.JAM).messages(simulated.START, simulated.END)
    lines = archive_lines(messages, "a") + archive_lines(messages[:500], "b")
    path = write(folder / "traffic.csv", archive.HEADER + lines)
    config = write(folder / "config.yaml", "")
    return analyze(path, since="2025-12-31 10:00", reference=PRAGUE, config=config)


def test_simulated_quantities_have_numeric_columns(jammed):
    assert tables(jammed)["interference_aircraft"]
    check_data(jammed)


@pytest.mark.parametrize(
    ("name", "reference"),
    [
        ("helsinki-day", "60.32,24.83"),
        ("florida.beast", "27.9,-82.6"),
        ("germany.avr", "51.1,11.7"),
    ],
)
def test_real_quantities_have_numeric_columns(recordings, name, reference):
    check_data(analyze(recordings / name, reference=reference))


@pytest.mark.parametrize("name", ["release-1.0/result.json", "tesi-2016"])
def test_old_quantities_have_numeric_columns(name):
    check_data(open_saved([DATA / name], Settings()))


@pytest.mark.parametrize(
    "cell", ["25 m", "23h 59m", "50.27 N 14.60 E", "8/0", "FL100", "'+0:03:10"]
)
def test_the_check_finds_a_quantity_without_its_number(cell):
    with pytest.raises(AssertionError, match="no numeric column"):
        check_row("some", {"Size": cell, "Count": "1"})


def test_released_columns_keep_their_headings_and_places(jammed):
    files = texts(jammed)
    assert set(files) == set(CSV_NAMES)
    with (DATA / "released-headings.csv").open() as file:
        released = {name: headings for name, *headings in csv.reader(file)}
    # These depend on the versions that were heard, which in the released files were 0 and 2.
    by_version = {"Ver 1", "Ver 3", "Version 3"}
    for name, old in released.items():
        new = next(csv.reader(io.StringIO(files[name])))
        new = [heading for heading in new if heading not in by_version]
        assert new[: len(old) - 1] == old[:-1], name
        assert new[-1] == old[-1], name
        assert len(set(new)) == len(new), name


def test_a_gap_leaves_the_messages_column():
    result = analyse([*track(0, 4), *track(24 * 3600, 4)])
    _, gap, _ = tables(result)["trends"]
    assert [gap[name] for name in ("Messages", "Gap", "Gap s")] == ["", "23 hours", "82800"]
    (row,) = tables(result)["gaps"]
    assert (row["Length"], row["Length s"]) == ("23h 59m", "86398.5")


def test_the_summary_has_numbers_and_stays_a_list_of_pairs():
    result = analyse([*track(0, 3), (2, position(18))], reference=PRAGUE)
    summary = dict(csv.reader(io.StringIO(texts(result)["summary"])))
    assert summary["Positions"] == "4 reports"
    assert summary["Positions inside"] == "4"
    assert (summary["Pass share"], summary["Fail share"]) == ("0.75", "0.25")
    assert (summary["Reference lat deg"], summary["Area radius NM"]) == ("50.1", "n/a")


def test_a_risk_is_not_rounded_to_nothing():
    rows = tables(analyse(mixed_rows(4)))["indicators"]
    assert {float(row["Risk at most"]) for row in rows if row["Indicator"] == "SIL"} == {1e-7}


def test_rows_that_a_terminal_leaves_out_are_in_a_file(jammed):
    files = tables(jammed)
    blocks = [block for section in sections(jammed) for block in visible(section)]
    cut = [block for block in blocks if isinstance(block, Table) and block.most is not None]
    assert len(cut) > 10
    for table in cut:
        rows = files[table.whole_in or table.csv]
        assert len(rows) >= len(table.rows), table.title
        if table.columns[0].title == "Address":
            assert {row[0] for row in table.rows} <= {row["Address"] for row in rows}
    degraded = [row["Address"] for row in files["interference_affected"] if row["Degraded"] == "1"]
    assert degraded == sorted(jammed["interference"]["degraded"]) != []
    assert len(files["interference_cells"]) == len(jammed["interference"]["cells"])
