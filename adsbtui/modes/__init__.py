"""Mode S frames: their parity, their bit layouts, and CPR."""
