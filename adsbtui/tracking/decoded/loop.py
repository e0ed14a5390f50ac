"""The compiled loop for batches with decoded reports, among which there may be frames."""

from adsbtui.basics.jit import inlined, kernel, unsigned
from adsbtui.formats import reports
from adsbtui.formats.messages import ADDRESS_MASK, Fate, Message, Messages
from adsbtui.modes import me
from adsbtui.modes.altitude import NO_ALTITUDE
from adsbtui.modes.me import placed
from adsbtui.tracking import condition
from adsbtui.tracking.admission import frame_fate, is_of_other_receiver, note_skipped, slot_for
from adsbtui.tracking.checks.evidence import Evidence
from adsbtui.tracking.checks.horizon import Sites
from adsbtui.tracking.checks.speed import note_category
from adsbtui.tracking.decoded.checks import check_report
from adsbtui.tracking.decoded.claims import identified, note_version, report_claims
from adsbtui.tracking.decoded.place import takes_as_fix
from adsbtui.tracking.loop import count, has_room_for_block, note_reception, read_frame
from adsbtui.tracking.records import Aircraft, FleetTables, Kind, Output, Rules, Totals
from adsbtui.tracking.regions import Region
from adsbtui.tracking.spans import is_timed, note_recorded


@inlined
def _report_fate(report: Message, rules: Rules) -> int:
    """A report's fate, as far as it does not depend on its aircraft."""
    if is_of_other_receiver(report, rules):
        return Fate.OTHER_RECEIVER.value
    if report["fate"] != Fate.COUNTED.value:
        return int(report["fate"])
    if report["head"] > ADDRESS_MASK and not rules["non_transponder"]:
        return Fate.NON_TRANSPONDER.value
    if rules["legacy"]:
        return Fate.NOT_IN_METHOD.value
    version = reports.version_of(report)
    if version == reports.NO_VERSION:
        return Fate.NO_VERSION.value
    return Fate.RESERVED.value if version > me.LAST_VERSION else Fate.COUNTED.value


@inlined
def _read_height(aircraft: Aircraft, report: Message) -> int:
    """Notes the altitude or the surface, and returns that part of the condition."""
    time = report["time"]
    on_surface = reports.is_on_ground(report)
    feet = reports.altitude_of(report)
    packed = 0
    if on_surface:
        packed = placed(1, condition.ON_SURFACE)
    elif feet != NO_ALTITUDE:
        aircraft["altitude_ft"] = feet
        aircraft["altitude_time"] = time
        packed = placed(1, condition.HAS_ALTITUDE)
    if packed != 0 or reports.has_position(report):
        aircraft["on_surface"] = on_surface
        aircraft["on_surface_time"] = time
    return packed


@inlined
def _read_report(
    aircraft: Aircraft,
    evidence: Evidence,
    report: Message,
    details: Message,
    rules: Rules,
    sites: Sites,
    totals: Totals,
) -> int:
    """Updates the aircraft, and returns the report's own part of the condition."""
    aircraft["reports"] += 1
    aircraft["identification"] = identified(aircraft["identification"], details["me"])
    note_category(evidence, aircraft["identification"], report["time"])
    note_version(aircraft, report)
    packed = report_claims(report) | _read_height(aircraft, report)
    if reports.has_position(report):
        packed |= placed(1, condition.HAS_POSITION)
        lat, lon = reports.position_of(report)
        if takes_as_fix(aircraft, report, lat, lon, rules, totals):
            packed |= placed(1, condition.IS_FIX)
        else:
            packed |= placed(1, condition.REJECTED)
    if is_timed(report):
        site = sites[unsigned(report["receiver"])]
        packed |= check_report(evidence, aircraft, report, details, site, rules)
    return packed


@inlined
def _drop_unless_of(report: Message, details: Message) -> None:
    """Empties details whose own report was left out on the way."""
    if details["head"] != report["head"] or details["time"] != report["time"]:
        details["me"] = 0
        details["parity"] = 0


@kernel
def track_any(
    messages: Messages,
    waiting: Messages,
    rules: Rules,
    sites: Sites,
    region: Region,
    tables: FleetTables,
    output: Output,
) -> int:
    """Tracks rows for as long as there is room, and returns how many it took.

    `waiting` is one row, in which details wait for their report, which may be in the next batch.
    """
    details = waiting[0]
    totals = output.totals
    for number in range(len(messages)):
        if not has_room_for_block(tables, output):
            return number
        message = messages[unsigned(number)]
        if message["size"] == reports.DETAILS:
            waiting[0] = message
            continue
        is_report = message["size"] == reports.REPORT
        message["fate"] = _report_fate(message, rules) if is_report else frame_fate(message, rules)
        if message["fate"] == Fate.COUNTED.value:
            slot = slot_for(message, rules, tables, totals)
            aircraft = tables.fleet[slot]
            evidence = tables.evidence[slot]
            note_reception(aircraft, evidence, message)
            if is_report:
                _drop_unless_of(message, details)
                kind = Kind.POSITION.value
                packed = _read_report(aircraft, evidence, message, details, rules, sites, totals)
            else:
                kind, packed = read_frame(aircraft, evidence, message, rules, sites, totals)
            message["fate"] = count(message, kind, packed, slot, rules, region, tables, output)
        else:
            note_skipped(message, output)
        output.fates[message["fate"]] += 1
        output.by_receiver[message["receiver"]] += 1
        note_recorded(message, output)
    return len(messages)
