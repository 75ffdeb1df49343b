"""Samples to choose from: PRR-graphs, reverse-reachable sets and gains."""
