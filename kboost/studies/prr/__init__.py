"""PRR-graphs to teach with, one at a time and in bulk."""
