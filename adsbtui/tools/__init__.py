"""What `convert` and `replay` do."""
