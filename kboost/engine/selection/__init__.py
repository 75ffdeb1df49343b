"""Choosing among stored samples, and bounding the best choice."""
