"""Lists of nodes, and tables about them."""
