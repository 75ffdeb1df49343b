"""The Sandwich page."""
