"""Tables of edges: which columns hold what, and how their rows become edges."""
