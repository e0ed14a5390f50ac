"""The quality indicators, their tables, and the requirement profiles."""
