"""Editing a small network by hand, in a dialog that any page can open."""
