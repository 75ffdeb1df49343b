"""What a fit to past launches leaves: its parameters and its findings, as plain data."""
