"""The indicators that the screens show for an aircraft, as they follow from the one table."""

from adsbtui.quality.indicators import CRITERIA, PER_AIRCRAFT, level_key
from adsbtui.quality.tables import VERSIONS

LEVEL = level_key(max(VERSIONS))
"""The indicator that heads the column of integrity."""
OLD_LEVEL = level_key(min(VERSIONS))
"""What version 0 sends in its place. It shares that column."""
BESIDE_LEVEL = tuple(key for key in PER_AIRCRAFT if key not in (LEVEL, OLD_LEVEL))
"""All the others, from left to right."""

REQUIRABLE = tuple(key for key in CRITERIA if key in BESIDE_LEVEL)
"""Those of the others that a profile can require, the most important first."""
INFORMATIVE = tuple(key for key in BESIDE_LEVEL if key not in CRITERIA)
"""Those that take no part in a verdict. A narrow terminal loses them first."""
