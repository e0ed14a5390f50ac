"""Charts in text: nothing is hidden, axes fit, and gaps stay gaps."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adsbtui.report import scales
from adsbtui.report.charts.axes import value_axis
from adsbtui.report.charts.figure import Look, draw
from adsbtui.report.charts.plots import plot_figure
from adsbtui.report.model import Plot, Series
from adsbtui.report.sections.trends import trends_section
from adsbtui.tui.widgets.chart import Drawing
from tests.support.frames import analyse, track

COLOUR = Look()
NO_COLOUR = Look(colour=False)
ASCII = Look(ascii_only=True)


def plot(series, **options):
    """A step is unrecorded where the first series has None."""
    start = datetime(2026, 1, 1, 7, tzinfo=UTC)
    points = [
        {"start": (start + timedelta(hours=hour)).isoformat(), "recorded": value is not None}
        for hour, value in enumerate(next(iter(series.values())))
    ]
    trends = {"step": "hour", "points": points}
    return Plot("Title", trends, [Series(*item) for item in series.items()], **options)


def lines_of(block, look=COLOUR, width=70, height=12):
    return draw(plot_figure(block), width, height, look).plain.split("\n")


def test_a_lines_axis_fits_its_values_and_that_of_bars_begins_at_zero():
    shares = {"passing": [0.81, 0.97]}
    assert list(scales.value_ticks(plot(shares, is_share=True))) == [0.8, 0.85, 0.9, 0.95, 1]
    assert min(scales.value_ticks(plot(shares, is_share=True, kind="bars"))) == 0
    rows = lines_of(plot(shares, is_share=True))
    labels = [float(row.split("%")[0]) for row in rows if "┤" in row]
    assert 75 <= min(labels) < max(labels) <= 100


def test_stacks_leave_out_zeros_and_gaps():
    block = plot({"fail": [2, None, 0], "pass": [5, None, 4]}, kind="bars")
    assert scales.stacks(block) == [[(0, 0, 2), (1, 2, 7)], [], [(1, 0, 4)]]


@given(st.integers(-2000, 10**7), st.integers(0, 10**7), st.integers(2, 60), st.booleans())
def test_an_axis_holds_its_values_and_has_two_labels(low, length, height, for_bars):
    if for_bars:
        low = 0
    ticks = value_axis(low, low + length, height, for_bars=for_bars)
    assert min(ticks) <= low + 1e-6
    assert max(ticks) >= low + length
    assert len({label for label in ticks.values() if label}) >= 2


@pytest.mark.parametrize("kind", ["line", "bars"])
def test_a_gap_is_empty_and_differs_from_zero(kind):
    heading, *rows, axis, _ = lines_of(plot({"n": [5, None, 0, 5]}, kind=kind))
    gap = slice(axis.index("·") + 1, axis.rindex("·"))
    assert 12 <= gap.stop - gap.start <= 15
    assert not "".join(row[gap] for row in rows).strip()
    assert "not recorded" in heading


@pytest.mark.parametrize("look", [NO_COLOUR, ASCII])
def test_stacked_series_differ_without_colour(look):
    block = plot({"fail": [30], "unknown": [30], "pass": [30]}, kind="bars")
    heading, *rows, _, _ = lines_of(block, look)
    patterns = heading.split()[1::2]
    column = [row[12] for row in reversed(rows) if len(row) > 12]
    assert list(dict.fromkeys(column)) == patterns
    assert len(patterns) == 3


def test_a_few_failures_show_under_many_passes():
    block = plot({"fail": [1], "pass": [100_000]}, kind="bars")
    assert "red on green" in {span.style for span in draw(plot_figure(block), 70, 12, COLOUR).spans}
    assert "___" in lines_of(block, ASCII)[-3]


@pytest.mark.parametrize("hours", [1, 2, 168])
@pytest.mark.parametrize(("width", "height"), [(20, 4), (78, 11), (158, 40)])
@pytest.mark.parametrize("kind", ["line", "bars"])
def test_a_chart_fills_its_height_in_ascii(hours, width, height, kind):
    block = plot({"n": [hour % 7 for hour in range(hours)]}, kind=kind)
    rows = lines_of(block, ASCII, width, height)
    assert len(rows) == height
    assert all(row.isascii() and len(row) <= width for row in rows)


@pytest.mark.parametrize(("value", "text"), [(0, "0.0 %"), (0.824, "82.4 %"), (1, "100.0 %")])
def test_a_single_hour_shows_its_value_and_its_time(value, text):
    drawn = "\n".join(lines_of(plot({"passing": [value]}, is_share=True)))
    assert text in drawn
    assert "07:00" in drawn


def test_equal_lines_do_not_hide_each_other():
    run = [[(0, 1), (10, 1)]]
    drawing = Drawing("Rate", {"[b]one": run, "two": run}, (0, 10), {0: "0"}, {0: "0", 2: "2"})
    drawn = draw(drawing.figure(), 60, 11, ASCII).plain
    assert len(re.findall(r"[-_]{40,}$", drawn, re.MULTILINE)) == 2 + 1  # And the time axis.
    assert "[b]one" in drawn


def test_a_value_on_a_fixed_tick_runs_through_the_middle_of_its_row():
    ticks = {0: "0", 4: "4", 8: "8", 12: "12"}
    drawing = Drawing("NIC", {"NIC": [[(0, 8), (10, 8)]]}, (0, 10), {}, ticks)
    assert " 8 +-----" in draw(drawing.figure(), 60, 7, ASCII).plain


def test_a_result_that_counted_nothing_has_no_empty_plots():
    def plots(**options):
        blocks = trends_section(analyse(track(0, 10), **options)).blocks
        return [block for block in blocks if isinstance(block, Plot)]

    assert len(plots()) == 4
    assert plots(bbox="1,1,2,2") == []
