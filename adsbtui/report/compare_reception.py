"""How each receiver's range changed between two results."""

from typing import Literal, TypeAlias, TypedDict

from adsbtui.basics.geo import Point, distance_km
from adsbtui.report.model import Block, Column, Remark, Row, Table
from adsbtui.results.reception import Reach, ReceiverReach
from adsbtui.results.schema import Result

_FEWEST_PASSES = 20
_NOTABLE_SHARE = 0.25
_NOTABLE_NM = 10
_QUIET_SHARE = 0.1
"""A sector is quiet if it has less than this share of the passes that the other result suggests."""
_SAME_PLACE_KM = 1
_NOTE = (
    f"Typical ranges in NM. A verdict needs {_FEWEST_PASSES} passes (an aircraft in a sector in an "
    f"hour), and a change needs {_NOTABLE_SHARE:.0%} and {_NOTABLE_NM} NM. Other traffic changes "
    "a range too, so compare like with like, such as whole days."
)

Verdict: TypeAlias = Literal[
    "shorter", "longer", "gone quiet", "newly heard", "no clear change", "too little traffic"
]
_LOSSES: tuple[Verdict, ...] = ("shorter", "gone quiet")


class Change(TypedDict):
    """The typical range in some bearings, in both results."""

    from_deg: int
    to_deg: int
    a_nm: float | None
    b_nm: float | None
    difference_nm: float | None
    a_passes: int
    b_passes: int
    verdict: Verdict


class ReceiverChange(TypedDict):
    """One receiver that both results have at the same place."""

    name: str
    overall: Change
    sectors: list[Change]


class ReceptionChange(TypedDict):
    """What `adsbtui compare --json` prints under `reception`."""

    receivers: list[ReceiverChange]
    notes: list[str]


def _is_quiet(passes: int, total: int, other_passes: int, other_total: int) -> bool:
    """An obstacle can leave too few passes for a range, and that itself is evidence."""
    if other_passes < _FEWEST_PASSES:
        return False
    expected = other_passes / other_total * total
    return expected >= _FEWEST_PASSES and passes < _QUIET_SHARE * expected


def _verdict(a: Reach, b: Reach, a_total: int, b_total: int) -> Verdict:
    if _is_quiet(b["passes"], b_total, a["passes"], a_total):
        return "gone quiet"
    if _is_quiet(a["passes"], a_total, b["passes"], b_total):
        return "newly heard"
    before = a["typical_nm"]
    after = b["typical_nm"]
    if before is None or after is None or min(a["passes"], b["passes"]) < _FEWEST_PASSES:
        return "too little traffic"
    if abs(after - before) < max(_NOTABLE_NM, _NOTABLE_SHARE * max(before, after)):
        return "no clear change"
    return "shorter" if after < before else "longer"


def _change(bearings: tuple[int, int], a: Reach, b: Reach, verdict: Verdict) -> Change:
    before = a["typical_nm"]
    after = b["typical_nm"]
    return {
        "from_deg": bearings[0],
        "to_deg": bearings[1],
        "a_nm": before,
        "b_nm": after,
        "difference_nm": None if before is None or after is None else round(after - before, 1),
        "a_passes": a["passes"],
        "b_passes": b["passes"],
        "verdict": verdict,
    }


def _receiver_change(name: str, a: ReceiverReach, b: ReceiverReach) -> ReceiverChange:
    totals = (a["passes"], b["passes"])
    sectors = [
        _change((in_a["from_deg"], in_a["to_deg"]), in_a, in_b, _verdict(in_a, in_b, *totals))
        for in_a, in_b in zip(a["sectors"], b["sectors"], strict=False)
    ]
    overall = _change((0, 360), a, b, _verdict(a, b, *totals))
    return {"name": name, "overall": overall, "sectors": sectors}


def _by_name(result: Result) -> dict[str, ReceiverReach]:
    found = result.get("reception")
    return {receiver["name"]: receiver for receiver in found["receivers"]} if found else {}


def reception_change(a: Result, b: Result) -> ReceptionChange:
    """Receivers are matched by name, unless each result has only one."""
    in_a = _by_name(a)
    in_b = _by_name(b)
    if not in_a or not in_b:
        text = "Reception is not compared: that needs a receiver with a position in both results."
        return {"receivers": [], "notes": [text]}
    pairs = {name: (in_a[name], in_b[name]) for name in in_a if name in in_b}
    notes = []
    if not pairs and len(in_a) == len(in_b) == 1:
        (name_a,) = in_a
        (name_b,) = in_b
        pairs = {f"{name_a} / {name_b}": (in_a[name_a], in_b[name_b])}
    else:
        notes += [f"Only A has receiver {name}." for name in in_a if name not in in_b]
        notes += [f"Only B has receiver {name}." for name in in_b if name not in in_a]
    receivers = []
    for name, (first, second) in pairs.items():
        apart = distance_km(Point(first["lat"], first["lon"]), Point(second["lat"], second["lon"]))
        if apart > _SAME_PLACE_KM:
            notes.append(f"{name} is not compared: its two positions are {apart:,.0f} km apart.")
        else:
            receivers.append(_receiver_change(name, first, second))
    return {"receivers": receivers, "notes": notes}


def _bearings(sectors: list[Change]) -> str:
    """Such as `40-70, 200-210`."""
    runs: list[list[int]] = []
    for sector in sectors:
        if runs and runs[-1][1] == sector["from_deg"]:
            runs[-1][1] = sector["to_deg"]
        else:
            runs.append([sector["from_deg"], sector["to_deg"]])
    return ", ".join(f"{start}-{end}" for start, end in runs)


def _row(change: Change) -> Row:
    difference = change["difference_nm"]
    return (
        _bearings([change]),
        change["a_nm"],
        change["b_nm"],
        None if difference is None else f"{difference:+.1f}",
        change["a_passes"],
        change["b_passes"],
        change["verdict"],
    )


def _receiver_blocks(receiver: ReceiverChange) -> list[Block]:
    name = receiver["name"]
    sectors = receiver["sectors"]
    blocks: list[Block] = []
    if receiver["overall"]["verdict"] == "shorter":
        blocks.append(Remark(f"{name} has a shorter range overall in B.", warning=True))
    if lost := [sector for sector in sectors if sector["verdict"] in _LOSSES]:
        blocks.append(
            Remark(f"{name} hears less in B at bearings {_bearings(lost)}.", warning=True)
        )
    judged = [sector for sector in sectors if sector["verdict"] != "too little traffic"]
    titles = ("A", "B", "B - A", "Passes A", "Passes B")
    columns = (Column("Bearing"), *(Column(title, "number") for title in titles), Column("Verdict"))
    rows = [_row(change) for change in (receiver["overall"], *judged)]
    blocks.append(Table(f"Reception of {name}", columns, rows, _NOTE))
    if thin := [sector for sector in sectors if sector["verdict"] == "too little traffic"]:
        blocks.append(Remark(f"Too little traffic to tell at bearings {_bearings(thin)}."))
    return blocks


def reception_blocks(a: Result, b: Result) -> list[Block]:
    change = reception_change(a, b)
    blocks: list[Block] = [*map(Remark, change["notes"])]
    for receiver in change["receivers"]:
        blocks += _receiver_blocks(receiver)
    return blocks
