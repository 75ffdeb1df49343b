"""Colours and marks that all figures share."""
