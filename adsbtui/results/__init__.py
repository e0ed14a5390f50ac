"""What an analysis gives: its schema, and the files in which it is saved."""
