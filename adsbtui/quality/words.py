"""Indicators and their values in words."""

from adsbtui.quality.indicators import EXPLANATIONS, LABELS, exists, meaning
from adsbtui.quality.meanings import containment, length

__all__ = ["EXPLANATIONS", "LABELS", "containment", "exists", "length", "meaning"]
