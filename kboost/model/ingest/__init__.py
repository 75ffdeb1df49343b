"""From the edges that a file lists to a `Network`."""
