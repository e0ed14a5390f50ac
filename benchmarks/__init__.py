"""Speed, memory and size, measured. `docs/performance.md` holds the figures."""
