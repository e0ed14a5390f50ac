"""The checks of whether what an aircraft reports can be true.

`horizon`, `speed`, `velocity` and `jump` are one check each. `course` decides which decoded places
they may rely on, and `run` strings them together and counts the failures. What they remember of an
aircraft is its `evidence.Evidence`, none of which is used after ten minutes.

The checks only add bits to a message's condition, and never change which fixes the tracker
believes. Each is built so that one bad frame fails too few messages to make its aircraft
implausible. Nothing is checked without times, or under the legacy method.
"""

CHECKS = ("horizon", "speed", "velocity", "jump")
"""In a set of failed checks, the one at index n has the bit `1 << n`."""

HORIZON = 1 << CHECKS.index("horizon")
SPEED = 1 << CHECKS.index("speed")
VELOCITY = 1 << CHECKS.index("velocity")
JUMP = 1 << CHECKS.index("jump")


def names_of(fails: int) -> list[str]:
    """The checks in a set of bits, such as `Aircraft.last_fails`."""
    return [name for index, name in enumerate(CHECKS) if fails & (1 << index)]
