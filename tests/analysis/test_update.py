"""Quality by altitude, and the probability of update."""

import csv
import io
import random
from itertools import pairwise

import numpy as np
import pytest

import adsbtui
from adsbtui.analysis.query import build_query
from adsbtui.analysis.run import run
from adsbtui.basics.times import HOUR, MINUTE, SECOND
from adsbtui.config.settings import Settings
from adsbtui.config.update import UpdateSettings
from adsbtui.formats import archive
from adsbtui.reading.source_set import WorkSizes
from adsbtui.report.csv_files import csv_files
from adsbtui.report.document import sections
from adsbtui.report.html import html_page
from adsbtui.simulator.traffic import Kind
from adsbtui.simulator.writing import archive_lines
from tests.support import simulated
from tests.support.frames import (
    PRAGUE,
    analyse,
    archive_text,
    in_order,
    position,
    status,
    track,
    velocity,
    write,
)

LOW = 0x0B0
"""The altitude code of 1,000 ft."""
GOOD = 11
POOR = 17
SURFACE = 6
NO_POSITION = 0


def heartbeat(start, end):
    """Another aircraft's velocities, which show that the recording went on."""
    return [(second, velocity(address=0x777777)) for second in range(start, end, 20)]


def answer(path, interval_s=5, sizes=None, **options):
    settings = Settings(update=UpdateSettings(interval_s=interval_s))
    return run(build_query(settings, [str(path)], **options), sizes=sizes)


def random_reports(chance):
    """Seconds and type codes, over more than two hours."""
    reports = []
    time = chance.uniform(3000, 3500)
    while time < 11_000:
        type_code = chance.choice([GOOD, GOOD, GOOD, POOR, POOR, NO_POSITION, SURFACE])
        for _ in range(chance.randint(1, 12)):
            time += chance.choice([0.5, 0.5, 1, 3, 5, 5.25, 9])
            reports.append((round(time, 3), type_code))
        time += chance.choice([0, 0, 0, 0, 30, 290, 310])
    return reports


def plain_gaps(reports, updates):
    """The definition, one report at a time. The gaps fill the passes."""
    passes = [[]]
    for time, type_code in reports:
        if type_code == SURFACE or (passes[-1] and time - passes[-1][-1][0] > 300):
            passes.append([])
        if type_code != SURFACE:
            passes[-1].append((time, type_code))
    gaps = []
    for one in filter(None, passes):
        times = [one[0][0], *(time for time, code in one if code in updates), one[-1][0]]
        gaps += [later - earlier for earlier, later in pairwise(times)]
    return gaps


def plain_probability(gaps, interval_s):
    return 1 - sum(max(gap - interval_s, 0) for gap in gaps) / sum(gaps)


@pytest.mark.parametrize("interval_s", [2, 5, 8])
def test_it_agrees_with_the_definition_however_the_work_is_divided(interval_s):
    chance = random.Random(interval_s)
    fleet = {address: random_reports(chance) for address in (1, 2, 3)}
    rows = heartbeat(2900, 12_000)
    for address, reports in fleet.items():
        for number, (time, type_code) in enumerate(reports):
            at = (50 + time / 20_000, 14.3)
            rows.append((time, position(type_code, at, number % 2, address=address)))
    path = write("input.csv", archive_text(in_order(rows)))
    result = answer(path, interval_s, jobs=1, no_cache=True)
    update = result["update"]

    for kind, updates in (("position", {GOOD, POOR}), ("usable", {GOOD})):
        by_aircraft = [plain_gaps(reports, updates) for reports in fleet.values()]
        gaps = [gap for own in by_aircraft for gap in own]
        assert update[kind] == pytest.approx(plain_probability(gaps, interval_s), abs=1e-6)
        listed = [gap["seconds"] for gap in update["longest_gaps"][kind]]
        assert listed == pytest.approx(sorted(gaps, reverse=True)[:50], abs=1e-3)
        for row, own in zip(update["by_aircraft"], by_aircraft, strict=True):
            assert row[kind] == pytest.approx(plain_probability(own, interval_s), abs=1e-6)
            assert row[f"longest_{kind}_gap_s"] == pytest.approx(max(own), abs=1e-3)
        for parts in (update["by_hour"], update["by_altitude"].values()):
            met = sum(part[kind] * part["seconds"] for part in parts)
            assert met / sum(gaps) == pytest.approx(update[kind], abs=1e-5)

    # The second answer is from the cache, which another interval has also filled.
    answer(path, jobs=1)
    for _ in range(2):
        again = answer(path, interval_s, WorkSizes(span_block=1), jobs=1)
        assert again["update"] == update
        assert again["groups"] == result["groups"]


@pytest.mark.parametrize(("name", "expected"), [("helsinki", 0.651), ("florida", 0.968)])
def test_real_recordings(recordings, name, expected):
    update = adsbtui.analyze(recordings / f"{name}.beast")["update"]
    assert round(update["position"], 3) == expected
    assert update["usable"] <= update["position"]


def test_simulated_losses_come_out():
    start = simulated.START
    messages = simulated.traffic(flights=30).messages(start, start + HOUR // 2, {Kind.POSITION: 1})
    addresses = messages["head"] & 0xFFFFFF
    lost_from = start + 14 * MINUTE
    lost_until = lost_from + 2 * MINUTE
    is_just_before = (messages["time"] < lost_from) & (messages["time"] > lost_from - 3 * SECOND)
    is_just_after = (messages["time"] > lost_until) & (messages["time"] < lost_until + 3 * SECOND)
    victim = np.intersect1d(addresses[is_just_before], addresses[is_just_after])[0]
    is_lost = (addresses == victim) & (messages["time"] >= lost_from)
    is_lost &= messages["time"] <= lost_until

    def row_of_victim(name, kept):
        update = adsbtui.analyze(write(name, archive.HEADER + archive_lines(kept, "a")))["update"]
        return next(row for row in update["by_aircraft"] if row["address"] == f"{victim:06X}")

    whole = row_of_victim("whole.csv", messages)
    lossy = row_of_victim("lossy.csv", messages[~is_lost])
    assert lossy["seconds"] == whole["seconds"]
    assert 120 <= lossy["longest_position_gap_s"] <= 130
    newly_missed = (whole["position"] - lossy["position"]) * whole["seconds"]
    assert newly_missed == pytest.approx(120, abs=10)


def test_a_gap_is_shared_between_its_hours_and_has_a_place():
    result = analyse(track(3500, 161) + track(3630, 141) + heartbeat(3500, 3700))
    update = result["update"]
    assert update["position"] == 1 - 45 / 200
    hours = [(hour["seconds"], hour["position"]) for hour in update["by_hour"]]
    assert hours == [(100, 0.85), (100, 0.7)]
    (gap,) = update["longest_gaps"]["position"]
    assert (gap["address"], gap["start"], gap["seconds"]) == ("ABCDEF", "2026-01-01T00:59:40Z", 50)
    assert (gap["lat"], gap["lon"]) == pytest.approx(PRAGUE, abs=0.01)
    assert [(cell["south"], cell["west"]) for cell in update["cells"]] == [(50, 14)]

    report = sections(result)
    files = csv_files(result, report)
    (line,) = csv.DictReader(io.StringIO(files["update"]))
    assert line["Position"] == "0.775"
    assert "ABCDEF" in files["update_gaps"]
    page = html_page(result, report)
    assert "77.50 %" in page
    assert "Share of the time without a usable update" in page


def test_time_in_which_nothing_was_recorded_is_left_out():
    update = analyse(track(0, 101) + track(250, 101))["update"]
    assert (update["position"], update["seconds"]) == (1, 100)
    assert update["longest_gaps"]["position"] == []


def test_time_outside_the_area_is_named():
    outside = (PRAGUE[0] + 0.002, PRAGUE[1])
    rows = track(0, 40) + track(20, 60, at=outside) + track(50, 40)
    update = analyse(rows, bbox=(14, 50, 15, PRAGUE[0] + 0.001))["update"]
    assert "left the area" in update["notes"][0]


def test_input_without_times_says_why():
    lines = "".join(f"*{frame};\n" for _, frame in track(0, 20))
    update = adsbtui.analyze(write("input.avr", lines))["update"]
    assert (update["position"], update["usable"]) == (None, None)
    assert update["unavailable"] == "the input has no times"


@pytest.mark.parametrize(("step", "is_known"), [(1, True), (2, False), (10, False), (60, False)])
def test_coarse_times_give_no_figure(step, is_known):
    moving = [(n / 2, position(GOOD + n // 30 % 2, (50 + n / 5000, 14), n % 2)) for n in range(600)]
    update = analyse([(time // step * step, frame) for time, frame in moving])["update"]
    assert update["position"] == (1 if is_known else None)
    assert is_known or "too coarse" in update["unavailable"]


def test_one_long_run_in_whole_seconds_is_not_taken_for_coarse_times():
    moving = [(n // 2, position(at=(50 + n / 5000, 14), odd=n % 2)) for n in range(600)]
    assert analyse(moving)["update"]["position"] == 1


def test_regular_times_are_not_taken_for_rounded_ones():
    assert analyse(track(0, 30, every=10))["update"]["position"] == 0.5


def test_the_bands_add_up_to_the_whole():
    rows = [(0, status()), (0.1, velocity()), *track(1, 10), *track(7, 6, POOR, altitude=LOW)]
    rows += track(11, 4, SURFACE) + track(0, 3, NO_POSITION, altitude=0, address=2)
    result = analyse(rows)
    bands = result["groups"]["altitude"]
    sizes = [(name, sum(band["overall"].values())) for name, band in bands.items()]
    assert sizes == [("surface", 4), ("below 5000", 6), ("35000 to 40000", 10), ("no altitude", 3)]
    assert bands["35000 to 40000"]["overall"]["pass"] == 10
    assert bands["below 5000"]["overall"]["fail"] == 6
    for outcome, count in result["requirements"]["rad-tma"]["overall"].items():
        assert sum(band["overall"][outcome] for band in bands.values()) == count
    assert "below 5000" in csv_files(result, sections(result))["altitude"]
