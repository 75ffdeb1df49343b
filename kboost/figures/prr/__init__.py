"""Pictures of PRR-graphs."""
