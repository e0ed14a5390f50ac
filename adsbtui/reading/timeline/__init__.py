"""Times for captures that have only clock readings. `timeline` says how."""
