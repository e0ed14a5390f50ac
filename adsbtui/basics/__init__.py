"""Errors, text, times and places: what every other package shares."""
