"""What each result says, as blocks that the terminal, notebooks, reports and pages render."""
