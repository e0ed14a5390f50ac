"""From the messages that failed a check to what a result says of them.

The tracker marks each message with the checks that it failed. `failures` keeps the spans of those
messages and drops the glitches, `description` sums up those of each aircraft, and `spoofing` finds
the aircraft that share a false place. `tallies.plausibility` puts these together.
"""
