"""Checks of what a reader gave, whichever reader it was."""
