"""The files that `adsbtui init` writes."""

import json
import re
from pathlib import Path

from adsbtui.basics.geo import Area, Point
from adsbtui.config.recording import Receiver
from adsbtui.config.settings import Settings


def _scalar(value: object) -> str:
    """A YAML scalar, in quotes only if it needs them. A JSON string is also a YAML string."""
    text = str(value)
    if re.fullmatch(r"[\w/][\w./-]*(:\d+)?", text) and text.lower() != "null":
        return text
    return json.dumps(text, ensure_ascii=False)


def _reference_text(point: Point | None) -> str:
    if point is None:
        return "# reference: {lat: 50.1, lon: 14.26}"
    return f"reference: {{lat: {point.lat}, lon: {point.lon}}}"


def _receiver_text(receiver: Receiver) -> str:
    position = "# position: {lat: 50.1, lon: 14.26}    # if it is not at the reference"
    if receiver.position is not None:
        position = f"position: {{lat: {receiver.position.lat}, lon: {receiver.position.lon}}}"
    antenna = "# antenna_m: 100       # above sea level"
    if receiver.antenna_m is not None:
        antenna = f"antenna_m: {receiver.antenna_m:g}"
    return f"""\
  - name: {_scalar(receiver.name)}
    addresses: [{", ".join(map(_scalar, receiver.addresses))}]
    stall_after: {receiver.stall_after:g}        # seconds without a byte, then reconnect
    quiet_after: {receiver.quiet_after:g}       # seconds without an ADS-B message, then warn
    {position}
    {antenna}
"""


def _areas_text(areas: dict[str, Area]) -> str:
    if not areas:
        return "# areas:\n#   czechia: {west: 12.1, south: 48.54, east: 18.86, north: 51.06}"
    lines = ["areas:"]
    for name, area in areas.items():
        borders = f"west: {area.west}, south: {area.south}, east: {area.east}, north: {area.north}"
        lines.append(f"  {_scalar(name)}: {{{borders}}}")
    return "\n".join(lines)


def config_text(settings: Settings) -> str:
    """A commented `config.yaml` with the given data folder, reference, receivers and areas."""
    reference = _reference_text(settings.reference)
    receivers = "".join(map(_receiver_text, settings.receivers))
    areas = _areas_text(settings.areas)
    recording = settings.recording
    interference = settings.interference
    checks = settings.plausibility
    min_reports = interference.min_reports
    return f"""\
# Settings of adsbtui. A setting that is commented out shows its default or an example.

# The archive. A relative path starts at this file's folder.
data_dir: {_scalar(settings.data_dir)}

# Where the receiver is. Surface positions need it, and positions too far from it are rejected.
{reference}
# max_range_nm: {settings.max_range_nm:g}

# All receivers are recorded at once. Each one's addresses are tried in order.
# dump1090 and readsb serve Beast on port 30005 and AVR on 30002. Put IPv6 in quotes: "[::1]:30005".
receivers:
{receivers}
# Named areas, for --area and the Analysis form, which starts from the first.
{areas}

# The requirement profile behind live verdicts, the aircraft table and the trends.
# profile: {settings.profile}
# profiles:
#   my-tma: {{description: stricter TMA, nuc_p: 7, nic: 8, nac_p: 9, sil: 3, sda: 2, nac_v: 1}}

# recording:
#   all_frames: false      # keep every Mode S frame, not only DF17 and DF18
#   legacy_dir: Legacy     # also write AnalyzeADSB's hourly files there
#   keep_days: 365         # delete older hours; off unless set
#   keep_gb: 100           # delete the oldest hours above this size; off unless set
#   summarise: true        # summarise each finished hour, for quick analyses
#   buffer_mb: {recording.buffer_mb:g}          # memory for messages while the disk refuses them
#   warn_free_mb: {recording.warn_free_mb:g}
#   warn_days_left: {recording.warn_days_left:g}
#   on_health_change: logger -t adsbtui "$ADSBTUI_SUMMARY"

# interference:
#   nic: {interference.nic}                 # an airborne report below this NIC is degraded
#   nuc_p: {interference.nuc_p}               # the same for version 0
#   min_reports: {min_reports}        # degraded reports, and healthy ones, that an aircraft needs
#   min_aircraft: {interference.min_aircraft}        # degraded aircraft that make an event...
#   gap_s: {interference.gap_s:g}             # ...within this time...
#   distance_km: {interference.distance_km:g}       # ...and this distance of one another
#   quiet_s: null          # this long with no sign of it ends an event; usually 1800
#   cell_deg: {interference.cell_deg:g}          # the side of a map cell

# plausibility:
#   antenna_m: {checks.antenna_m:g}              # above sea level, for a receiver that gives none
#   altitude_margin_ft: {checks.altitude_margin_ft:g}    # added for the horizon
#   horizon_factor: {checks.horizon_factor:g}        # signals may carry this many times as far
#   slow_kt: {checks.slow_kt:g}                # a ground speed under this cannot be true...
#   slow_above_ft: {checks.slow_above_ft:g}        # ...above this altitude...
#   small_slow_above_ft: {checks.small_slow_above_ft:g}  # ...or this, if small
#   fast_kt: {checks.fast_kt:g}                # nor can a subsonic report over this
#   velocity_m: {checks.velocity_m:g}             # how far from where velocities lead
#   timing_s: {checks.timing_s:g}                 # how wrong the times may be
#   jump_km: {checks.jump_km:g}                  # a new track may begin this far from the old...
#   jump_kt: {checks.jump_kt:g}               # ...plus what this speed covers meanwhile

# Registrations and types, from tar1090's or OpenSky's CSV file.
# aircraft_database: aircraft.csv.gz

# update:
#   interval_s: {settings.update.interval_s:g}  # for the probability of update; 8 is usual en route

# cache_gb: {settings.cache_gb:g}             # the size limit of the cached hour summaries
# ascii: false             # draw with ASCII characters only
"""


def _unit_word(word: object) -> str:
    """One argument, safe from systemd's splitting and from its expansion of % and $."""
    return json.dumps(str(word).replace("%", "%%").replace("$", "$$"), ensure_ascii=False)


def unit_text(command: list[str], data_dir: Path, user: str) -> str:
    """A systemd unit that runs `command` once the data folder is mounted."""
    return f"""\
[Unit]
Description=adsbtui ADS-B recorder
Wants=network-online.target
After=network-online.target time-sync.target
RequiresMountsFor={_unit_word(data_dir).replace("$$", "$")}
StartLimitIntervalSec=0

[Service]
User={user}
ExecStart={" ".join(map(_unit_word, command))}
Restart=on-failure
RestartSec=5
# It was asked to stop, and lost messages on the way.
RestartPreventExitStatus=4
# Recording goes on if the process that summarises an hour is killed for lack of memory.
OOMPolicy=continue

[Install]
WantedBy=multi-user.target
"""
