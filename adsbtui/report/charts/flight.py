"""A flight's altitude, verdict, position and indicators, over one time axis."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from adsbtui.quality.indicators import CRITERIA, LABELS
from adsbtui.report.charts.axes import clock_axis, count_axis, value_axis
from adsbtui.report.charts.figure import VERDICT_COLOURS, Figure, Mark, Panel, Ticks
from adsbtui.report.charts.lines import LinePanel, Stroke
from adsbtui.report.charts.strips import FAILS, MEETS, Level, LevelPanel, Stretch, StripPanel
from adsbtui.results.flights import Flight
from adsbtui.results.track import SILENCE_S, TrackPoint

_LEAST_ALTITUDE_RANGE_FT = 2000
_VERDICT_MARKS = {"pass": MEETS, "unknown": Mark("?", "yellow"), "fail": FAILS}
_POSITION_MARKS = {
    "fix": Mark("━", "cyan"),
    "undecoded": Mark("~", "cyan"),
    "none": Mark("o", "red"),
    "doubted": Mark("!", "bold magenta"),
}
_JUMP = Mark("J", "bold reverse magenta")
_POSITION_MEANINGS = {
    _POSITION_MARKS["fix"]: "",
    _POSITION_MARKS["undecoded"]: "not decoded",
    _POSITION_MARKS["none"]: "no position",
    _POSITION_MARKS["doubted"]: "doubted",
    _JUMP: "jump",
}
_SURFACE = Mark("━", "cyan")


class _Placed(NamedTuple):
    """A point on the time axis. It reaches up to the next one, unless a silence lies between."""

    left: float
    right: float
    point: TrackPoint


def _placed(track: Sequence[TrackPoint]) -> list[_Placed]:
    """In seconds; or in reports, if the input has no times."""
    placed: list[_Placed] = []
    for point, count in zip(track, accumulate(point["reports"] for point in track), strict=True):
        left = point["offset_s"]
        right = point["until_s"]
        if left is None or right is None:
            left = count - point["reports"]
            right = count
        if placed and left - placed[-1].right <= SILENCE_S:
            placed[-1] = placed[-1]._replace(right=left)
        placed.append(_Placed(left, right, point))
    return placed


def _altitude(placed: list[_Placed]) -> list[Panel]:
    strokes = []
    for here, after in zip(placed, [*placed[1:], None], strict=True):
        feet = here.point["altitude_ft"]
        if feet is None:
            continue
        points: list[tuple[float, float]] = [(here.left, feet)]
        if after and after.left == here.right and after.point["altitude_ft"] is not None:
            points.append((after.left, after.point["altitude_ft"]))
        strokes.append(Stroke(points, VERDICT_COLOURS[here.point["verdict"]]))
    if not strokes:
        return []
    strokes.sort(key=lambda stroke: list(VERDICT_COLOURS.values()).index(stroke.style))
    heights = [stroke.points[0][1] for stroke in strokes]
    # Level flight is drawn in the middle, and not as the steps of its last digits.
    margin = max(_LEAST_ALTITUDE_RANGE_FT - (max(heights) - min(heights)), 0) / 2
    scale = partial(value_axis, min(heights) - margin, max(heights) + margin)
    return [LinePanel("Feet", strokes, scale)]


def _position_mark(point: TrackPoint) -> Mark:
    return _JUMP if point["jump_km"] else _POSITION_MARKS[point["position"]]


def _strips(placed: list[_Placed]) -> list[Panel]:
    verdicts = [Stretch(*each[:2], _VERDICT_MARKS[each.point["verdict"]]) for each in placed]
    positions = [Stretch(*each[:2], _position_mark(each.point)) for each in placed]
    on_surface = [Stretch(*each[:2], _SURFACE) for each in placed if each.point["surface"]]
    strips: list[Panel] = []
    if on_surface:
        strips.append(StripPanel("On surface", on_surface, {_SURFACE: ""}))
    return [
        *strips,
        StripPanel("Position", positions, _POSITION_MEANINGS),
        StripPanel("Verdict", verdicts, {mark: word for word, mark in _VERDICT_MARKS.items()}),
    ]


def _indicators(flight: Flight, placed: list[_Placed], rows: int) -> list[Panel]:
    """Those that the profile asks for, even if they were never sent, and any others that were."""
    panels: list[Panel] = []
    for key in CRITERIA:
        levels = [
            Level(left, right, point["indicators"][key], key in point["failed"])
            for left, right, point in placed
            if key in point["indicators"]
        ]
        criterion = flight["criteria"].get(key)
        if key != "version" and (levels or criterion):
            limit = criterion["limit"] if criterion else None
            panels.append(LevelPanel(LABELS[key], limit, levels, rows))
    return panels


def flight_figure(flight: Flight, indicator_rows: int = 1) -> Figure:
    """The altitude takes the height that the rest leaves. Blank columns had no reports."""
    placed = _placed(flight.get("track", []))
    length = max(placed[-1].right, 1) if placed else 1
    x_ticks: Callable[[int], Ticks]
    if flight["duration_s"] is None:
        x_ticks = partial(count_axis, flight["positions"])
    else:
        x_ticks = partial(clock_axis, flight["start"], length)
    panels = [*_altitude(placed), *_strips(placed), *_indicators(flight, placed, indicator_rows)]
    return Figure("", panels, (0, length), x_ticks)
