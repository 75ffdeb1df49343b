"""Reading networks and lists; writing exports and scenario files."""
