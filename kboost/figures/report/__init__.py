"""Reports that open offline and print."""
