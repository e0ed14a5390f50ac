"""The findings on reports that cannot be true."""

from adsbtui.analysis.findings.words import listed, period
from adsbtui.basics.geo import Point
from adsbtui.basics.text import counted
from adsbtui.results.findings import MOST_LINKED, Finding, Severity
from adsbtui.results.schema import Result

_MOST_NAMED = 3
_SUBJECTS = {
    "horizon": "positions",
    "jump": "positions",
    "velocity": "positions",
    "speed": "speeds",
}
"""What each check shows to be false."""


def spoofing_finding(result: Result) -> Finding | None:
    if "plausibility" not in result or not result["plausibility"]["spoofing"]:
        return None
    groups = result["plausibility"]["spoofing"]
    largest_first = sorted(range(len(groups)), key=lambda index: -len(groups[index]["aircraft"]))
    addresses = [address for index in largest_first for address in groups[index]["aircraft"]]
    aircraft = list(dict.fromkeys(addresses))

    largest = groups[largest_first[0]]
    place = Point(largest["place"]["lat"], largest["place"]["lon"])
    when = period(result, largest["first"], largest["last"], largest["first_s"], largest["last_s"])
    if len(groups) == 1:
        what = f"claimed about the same false place, {place}, at times {when}"
    else:
        what = (
            f"claimed false places in {len(groups):,} groups; "
            f"the largest, of {len(largest['aircraft']):,}, near {place}, {when}"
        )
    return {
        "kind": "spoofing",
        "severity": "alert",
        "text": f"Suspected spoofing: {len(aircraft):,} aircraft {what}.",
        "aircraft": aircraft[:MOST_LINKED],
        "events": largest_first[:MOST_LINKED],
    }


def implausible_finding(result: Result) -> Finding | None:
    if "plausibility" not in result or not result["plausibility"]["aircraft"]:
        return None
    fleet = sorted(
        result["plausibility"]["aircraft"],
        key=lambda row: (row["passing"], row["messages"]),
        reverse=True,
    )
    addresses = [row["address"] for row in fleet]
    subjects = {_SUBJECTS.get(check, "positions") for row in fleet for check in row["checks"]}
    who = f"{len(fleet):,} aircraft"
    if len(fleet) <= _MOST_NAMED:
        who += f" ({', '.join(addresses)})"

    # A false report that passes is the dangerous one, since its user would trust it.
    passing = sum(row["passing"] for row in fleet)
    profile = result["query"]["profile"]
    severity: Severity = "alert" if passing else "caution"
    if passing:
        trust = f"{counted(passing, 'such report')} met {profile} all the same"
    else:
        trust = f"no such report met {profile}"
    what = listed(sorted(subjects), last="or")
    messages = counted(sum(row["messages"] for row in fleet), "message")
    return {
        "kind": "implausible",
        "severity": severity,
        "text": f"{who} reported {what} that cannot be true, in {messages}; {trust}.",
        "aircraft": addresses[:MOST_LINKED],
    }
