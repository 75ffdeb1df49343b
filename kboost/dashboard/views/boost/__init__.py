"""The Boost page."""
