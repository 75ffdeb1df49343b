"""Counts, amounts, lists of names and intervals in words, written once."""
