"""The findings on whatever makes a result doubtful."""

import re
from collections.abc import Iterator
from typing import get_args

from adsbtui.analysis.findings.warning_rules import Doubt, doubts_of_warnings
from adsbtui.analysis.findings.words import listed
from adsbtui.basics.text import counted, printable
from adsbtui.basics.times import duration
from adsbtui.results.decoded import FEWEST_FOR_FAULT, FRAME_INTERVAL_S, pace_text
from adsbtui.results.findings import Finding, Severity
from adsbtui.results.schema import Input, Result
from adsbtui.results.shares import percent

FEW_REPORTS = 100
FEW_DECODED = 25
"""Decoded reports count for the frames of the same time, but fewer than these are always few."""
SHORT_S = 10 * 60
NOTABLE_SHARE = 0.01
"""Bad lines or estimated copies in this share of the input could move a figure."""
UNLOCATED_SHARE = 0.05
_MOST_NAMED = 3


def gravest_doubts(result: Result) -> list[Doubt]:
    """All of them, the gravest first."""
    return sorted(_doubts(result), key=lambda doubt: get_args(Severity).index(doubt.severity))


def doubt_findings(doubts: list[Doubt], room: int) -> list[Finding]:
    """The first `room` doubts as findings. The last of them names any others."""
    texts = [doubt.text for doubt in doubts[:room]]
    if others := [doubt.name for doubt in doubts[room:]]:
        texts[-1] += f" ({counted(len(others), 'more doubt')}: {listed(others, _MOST_NAMED)})"
    return [
        {"kind": "doubt", "severity": doubt.severity, "text": printable(f"{text}.")}
        for doubt, text in zip(doubts, texts, strict=False)
    ]


def _doubts(result: Result) -> Iterator[Doubt]:
    """Among those of one severity, the first matters most."""
    summary = result["input"]
    if summary["simulated"]:
        text = "This is simulated traffic: none of these aircraft is real"
        yield Doubt("caution", "simulated traffic", text)
    yield from _decoded(summary)
    from_warnings = doubts_of_warnings(result)
    yield from from_warnings
    is_explained = any(doubt.explains_emptiness for doubt in from_warnings)
    yield from _beyond_horizon(result)
    yield from _unlocated(summary)
    if summary["positions"]["inside"]:
        yield from _little_data(result)
    elif not is_explained:
        text = f"There is no position report to judge in {counted(summary['messages'], 'message')}"
        yield Doubt("alert", "no position reports", text)
    yield from _bad_lines(summary)
    yield from _estimated_copies(summary)
    if summary["positions"]["inside"]:
        yield from _unchecked(result)


def _decoded(summary: Input) -> Iterator[Doubt]:
    decoded = summary.get("decoded")
    if not decoded or not decoded["reports"]:
        return
    pace = pace_text(decoded)
    if decoded["frames"]:
        text = (
            f"The input mixes frames with {counted(decoded['reports'], 'decoded report')}, {pace}: "
            "frames weigh more in the shares, and an aircraft that is in both counts in both"
        )
        yield Doubt("caution", "frames mixed with decoded reports", text)
    else:
        text = (
            f"Shares are of a ground station's decoded reports, {pace}, "
            "and not of every message that the aircraft sent"
        )
        yield Doubt("note", f"shares of decoded reports {pace}", text)


def _are_few(summary: Input) -> bool:
    reports = summary["positions"]["inside"]
    decoded = summary.get("decoded")
    if not decoded or not decoded["interval_s"] or reports < FEW_DECODED:
        return reports < FEW_REPORTS
    worth = max(decoded["interval_s"] / FRAME_INTERVAL_S, 1)
    return reports - decoded["reports"] + worth * decoded["reports"] < FEW_REPORTS


def _are_glimpses(result: Result) -> bool:
    """Whether most aircraft have so few decoded reports that no fault of theirs could show."""
    fleet = result["aircraft"] or []
    glimpsed = sum("decoded" in row and row["positions"] < FEWEST_FOR_FAULT for row in fleet)
    return glimpsed > len(fleet) / 2


def _little_data(result: Result) -> Iterator[Doubt]:
    reports = result["input"]["positions"]["inside"]
    seconds = result["input"]["duration_s"]
    if _are_few(result["input"]):
        text = f"With only {counted(reports, 'position report')}, the shares say very little"
        yield Doubt("caution", "very little data", text, blinds=True)
    elif _are_glimpses(result):
        text = (
            f"Most aircraft have fewer than {FEWEST_FOR_FAULT} reports, "
            "which is too few to show a cause, interference or a false track"
        )
        yield Doubt("caution", "too few reports of each aircraft", text, blinds=True)
    elif seconds is not None and seconds < SHORT_S:
        text = f"The input lasts only {duration(seconds)}, so it says little about other times"
        yield Doubt("note", "a short input", text)


def _beyond_horizon(result: Result) -> Iterator[Doubt]:
    """A reference that is a little wrong makes sound aircraft look spoofed."""
    notes = result["plausibility"]["notes"] if "plausibility" in result else []
    for note in notes:
        if match := re.match(r"(.* aircraft) fail only the horizon", note):
            text = (
                f"{match[1]} seem false only because they are beyond the radio horizon, which a "
                "wrong position of the receiver would explain too; check --reference"
            )
            yield Doubt("alert", "a receiver's position that may be wrong", text)


def _unlocated(summary: Input) -> Iterator[Doubt]:
    places = summary["positions"]
    if places["unlocated"] > UNLOCATED_SHARE * (places["inside"] + places["unlocated"]):
        text = (
            f"{counted(places['unlocated'], 'position report')} could not be placed and went "
            f"uncounted, beside {places['inside']:,} inside; jammed aircraft may be among them"
        )
        yield Doubt("caution", "unlocated reports", text)


def _bad_lines(summary: Input) -> Iterator[Doubt]:
    if bad := summary["bad_lines"]:
        is_notable = bad >= NOTABLE_SHARE * (bad + summary["messages"])
        text = (
            f"{counted(bad, 'line')} of the input could not be read, "
            f"beside {counted(summary['messages'], 'message')} that could"
        )
        yield Doubt("caution" if is_notable else "note", counted(bad, "bad line"), text)


def _estimated_copies(summary: Input) -> Iterator[Doubt]:
    if "copies" in summary and (estimated := summary["copies"]["estimated"]):
        share = estimated / summary["messages"]
        text = (
            f"Of the messages left out as copies, {estimated:,} are an estimate "
            f"({percent(share)} of all messages), since they look like an aircraft's own repeats"
        )
        yield Doubt("caution" if share >= NOTABLE_SHARE else "note", "estimated copies", text)


def _unchecked(result: Result) -> Iterator[Doubt]:
    """What was not looked for, where no warning says so."""
    if result["aircraft"] is None:
        return
    if "plausibility" not in result:
        text = "The release that saved this result did not look for causes or false positions"
        yield Doubt("note", "an earlier release", text)
    elif result["query"]["method"] == "legacy":
        text = "The legacy method does not look for false positions"
        yield Doubt("note", "the legacy method", text)
    elif result["plausibility"]["horizon"] == "not_checked" and result["input"]["duration_s"]:
        text = "Positions were not checked against the radio horizon, which needs --reference"
        yield Doubt("note", "no check of the horizon", text)
