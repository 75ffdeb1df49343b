"""Plotly charts of results."""
