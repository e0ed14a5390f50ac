"""Charts in text, for stdout and the TUI. Nothing here needs NumPy."""
