"""The data folder: its layout, its hours and their compression, and its event log."""
