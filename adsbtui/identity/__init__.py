"""Who an aircraft is: its country, operator and category, and what a database says of it."""
