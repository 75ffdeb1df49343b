"""The ways of choosing whom to boost, and their registry."""
