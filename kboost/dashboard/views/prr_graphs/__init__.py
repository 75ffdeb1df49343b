"""The PRR-graphs page."""
