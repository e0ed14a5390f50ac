"""The tracker's way with reports that a ground station has decoded; see `formats.reports`.

A frame tells a little of its aircraft, and the tracker joins many to judge one position report. A
decoded report has everything in it, so it is judged on itself alone. `claims` packs its indicators,
`place` decides whether to believe its position, and `checks` hands it to the same checks as frames.
From there on it is counted as a position report like any other.

`loop` is a second compiled loop, for batches that hold such reports. Those who have only frames
neither compile nor run it.
"""
