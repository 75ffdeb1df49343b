"""Experiments made of many runs. Each returns a tidy table."""
