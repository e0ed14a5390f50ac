"""The recorder process, and what others can learn of it from its files."""
