"""Position reports by their verdict, which many parts of a result hold."""

from typing import TypedDict

# This form is needed because "pass" is a keyword of Python.
Outcomes = TypedDict("Outcomes", {"pass": int, "fail": int, "unknown": int})

Histogram = dict[str, int]
"""Counts, by a value as text. Zeros are left out."""
