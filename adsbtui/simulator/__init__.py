"""Simulated traffic, and a receiver that serves it."""
