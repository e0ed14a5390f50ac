"""The checks of whether what an aircraft reports can be true."""

CHECKS = ("horizon", "speed", "velocity", "jump")
"""In a set of failed checks, the one at index n has the bit `1 << n`."""

HORIZON = 1 << CHECKS.index("horizon")
SPEED = 1 << CHECKS.index("speed")
VELOCITY = 1 << CHECKS.index("velocity")
JUMP = 1 << CHECKS.index("jump")


def names_of(fails: int) -> list[str]:
    """The checks in a set of bits, such as `Aircraft.last_fails`."""
    return [name for index, name in enumerate(CHECKS) if fails & (1 << index)]
