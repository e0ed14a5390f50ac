"""The tests. Their helpers are in `support`."""
