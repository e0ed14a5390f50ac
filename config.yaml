# Settings of adsbtui. A setting that is commented out shows its default or an example.

# The archive. A relative path starts at this file's folder.
data_dir: Data

# Where the receiver is. Surface positions need it, and positions too far from it are rejected.
reference: {lat: 50.1, lon: 14.26}
# max_range_nm: 450

# All receivers are recorded at once. Each one's addresses are tried in order.
# dump1090 and readsb serve Beast on port 30005 and AVR on 30002. Put IPv6 in quotes: "[::1]:30005".
receivers:
  - name: local
    addresses: [127.0.0.1:30005]
    stall_after: 90        # seconds without a byte, then reconnect
    quiet_after: 600       # seconds without an ADS-B message, then warn
    # position: {lat: 50.1, lon: 14.26}    # if it is not at the reference
    # antenna_m: 100       # above sea level

# Named areas, for --area and the Analysis form, which starts from the first.
areas:
  czechia: {west: 12.1, south: 48.54, east: 18.86, north: 51.06}

# The requirement profile behind live verdicts, the aircraft table and the trends.
# profile: rad-tma
# profiles:
#   my-tma: {description: stricter TMA, nuc_p: 7, nic: 8, nac_p: 9, sil: 3, sda: 2, nac_v: 1}

# recording:
#   all_frames: false      # keep every Mode S frame, not only DF17 and DF18
#   legacy_dir: Legacy     # also write AnalyzeADSB's hourly files there
#   keep_days: 365         # delete older hours; off unless set
#   keep_gb: 100           # delete the oldest hours above this size; off unless set
#   summarise: true        # summarise each finished hour, for quick analyses
#   buffer_mb: 32          # memory for messages while the disk refuses them
#   warn_free_mb: 500
#   warn_days_left: 7
#   on_health_change: logger -t adsbtui "$ADSBTUI_SUMMARY"

# interference:
#   nic: 7                 # an airborne report below this NIC is degraded
#   nuc_p: 6               # the same for version 0
#   min_reports: 10        # degraded reports, and healthy ones, that an aircraft needs
#   min_aircraft: 3        # degraded aircraft that make an event...
#   gap_s: 300             # ...within this time...
#   distance_km: 150       # ...and this distance of one another
#   quiet_s: null          # this long with no sign of it ends an event; usually 1800
#   cell_deg: 0.5          # the side of a map cell

# plausibility:
#   antenna_m: 100              # above sea level, for a receiver that gives none
#   altitude_margin_ft: 1000    # added for the horizon
#   horizon_factor: 1.15        # signals may carry this many times as far
#   slow_kt: 120                # a ground speed under this cannot be true...
#   slow_above_ft: 20000        # ...above this altitude...
#   small_slow_above_ft: 30000  # ...or this, if small
#   fast_kt: 800                # nor can a subsonic report over this
#   velocity_m: 500             # how far from where velocities lead
#   timing_s: 1                 # how wrong the times may be
#   jump_km: 5                  # a new track may begin this far from the old...
#   jump_kt: 1200               # ...plus what this speed covers meanwhile

# Registrations and types, from tar1090's or OpenSky's CSV file.
# aircraft_database: aircraft.csv.gz

# update:
#   interval_s: 5  # for the probability of update; 8 is usual en route

# cache_gb: 20             # the size limit of the cached hour summaries
# ascii: false             # draw with ASCII characters only
