"""Probabilities learned from a log of actions."""
