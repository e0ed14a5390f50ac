"""Suspected GNSS interference."""

from adsbtui.basics.geo import Point
from adsbtui.basics.times import duration
from adsbtui.report.model import Block, Column, Facts, Map, Remark, Section, Table, Value, when
from adsbtui.results.schema import InterferenceEvent, PointDict, Result

_MOST_NAMED = 40


def _place(point: PointDict | InterferenceEvent | None) -> str:
    return str(Point(point["lat"], point["lon"])) if point else "-"


def _names(addresses: list[str]) -> str:
    more = len(addresses) - _MOST_NAMED
    return (" ".join(addresses[:_MOST_NAMED]) or "none") + f" and {more:,} more" * (more > 0)


def interference_section(result: Result) -> Section:
    found = result["interference"]
    if found is None:
        return Section("Interference", [Remark("Not available: the input holds only totals.")])
    limits, numbered = found["thresholds"], list(enumerate(found["events"], 1))
    rule = (
        f"Degraded: airborne with NIC below {limits['nic']:g} (NUCp below {limits['nuc_p']:g}) in at least "
        f"{limits['min_reports']:g} reports, and healthy in as many. An event: {limits['min_aircraft']:g} or more such "
        f"aircraft within {duration(limits['gap_s'])} and {limits['distance_km']:g} km of one another."
    )
    events: list[tuple[Value, ...]] = [
        (
            n,
            when(e["start"], e["start_s"]),
            when(e["end"], e["end_s"]),
            duration(e["end_s"] - e["start_s"]),
            len(e["aircraft"]),
            _place(e),
            e["radius_km"],
        )
        for n, e in numbered
    ]
    spells: list[tuple[Value, ...]] = [
        (
            n,
            s["address"],
            when(s["start"], s["start_s"]),
            duration(s["end_s"] - s["start_s"]),
            s["reports"],
            _place(s["last_position"]),
            _place(s["regained_position"]),
        )
        for n, e in numbered
        for s in e["spells"]
    ]
    number, start, length = Column("#", "number"), Column("Start"), Column("Length")
    nothing = (
        "No suspected interference."
        if found["timed"]
        else "Events are not available: the input has no times."
    )
    blocks: list[Block] = [] if events else [Remark(nothing)]
    blocks += [
        Table(
            "Suspected interference events",
            (
                number,
                start,
                Column("End", needs=100),
                length,
                Column("Aircraft", "number"),
                Column("Around"),
                Column("Radius km", "number"),
            ),
            events,
            csv="interference_events",
            most=30,
        ),
        Map(
            "Share of aircraft degraded",
            found["cell_deg"],
            found["cells"],
            result["query"]["reference"],
            result["query"]["bbox"],
        ),
        Table(
            "Aircraft in those events",
            (
                number,
                Column("Address"),
                start,
                length,
                Column("Reports", "number", 100),
                Column("Last position"),
                Column("Regained"),
            ),
            spells,
            csv="interference_aircraft",
            most=30,
        ),
        Facts(
            "",
            [
                ("Degraded", _names(found["degraded"])),
                ("Never a position", _names(found["no_position"])),
            ],
        ),
        Remark(rule),
    ]
    return Section("Interference", blocks)
