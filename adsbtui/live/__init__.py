"""The current sky, from a feed or from the growing hour."""
