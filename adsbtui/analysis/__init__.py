"""A query, its run over recordings, and its result."""
