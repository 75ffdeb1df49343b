"""The algorithms, as short drivers over the engine."""
