"""Receivers' feeds: connections, link states and time stamps."""
