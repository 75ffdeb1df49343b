"""What a chosen set achieves, and how sure that is."""
